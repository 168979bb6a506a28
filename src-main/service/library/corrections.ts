/** A run's corrections are a log of steps. Its corrected findings are that log, played in order. */
import { PinardError } from '../../engine/errors.ts';
import { summarise } from '../../engine/fetal/components.ts';
import type { Beats, Findings } from '../../engine/fetal/extraction.ts';
import type { MovedMarks } from '../../engine/measures/results.ts';
import type { Span } from '../../engine/signal/signal.ts';
import type { CheckedInput, Mark } from '../contract/index.ts';
import { describeCalipers, moveMarks } from './calipers.ts';
import { artefactsOf, checkMarkEdit, cutToRun, describeMarkEdit, isMarkEdit } from './marks.ts';
import { playMarks, type MarkEdit } from './marks.ts';

export type CheckedEdit = CheckedInput<'runs.edit'>['edit'];

/** What was found again after a change of labels. */
export interface Refound extends Pick<Findings, 'fetal' | 'gaps' | 'snrDb' | 'advice'> {
  sampleSetId: number;
}

export type EditStep = CheckedEdit & { refound?: Refound };
export type Step = EditStep | { kind: 'undo' } | { kind: 'redo' };

export interface Corrected {
  findings: Findings;
  marks: Mark[];
  calipers: MovedMarks;
  /** Whether any edit of beats, labels or calipers, or any artefact, is in force. */
  corrected: boolean;
  /** Of the fetal traces, when they are no longer the run's own. */
  fetalSampleSetId: number | null;
  /** The fetal beats that the user placed or confirmed. */
  vouchedS: Set<number>;
  canUndo: boolean;
  canRedo: boolean;
}

const SAME_BEAT_S = 0.001;

/** No heart beats twice within this. */
const CLOSEST_BEATS_S = 0.1;

/** A placed beat closes a gap up to a neighbour this near, which is a rate of 50 bpm. */
const BRIDGED_S = 1.2;

