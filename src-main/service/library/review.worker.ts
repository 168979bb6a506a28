/** The work of a run's view. A thread stays with one kind of task, and remembers its last run. */
import { defineTasks } from '../../jobs/tasks.ts';
import { Connection } from '../../store/connection.ts';
import { readRun } from '../../store/runs.ts';
import type { CheckedInput, RunBeats, Update } from '../contract/index.ts';
import { denoisedMinute } from './denoised.ts';
import { saveStep } from './edit-run.ts';
import { correctedRun, measuresOf } from './open-run.ts';
import { doubtfulStretches } from './review/doubts.ts';
import { reviewQueue } from './review/queue.ts';
import { editReference, makeReference } from './review/reference-edits.ts';
import { updateOf } from './review/updates.ts';
import { describeBeats, describeMeasures } from './run-detail.ts';

let connection: Connection | undefined;

function connected<Input, Result>(
  work: (db: Connection, input: Input) => Result,
): (task: { path: string; input: Input }) => Result {
  return ({ path, input }) => work((connection ??= new Connection(path)), input);
}

function beats(
  db: Connection,
  { runId, corrected = true, since }: { runId: number; corrected?: boolean; since?: string | null },
): Update<RunBeats> {
  const state = correctedRun(db, runId, corrected);
  const described = describeBeats(db, state);
  const stretches = doubtfulStretches(state, described.doubtfulS, state.run.settings.span);
  return updateOf({ ...described, original: null, stretches }, since);
}

export default defineTasks({
  beats: connected(beats),
  measures: connected(async (db, { runId, corrected, since }: CheckedInput<'review.measures'>) =>
    updateOf(describeMeasures(await measuresOf(db, readRun(db, runId, corrected))), since),
  ),
  /** Null when the step needs a `relabel` job. */
  correct: connected(async (db, input: CheckedInput<'review.correct'>) =>
    (await db.write(() => saveStep(db, input.runId, ...input.steps))) ? beats(db, input) : null,
  ),
  editReference: connected(async (db, input: CheckedInput<'review.editReference'>) => {
    await db.write(() => editReference(db, input.runId, input.edit));
    return beats(db, input);
  }),
  makeReference: connected(async (db, input: CheckedInput<'review.makeReference'>) => {
    await db.write(() => makeReference(db, input.runId, input.heart));
    return beats(db, input);
  }),
  denoisedMinute: connected(denoisedMinute),
  queue: connected(reviewQueue),
});
