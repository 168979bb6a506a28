/** Samples that a job has saved, but that no recording or run refers to yet. */
import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import type { EncodedChunk } from './chunks.ts';
import type { Connection } from './connection.ts';
import { diskFull } from './faults.ts';

/** Left free on the disk, so that notes, corrections and the clean-up can still be saved. */
const RESERVE_BYTES = 4 * 2 ** 20;

const DISCARD_BATCH_CHUNKS = 64;

/** Between batches, so that a waiting writer gets its turn. */
const TURN_MS = 5;

export interface PlacedChunk extends EncodedChunk {
  channel: number;
  level: number;
  position: number;
}

export interface Batch {
  jobId: number;
  /** Null for the first batch, which makes the set. */
  sampleSetId: number | null;
  chunks: PlacedChunk[];
}

/** Saves a batch in a transaction of its own, and gives the id of its sample set. */
export type Stage = (batch: Batch) => Promise<number>;

/** A batch is written twice: to the log, then to the file. */
function checkRoom(db: Connection, chunks: PlacedChunk[]): void {
  const bytes = chunks.reduce((sum, { data }) => sum + data.length, 0);
  const { bavail, bsize, blocks } = statfsSync(dirname(db.path));
  // Some file systems do not know their size.
  if (blocks > 0 && bavail * bsize < 2 * bytes + RESERVE_BYTES) throw diskFull(db.path);
}

/** Gives the id of the sample set. Only within `db.write`. */
export function insertBatch(db: Connection, { jobId, sampleSetId, chunks }: Batch): number {
  checkRoom(db, chunks);
  const id = sampleSetId ?? db.insert('sample_sets', { staging_job_id: jobId });
  for (const chunk of chunks) db.insert('chunks', { sample_set_id: id, ...chunk });
  return id;
}

const ABANDONED = `
  SELECT id FROM sample_sets WHERE staging_job_id IS NOT NULL
  AND staging_job_id NOT IN (SELECT id FROM jobs WHERE ended_at IS NULL)`;

export function hasAbandonedSamples(db: Connection): boolean {
  return db.get(ABANDONED) !== undefined;
}

/** Removes what ended jobs had staged, a little at a time, and gives the space back. */
export async function discardStaged(db: Connection): Promise<void> {
  const discardSome = (id: number): number =>
    db.run(
      'DELETE FROM chunks WHERE id IN (SELECT id FROM chunks WHERE sample_set_id = ? LIMIT ?)',
      id,
      DISCARD_BATCH_CHUNKS,
    ) || db.run('DELETE FROM sample_sets WHERE id = ?', id);
  for (const id of db.column<number>(ABANDONED)) {
    while ((await db.write(() => discardSome(id))) > 0) await pause(TURN_MS);
  }
  while (db.value<number>('PRAGMA freelist_count') > 0) {
    await db.write(() => db.exec(`PRAGMA incremental_vacuum(${4 * DISCARD_BATCH_CHUNKS})`));
    await pause(TURN_MS);
  }
  db.exec('PRAGMA wal_checkpoint(PASSIVE)');
}
