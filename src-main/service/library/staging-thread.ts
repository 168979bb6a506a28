import { workerFile, WorkerPool } from '../../jobs/worker-pool.ts';
import type { Stage } from '../../store/staging.ts';
import type tasks from './staging.worker.ts';

/**
 * Lends a thread that saves batches, so that the next is prepared while the disk takes the last.
 * It starts with the first batch, and writes nothing once this has returned or thrown.
 */
export async function withStagingThread<Result>(
  path: string,
  work: (stage: Stage) => Promise<Result>,
): Promise<Result> {
  const pool = new WorkerPool<typeof tasks>(workerFile(import.meta.url, 'staging'), { threads: 1 });
  let last: Promise<number> | undefined;
  try {
    return await work((batch) => {
      const transfer = batch.chunks.map(({ data }) => data.buffer as ArrayBuffer);
      return (last = pool.run('stage', { path, batch }, { transfer }));
    });
  } finally {
    await Promise.allSettled([last]);
    await pool.close();
  }
}
