import type { CallInput, Job } from '../../../src-main/service/contract/index.ts';
import { go } from '../../state/navigation.svelte.ts';
import { call } from '../../state/service.svelte.ts';
import { toasts } from '../../state/toasts.svelte.ts';
import { jobList } from '../jobs/job-list.svelte.ts';
import { routeTo } from './address.ts';

type Start = CallInput<'runs.start'>;

/** What all the runs have in common. Whatever is left out takes its default. */
export type SharedSettings = Pick<Start, 'channels' | 'span' | 'filters' | 'seed'>;
export type Variants = NonNullable<Start['variants']>;

/** A preset brings filters of its own, so it is a batch by itself. */
export type Batch = Pick<Start, 'filters'> & { variants: Variants };

/** A recording that cannot be run, such as one without abdominal leads, does not hold up the rest. */
export async function queueRuns(input: Start): Promise<Job[]> {
  const together = call('runs.start', input);
  const jobs = await together.catch((): Job[] => []);
  if (jobs.length > 0 || input.recordingIds.length === 1) return together;
  const refusals: unknown[] = [];
  for (const id of input.recordingIds) {
    await call('runs.start', { ...input, recordingIds: [id] }).then(
      (started) => jobs.push(...started),
      (error) => refusals.push(error),
    );
  }
  if (jobs.length === 0) return together;
  refusals.forEach((error) => toasts.fail(error));
  return jobs;
}

/** Queues every variant on every recording, and opens the comparison that they will fill. */
export async function startRuns(
  recordingIds: number[],
  batches: Batch[],
  { channels, span, filters, seed }: SharedSettings = {},
): Promise<void> {
  const jobs: Job[] = [];
  for (const batch of batches.filter(({ variants }) => variants.length > 0)) {
    jobs.push(...(await queueRuns({ recordingIds, channels, span, filters, seed, ...batch })));
  }
  jobList.include(jobs);
  const jobIds = jobs.map(({ id }) => id);
  if (recordingIds.length === 1)
    go(routeTo({ kind: 'runs', recordingId: recordingIds[0], jobIds }));
  else go(routeTo({ kind: 'study', recordingIds }));
}

export async function runAllMethods(recordingId: number, settings?: SharedSettings): Promise<void> {
  const variants = (await call('methods.list', {})).map(({ id }) => ({ method: id }));
  await startRuns([recordingId], [{ variants }], settings);
}
