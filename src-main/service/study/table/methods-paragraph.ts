/** How the table's numbers were made, in words for a paper. */
import { groupBy } from '../../../engine/group-by.ts';
import { CANCELLERS } from '../../../engine/fetal/cancellation/cancellers.ts';
import { METHODS } from '../../../engine/fetal/methods.ts';
import { variabilitySettings } from '../../../engine/measures/settings.ts';
import type { Parameters } from '../../../engine/parameters.ts';
import { counted } from '../../../formats/problems.ts';
import type { StoredRun } from '../../../store/runs.ts';
import type { Band } from '../../contract/index.ts';
import { namedFilters } from '../../library/plan-runs.ts';
import { VERSION } from '../../version.ts';
import { analysisOf } from '../load-study.ts';
import type { ChosenRuns, TableRun } from './rows.ts';

const list = (items: Iterable<string>): string =>
  new Intl.ListFormat('en-GB').format(new Set(items));

const countOf = (runs: TableRun[], key: (run: TableRun) => unknown): number =>
  new Set(runs.map(key).filter((each) => each !== undefined)).size;

const recordingsIn = (runs: TableRun[]): string =>
  counted(
    countOf(runs, ({ recording }) => recording.id),
    'recording',
  );

/** The published work that a run rests on. Pinard's own pipeline and canceller have none. */
function citationsOf({ settings: { method, parameters } }: StoredRun): string[] {
  const methods = METHODS.filter(({ id }) => id === method || id === parameters.separation);
  const cancellers = CANCELLERS.slice(1).filter(({ id }) => id === parameters.canceller);
  return [...methods.filter(({ group }) => group !== 'pipeline'), ...cancellers].map(
    ({ name, citation }) => `${name}: ${citation}`,
  );
}

function analysisSentence(runs: TableRun[]): string {
  const { settings } = runs[0].run;
  const method = METHODS.find(({ id }) => id === settings.method);
  if (settings.channels.length === 0) {
    return `For ${recordingsIn(runs)}, the beats or the heart rate were imported as such.`;
  }
  const applies = (name: string): boolean => {
    const only = method?.parameters[name]?.onlyWith;
    return !only || settings.parameters[only.name] === only.value;
  };
  const valuesOf = (name: string): string[] => [
    ...new Set(
      runs.flatMap(({ run }) => {
        const value = run.settings.parameters[name];
        return value === undefined ? [] : String(value ?? 'automatic');
      }),
    ),
  ];
  const values = [
    ...Object.keys(settings.parameters)
      .filter(applies)
      .map((name) => `${name} = ${valuesOf(name).join(' or ')}`),
    ...namedFilters(settings).map(([name, hz]) => `${name} filter at ${hz} Hz`),
    `seed = ${settings.seed}`,
  ];
  const versions = list(runs.map(({ run }) => run.engineVersion));
  return (
    `In ${recordingsIn(runs)}, the fetal ECG was extracted by the method ` +
    `"${method?.name ?? settings.method}" of Pinard ${versions} (${values.join(', ')}).`
  );
}

function measureSentences(given: Parameters): string[] {
  const { fetal, maternal } = variabilitySettings(given);
  const band = ({ fromHz, toHz }: Band): string => `${fromHz}–${toHz} Hz`;
  return [
    `The measures follow the definitions of Pinard ${VERSION}.`,
    'The baseline was found by a simpler form of the weighted median filter of Boudet et al. ' +
      '(2019), and accelerations and decelerations by the definitions of NICHD (2008).',
    'Short- and long-term variation follow Pardey et al. (2002), SDNN and RMSSD the Task Force ' +
      '(1996), SD1 and SD2 Brennan et al. (2001), sample entropy Richman and Moorman (2000), ' +
      'DFA Peng et al. (1995), and acceleration and deceleration capacity Bauer et al. (2006), ' +
      `with T = ${fetal.anchorBeats} and s = ${fetal.scaleBeats}.`,
    `LF and HF power were taken at ${band(fetal.lf)} and ${band(fetal.hf)} for the fetus, and at ` +
      `${band(maternal.lf)} and ${band(maternal.hf)} for the mother.`,
  ];
}

function omissionSentences({ runs, unrunCount, maxSignalLossPercent }: ChosenRuns): string[] {
  const reasons = Array.from(
    groupBy(
      runs.flatMap(({ leftOut }) => leftOut?.kind ?? []),
      (kind) => kind,
    ),
    ([kind, { length }]) => `${kind}: ${length}`,
  );
  const leftOutCount = runs.filter(({ leftOut }) => leftOut).length;
  return [
    maxSignalLossPercent !== null && `The limit for signal loss was ${maxSignalLossPercent}%.`,
    leftOutCount > 0 &&
      `The table flags ${counted(leftOutCount, 'run')} as left out (${reasons.join('; ')}).`,
    unrunCount > 0 && `It lacks ${counted(unrunCount, 'recording')} without such a run.`,
  ].filter((sentence) => sentence !== false);
}

export function methodsParagraph(chosen: ChosenRuns, measureSettings: Parameters): string {
  const { runs } = chosen;
  const where = (test: (run: TableRun) => unknown): TableRun[] => runs.filter(test);
  const participants = countOf(runs, ({ participant }) => participant?.id);
  const simulated = where(({ recording }) => recording.simulated);
  const parts = where(({ run }) => run.partial).length;
  const derived = where(({ visit }) => visit.ageSource && visit.ageSource !== 'stated');
  const corrected = where(({ run }) => run.corrected).length;
  const reviewed = where(({ run }) => run.reviewedAt).length;
  const sentences = [
    `The table holds ${recordingsIn(runs)} of ${counted(participants, 'participant')}.`,
    simulated.length > 0 && `It includes ${recordingsIn(simulated)} made by a simulator.`,
    ...Array.from(groupBy(runs, ({ run }) => analysisOf(run)).values(), analysisSentence),
    parts > 0 && `Only a part of the recording was analysed in ${counted(parts, 'run')}.`,
    `Of ${counted(runs.length, 'run')}, ${corrected || 'none'} had corrections made by hand, and ` +
      `${reviewed || 'none'} had been marked as reviewed.`,
    derived.length > 0 &&
      `For ${recordingsIn(derived)}, the gestational age was worked out from the date and ` +
        `${list(derived.map(({ visit }) => (visit.ageSource === 'due date' ? 'the due date' : 'the age at another visit')))}.`,
    ...measureSentences(measureSettings),
    ...omissionSentences(chosen),
  ];
  const citations = [
    `Pinard, version ${VERSION}: a research workstation that separates the fetal ECG from abdominal recordings.`,
    ...new Set(runs.flatMap(({ run }) => citationsOf(run))),
  ];
  return `${sentences.filter(Boolean).join(' ')}\n\n${citations.join('\n')}\n`;
}
