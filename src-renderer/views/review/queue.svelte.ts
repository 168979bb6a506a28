import type { CallResult, QueuedRun } from '../../../src-main/service/contract/index.ts';
import { go } from '../../state/navigation.svelte.ts';
import { call } from '../../state/service.svelte.ts';

/** Which runs are being reviewed. It is kept while the user goes from one to the next. */
class Queue {
  /** Empty for the study's commonest method, or another where a recording lacks it. */
  label = $state('');
  tag = $state('');

  fetch = (): Promise<CallResult<'review.queue'>> =>
    call('review.queue', { label: this.label || undefined, tags: this.tag ? [this.tag] : [] });
}

export const queue = new Queue();

export const isWaiting = ({ reviewedAt }: QueuedRun): boolean => reviewedAt === null;

export const review = ({ id }: QueuedRun): void => go({ view: 'run', id, inQueue: true });

/** The first run after this one that is not reviewed, going round. After the last, the list. */
export async function reviewNext(runId: number): Promise<void> {
  const { runs } = await queue.fetch();
  const place = runs.findIndex(({ id }) => id === runId);
  const next = [...runs.slice(place + 1), ...runs.slice(0, Math.max(0, place))].find(isWaiting);
  if (next) review(next);
  else go({ view: 'review' });
}
