import { type FileHandle, open } from 'node:fs/promises';

type Piece = string | Uint8Array;

/** Text is written as UTF-8. A long file is given in pieces, so that it is never all in memory. */
export type FileContent = Piece | Iterable<Piece> | AsyncIterable<Piece>;

const BLOCK_BYTES = 2 ** 18;

/** Each block is a copy, so a piece's memory may be used again at once. */
async function* blocksOf(content: FileContent): AsyncIterable<Buffer> {
  const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  let waiting: Buffer[] = [];
  let waitingBytes = 0;
  const take = (): Buffer => (waiting.length === 1 ? waiting[0] : Buffer.concat(waiting));
  for await (const piece of pieces) {
    waiting.push(Buffer.from(piece));
    waitingBytes += piece.length;
    if (waitingBytes < BLOCK_BYTES) continue;
    yield take();
    waiting = [];
    waitingBytes = 0;
  }
  yield take();
}

async function writeAll(handle: FileHandle, block: Buffer): Promise<void> {
  for (let at = 0; at < block.length;) at += (await handle.write(block, at)).bytesWritten;
}

/** For a promise that is awaited only later, which Node would otherwise take for a lost error. */
function awaitedLater(promise: Promise<void>): Promise<void> {
  promise.catch(() => {});
  return promise;
}

/**
 * Writes a new file without making the content wait for the disk. It returns once the content has
 * all been made, and `onDisk` settles once the file is flushed and closed. The disk's errors pass
 * through `explain`, and the content's own do not.
 */
export async function writeBehind(
  path: string,
  content: FileContent,
  explain: (error: unknown) => Error,
): Promise<{ onDisk: Promise<void> }> {
  const fail = (error: unknown): never => {
    throw explain(error);
  };
  const handle = await open(path, 'wx').catch(fail);
  let written = Promise.resolve();
  try {
    for await (const block of blocksOf(content)) {
      await written;
      written = awaitedLater(writeAll(handle, block).catch(fail));
    }
  } catch (error) {
    await Promise.allSettled([written]);
    await Promise.allSettled([handle.close()]);
    throw error;
  }
  const flushed = written.then(() => handle.sync().catch(fail));
  return { onDisk: awaitedLater(flushed.finally(() => handle.close().catch(fail))) };
}
