import { METHODS } from '../../engine/fetal/methods.ts';
import { estimateMean, pairedDifference } from '../../engine/measures/bootstrap.ts';
import { naturally } from '../../engine/natural-order.ts';
import type { Connection } from '../../store/connection.ts';
import { summariseAmong } from '../../store/recordings.ts';
import { listRuns, type StoredRun } from '../../store/runs.ts';
import type { CheckedInput, Study, StudyCell } from '../contract/index.ts';
import { metricsWith, metricValues } from '../contract/metrics.ts';
import { valuesOf } from './open-run.ts';

type StudyInput = CheckedInput<'compare.study'>;

async function cellOf(db: Connection, run: StoredRun): Promise<StudyCell> {
  const { status, score } = run.outcome;
  const values = metricValues({ values: await valuesOf(db, run), score }, run.elapsedMs);
  return { runId: run.id, status, corrected: run.corrected, values };
}

/** The latest run of each recording with each label. */
export function runsOfStudy(db: Connection, input: StudyInput): StoredRun[] {
  const latest = new Map<string, StoredRun>();
  for (const run of listRuns(db, input, input.corrected)) {
    const key = `${run.recordingId} ${run.label}`;
    const wanted = input.methods?.includes(run.settings.method) ?? true;
    if (wanted && !latest.has(key)) latest.set(key, run);
  }
  return [...latest.values()];
}

function columnsOf(runs: StoredRun[], order: string[]): { label: string; method: string }[] {
  const methods = new Map(runs.map(({ label, settings }) => [label, settings.method]));
  return Array.from(methods, ([label, method]) => ({ label, method })).sort(
    (a, b) => order.indexOf(a.method) - order.indexOf(b.method) || naturally(a.label, b.label),
  );
}

export async function compareStudy(db: Connection, input: StudyInput): Promise<Study> {
  const { metric } = input;
  const { runs, recordings } = db.read(() => {
    const runs = runsOfStudy(db, input);
    const ids = input.recordingIds ?? runs.map(({ recordingId }) => recordingId);
    return { runs, recordings: summariseAmong(db, ids) };
  });
  const columns = columnsOf(runs, input.methods ?? METHODS.map(({ id }) => id));
  const cells = new Map<string, StudyCell>();
  for (const run of runs) cells.set(`${run.recordingId} ${run.label}`, await cellOf(db, run));
  const rows = recordings
    .sort((a, b) => naturally(a.participantCode, b.participantCode) || a.id - b.id)
    .map((recording) => ({
      recording,
      cells: columns.map(({ label }) => cells.get(`${recording.id} ${label}`) ?? null),
    }));
  const values = columns.map((_, i) => rows.map(({ cells }) => cells[i]?.values[metric] ?? null));
  return {
    metric,
    metrics: metricsWith(metric),
    columns: columns.map((column, i) => ({ ...column, estimate: estimateMean(values[i]) })),
    rows,
    differences: values.flatMap((later, second) =>
      values.slice(0, second).map((earlier, first) => {
        return { first, second, difference: pairedDifference(earlier, later) };
      }),
    ),
  };
}
