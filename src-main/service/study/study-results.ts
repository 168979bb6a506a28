import { groupBy } from '../../engine/group-by.ts';
import { listMeasures, MEASURES } from '../../engine/measures/table/table.ts';
import { naturally } from '../../engine/natural-order.ts';
import { writeGestation } from '../../engine/study/gestation.ts';
import * as summaries from '../../engine/study/summaries.ts';
import type { Connection } from '../../store/connection.ts';
import { TERM_DAYS } from '../../store/participants.ts';
import type { Participant } from '../../store/records.ts';
import type { CheckedInput, StudyRecording, StudyResults } from '../contract/index.ts';
import { valuesOf } from '../library/open-run.ts';
import { analysesOf, loadStudy, omissionOf, runFor } from './load-study.ts';
import { DAY_MS } from './sheet/dates.ts';

/** An age in whole weeks is up to six days short. */
const MOST_DISAGREEMENT_DAYS = 6;

/** Beyond these, pairs are too many to read, and some would differ by chance. */
const MOST_COMPARED_GROUPS = 6;

/** A slip in a date or an age would move a point along the axis unseen. */
export function ageDisagreements({ code, dueDate, visits }: Participant): string[] {
  const stated = visits.filter(({ ageSource, date }) => ageSource === 'stated' && date !== null);
  const [first] = stated;
  if (!first) return [];
  const [source, date, days] = dueDate
    ? ['her due date', dueDate, TERM_DAYS]
    : [`visit ${first.number}`, first.date!, first.gestationalAgeDays!];
  return stated.flatMap((visit) => {
    const implied = days + (Date.parse(visit.date!) - Date.parse(date)) / DAY_MS;
    const off = Math.abs(implied - visit.gestationalAgeDays!);
    if (off <= MOST_DISAGREEMENT_DAYS) return [];
    const age = writeGestation(visit.gestationalAgeDays!);
    return `${code}, visit ${visit.number}: ${age} is ${off} days from what ${source} gives.`;
  });
}

function summarise(
  recordings: StudyRecording[],
): Pick<StudyResults, 'participants' | 'groups' | 'differences'> {
  const participants = summaries.summariseParticipants(
    recordings
      .filter(({ leftOut }) => !leftOut)
      .map((each) => ({ ...each, visit: each.visit!, value: each.value! })),
  );
  const groups = [...groupBy(participants, ({ group }) => group)].sort(
    ([a], [b]) => Number(a === '') - Number(b === '') || naturally(a, b),
  );
  const named = groups.filter(([group]) => group !== '');
  const compared = named.length <= MOST_COMPARED_GROUPS ? named : [];
  return {
    participants,
    groups: groups.map(([group, members]) => summaries.summariseGroup(group, members)),
    differences: compared.flatMap(([second, later], place) =>
      compared.slice(0, place).map(([first, earlier]) => {
        return { first, second, ...summaries.compareGroups(earlier, later) };
      }),
    ),
  };
}

export async function studyResults(
  db: Connection,
  input: CheckedInput<'study.results'>,
): Promise<StudyResults> {
  const study = loadStudy(db, input.tags, true);
  const { members, maxSignalLossPercent } = study;
  const analyses = analysesOf(members);
  const analysis = analyses.find((each) => each === input.analysis) ?? analyses.at(0) ?? null;

  const recordings: StudyRecording[] = [];
  const units = new Set<string>();
  for (const member of members) {
    const { recording, participant, visit } = member;
    const run = analysis === null ? undefined : runFor(member, analysis);
    const values = run && (await valuesOf(db, run));
    const taken =
      values &&
      (values[input.measure] ??
        listMeasures({ values: {}, score: run.outcome.score }).find(
          ({ id }) => id === input.measure,
        ));
    const value = taken?.value ?? null;
    const detail = taken ? (taken.reason ?? '') : 'It has no reference beats.';
    const leftOut =
      omissionOf(member, run, study) ??
      (value === null ? ({ kind: 'not measurable', detail } as const) : null);
    if (!leftOut && taken?.unit !== undefined) units.add(taken.unit);
    recordings.push({
      ...{ recordingId: recording.id, sessionId: recording.sessionId, name: recording.name },
      ...{ participant: recording.participantCode, group: participant?.group ?? '' },
      visit: participant ? visit.number : null,
      ...{ gestationalAgeDays: visit.gestationalAgeDays, ageSource: visit.ageSource },
      run: run
        ? {
            ...{ id: run.id, label: run.label, corrected: run.corrected },
            ...{ reviewed: run.reviewedAt !== null, part: run.partial },
          }
        : null,
      lacksRuns: member.runs.length === 0 && !member.leftOut,
      ...{ value, leftOut, signalLossPercent: run ? 100 * run.outcome.signalLoss : null },
    });
  }

  const described = MEASURES.find(({ id }) => id === input.measure)!;
  const women = new Set(members.flatMap(({ participant }) => participant ?? []));
  const mixed = `This measure is in each recording's own unit, and these differ: ${[...units].map((unit) => unit || 'none').join(', ')}.`;
  return {
    ...{ analyses, analysis, measures: MEASURES, maxSignalLossPercent, recordings },
    measure: units.size === 1 ? { ...described, unit: [...units][0] } : described,
    simulated: members.length > 0 && members.every(({ recording }) => recording.simulated),
    ...summarise(recordings),
    warnings: [
      ...(units.size > 1 ? [mixed] : []),
      ...new Set([...women].flatMap(ageDisagreements)),
    ],
  };
}
