import { closeSync, openSync, writeFileSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { quietly } from '../problems.ts';

type Piece = string | Uint8Array;

/** Text is written as UTF-8. A long file is given in pieces, so that it is never all in memory. */
export type FileContent = Piece | Iterable<Piece> | AsyncIterable<Piece>;

const BLOCK_BYTES = 2 ** 18;

/** A block is good until the next is asked for, so a piece's memory may be used again at once. */
async function* blocksOf(content: FileContent): AsyncIterable<Piece> {
  const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  let waiting: Buffer[] = [];
  let waitingBytes = 0;
  for await (const piece of pieces) {
    waitingBytes += piece.length;
    if (waitingBytes < BLOCK_BYTES) {
      waiting.push(Buffer.from(piece));
      continue;
    }
    if (waiting.length > 0) yield Buffer.concat(waiting);
    yield piece;
    waiting = [];
    waitingBytes = 0;
  }
  yield Buffer.concat(waiting);
}

/**
 * Writes a new file, without flushing it. Calls to the disk go through `guarded`, so that its errors
 * can be told from the content's own. They only fill the system's cache, and are synchronous so that
 * a large piece needs no copy.
 */
export async function writeContent(
  path: string,
  content: FileContent,
  guarded: <T>(call: () => T) => T,
): Promise<void> {
  const descriptor = guarded(() => openSync(path, 'wx'));
  try {
    for await (const block of blocksOf(content)) {
      guarded(() => writeFileSync(descriptor, block));
      // Signals and messages are heard meanwhile.
      await nextTurn();
    }
  } catch (error) {
    quietly(() => closeSync(descriptor));
    throw error;
  }
  guarded(() => closeSync(descriptor));
}
