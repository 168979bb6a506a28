import { summariseRecording } from '../../../store/recordings.ts';
import { markReviewed } from '../../../store/reviews.ts';
import { readRun } from '../../../store/runs.ts';
import type { Step } from '../corrections.ts';
import type { Handlers, Parts } from '../handlers.ts';

/** For a change of labels that `saveStep` would not take by itself. */
export async function followLabels({ db, queue }: Parts, runId: number, step: Step): Promise<void> {
  if (step.kind !== 'label') return;
  const { recordingId, recordingName } = readRun(db, runId);
  const request = { kind: 'relabel', runId, edit: step } as const;
  await queue.runNow({ title: `Follow new labels in ${recordingName}`, recordingId, request });
}

export function reviewHandlers(parts: Parts): Handlers<'review'> {
  const { db, workers } = parts;
  return {
    'review.beats': (input) => workers.review('beats', input),
    'review.measures': (input) => workers.review('measures', input),
    'review.recording': ({ runId }) => summariseRecording(db, readRun(db, runId).recordingId),
    'review.correct': async (input) => {
      const update = await workers.review('correct', input);
      if (update) return update;
      await followLabels(parts, input.runId, input.steps[0]);
      return workers.review('beats', input);
    },
    'review.editReference': (input) => workers.review('editReference', input),
    'review.makeReference': (input) => workers.review('makeReference', input),
    'review.mark': ({ runIds, reviewed }) =>
      db.write(() => runIds.forEach((runId) => markReviewed(db, runId, reviewed))).then(() => null),
    'review.queue': (input) => workers.review('queue', input),
  };
}