/** Where `timeS` belongs among ascending times. */
export function placeOf(timesS: readonly number[], timeS: number): number {
  let [low, high] = [0, timesS.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timesS[middle] < timeS) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function beatAt({ timesS }: Beats, timeS: number): number {
  const place = placeOf(timesS, timeS - SAME_BEAT_S);
  return timesS[place] <= timeS + SAME_BEAT_S ? place : -1;
}

const copyOf = ({ timesS, confidence, ectopic }: Beats): Beats => ({
  timesS: timesS.slice(),
  confidence: confidence.slice(),
  ...(ectopic && { ectopic: ectopic.slice() }),
});

function remove(beats: Beats, start: number, count: number): void {
  for (const list of [beats.timesS, beats.confidence, beats.ectopic]) list?.splice(start, count);
}

export function without(spans: Span[], cut: Span): Span[] {
  return spans
    .flatMap(({ fromS, toS }) => [
      { fromS, toS: Math.min(toS, cut.fromS) },
      { fromS: Math.max(fromS, cut.toS), toS },
    ])
    .filter(({ fromS, toS }) => toS > fromS);
}

function withGap(gaps: Span[], added: Span): Span[] {
  const touching = gaps.filter(({ fromS, toS }) => fromS <= added.toS && toS >= added.fromS);
  const fromS = Math.min(added.fromS, touching[0]?.fromS ?? Infinity);
  const toS = Math.max(added.toS, touching.at(-1)?.toS ?? -Infinity);
  return [...without(gaps, { fromS, toS }), { fromS, toS }].sort((a, b) => a.fromS - b.fromS);
}

function place(
  findings: Findings,
  heart: 'fetal' | 'maternal',
  timeS: number,
  isEctopic = false,
): void {
  const { timesS, confidence, ectopic } = findings[heart];
  const at = placeOf(timesS, timeS);
  const [beforeS, afterS] = [timesS[at - 1], timesS[at]];
  timesS.splice(at, 0, timeS);
  confidence.splice(at, 0, 1);
  ectopic?.splice(at, 0, isEctopic);
  if (heart === 'maternal') return;
  findings.gaps = without(findings.gaps, {
    fromS: timeS - beforeS <= BRIDGED_S ? beforeS : timeS - CLOSEST_BEATS_S,
    toS: afterS - timeS <= BRIDGED_S ? afterS : timeS + CLOSEST_BEATS_S,
  });
}

/** Changes `findings`, which must be a copy. */
function apply(
  findings: Findings,
  edit: Exclude<EditStep, MarkEdit | { kind: 'reset' | 'calipers' }>,
): void {
  if (edit.kind === 'label') {
    findings.components[edit.component].label = edit.label;
    if (!edit.refound) return;
    const { fetal, gaps, snrDb, advice } = edit.refound;
    Object.assign(findings, { fetal: copyOf(fetal), gaps, snrDb, advice });
    return;
  }
  const beats = findings[edit.heart];
  if (edit.kind === 'clear') {
    const start = placeOf(beats.timesS, edit.span.fromS);
    remove(beats, start, placeOf(beats.timesS, edit.span.toS) - start);
    if (edit.heart === 'fetal') findings.gaps = withGap(findings.gaps, edit.span);
  } else if (edit.kind === 'confirm') {
    beats.confidence[beatAt(beats, edit.timeS)] = 1;
  } else if (edit.kind === 'add') {
    place(findings, edit.heart, edit.timeS);
  } else {
    const beat = beatAt(beats, edit.timeS);
    const isEctopic = beats.ectopic?.[beat];
    remove(beats, beat, 1);
    if (edit.kind === 'move') place(findings, edit.heart, edit.toS, isEctopic);
  }
}

function settle(findings: Findings): Findings {
  const { fetal, maternal } = findings;
  const labels = findings.components.map(({ label }) => label);
  const components = summarise(labels, maternal.timesS, fetal.timesS);
  // The count of fetuses follows the status, in a run that has one.
  const seen = (fetuses: Findings['fetuses']): Partial<Findings> =>
    findings.fetuses === undefined ? {} : { fetuses };
  if (fetal.timesS.length > 0) {
    return { ...findings, ...seen(findings.fetuses || 1), components, status: 'found', advice: [] };
  }
  const removed = ['Every fetal beat was removed by a correction. Undo it to bring them back.'];
  const advice = findings.advice.length > 0 ? findings.advice : removed;
  return { ...findings, ...seen(0), components, status: 'none', snrDb: null, advice };
}

export function applyCorrections(original: Findings, steps: readonly Step[]): Corrected {
  const done: EditStep[] = [];
  let undone: EditStep[] = [];
  for (const step of steps) {
    if (step.kind === 'undo') undone.push(done.pop()!);
    else if (step.kind === 'redo') done.push(undone.pop()!);
    else {
      done.push(step);
      undone = [];
    }
  }
  const sinceReset = done.slice(done.map(({ kind }) => kind).lastIndexOf('reset') + 1);
  const inForce = sinceReset
    .filter((edit) => edit.kind !== 'calipers')
    .filter((edit) => !isMarkEdit(edit));
  let calipers: MovedMarks = {};
  for (const edit of sinceReset) {
    if (edit.kind === 'calipers') calipers = moveMarks(calipers, edit);
    // Beats that are found again have another average.
    else if (edit.refound) calipers = {};
  }
  const marks = playMarks(done);
  const findings = {
    ...original,
    fetal: copyOf(original.fetal),
    maternal: copyOf(original.maternal),
    components: original.components.map((component) => ({ ...component })),
  };
  const vouchedS = new Set<number>();
  let fetalSampleSetId = null;
  for (const edit of inForce) {
    if (edit.kind !== 'reset' && !isMarkEdit(edit)) apply(findings, edit);
    fetalSampleSetId = edit.refound?.sampleSetId ?? fetalSampleSetId;
    if (edit.refound) vouchedS.clear();
    if ('timeS' in edit && edit.heart === 'fetal') {
      vouchedS.add(edit.kind === 'move' ? edit.toS : edit.timeS);
    }
  }
  return {
    findings: inForce.length > 0 ? settle(findings) : original,
    marks,
    calipers,
    corrected: inForce.length + artefactsOf(marks).length + Object.keys(calipers).length > 0,
    fetalSampleSetId,
    vouchedS,
    canUndo: done.length > 0,
    canRedo: undone.length > 0,
  };
}

const seconds = (timeS: number): string => `${timeS.toFixed(3)} s`;

function refuse(reason: string, remedy: string): never {
  throw new PinardError('bad-request', reason, remedy);
}

function checkPlace(beats: Beats, timeS: number, span: Span, movedBeat: number): void {
  if (timeS < span.fromS || timeS >= span.toS) {
    const range = `${seconds(span.fromS)} and ${seconds(span.toS)}`;
    refuse(`${seconds(timeS)} is outside the run.`, `Place the beat between ${range}.`);
  }
  const nearS = beats.timesS.find(
    (otherS, beat) => beat !== movedBeat && Math.abs(otherS - timeS) < CLOSEST_BEATS_S,
  );
  if (nearS === undefined) return;
  refuse(`There is already a beat at ${seconds(nearS)}.`, 'Move or delete that one instead.');
}

/** Refuses a step that cannot follow `state`. Returns it as it is to be kept. */
export function checkStep(step: Step, state: Corrected, span: Span): Step {
  const { findings } = state;
  if (step.kind === 'undo' || step.kind === 'redo') {
    const possible = step.kind === 'undo' ? state.canUndo : state.canRedo;
    return possible ? step : refuse(`There is nothing to ${step.kind}.`, '');
  }
  if (step.kind === 'reset') return step;
  if (step.kind === 'calipers') {
    if (findings.status === 'found' && !findings.input) return step;
    refuse('The run has no averaged beat.', 'Choose a run that found a fetal ECG.');
  }
  if (isMarkEdit(step)) return checkMarkEdit(step, state.marks, span);
  if (step.kind === 'label') {
    if (step.component < findings.components.length) return step;
    refuse(`The run has no component ${step.component + 1}.`, 'Choose one of its components.');
  }
  if (step.kind === 'clear') return { ...step, span: cutToRun(step.span, span) };
  const beats = findings[step.heart];
  const beat = step.kind === 'add' ? -1 : beatAt(beats, step.timeS);
  if (step.kind !== 'add' && beat < 0) {
    refuse(`There is no ${step.heart} beat at ${seconds(step.timeS)}.`, 'Choose a beat.');
  }
  if (step.kind === 'add') checkPlace(beats, step.timeS, span, beat);
  if (step.kind === 'move') checkPlace(beats, step.toS, span, beat);
  return beat < 0 ? step : { ...step, timeS: beats.timesS[beat] };
}

/** For the history. */
export function describeStep(step: Step): string {
  switch (step.kind) {
    case 'undo':
      return 'undid a correction';
    case 'redo':
      return 'redid a correction';
    case 'reset':
      return 'went back to the original';
    case 'mark':
    case 'unmark':
      return describeMarkEdit(step);
    case 'calipers':
      return describeCalipers(step);
    case 'label':
      return `labelled component ${step.component + 1} ${step.label}`;
    case 'clear':
      return `deleted the ${step.heart} beats from ${seconds(step.span.fromS)} to ${seconds(step.span.toS)}`;
    case 'move':
      return `moved the ${step.heart} beat at ${seconds(step.timeS)} to ${seconds(step.toS)}`;
    default: {
      const verb = { add: 'added', delete: 'deleted', confirm: 'confirmed' }[step.kind];
      return `${verb} a ${step.heart} beat at ${seconds(step.timeS)}`;
    }
  }
}
