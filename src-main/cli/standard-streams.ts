// Loading Node's streams takes a tenth of a quick command's time, so a file or a pipe is written
// to directly. A terminal needs its stream, as do Windows and a pipe that will not wait.
import { fstatSync, writeSync } from 'node:fs';

export class StandardStream {
  readonly #name: 'stdout' | 'stderr';
  readonly #descriptor: number;
  readonly #onError: (error: NodeJS.ErrnoException) => void;
  #stream?: NodeJS.WriteStream;
  #isDevice?: boolean;

  constructor(name: 'stdout' | 'stderr', onError: (error: NodeJS.ErrnoException) => void) {
    this.#name = name;
    this.#descriptor = name === 'stdout' ? 1 : 2;
    this.#onError = onError;
  }

  /** Its width in characters, if it is a terminal. */
  get columns(): number | undefined {
    const stream = this.#needsStream() ? this.#open() : undefined;
    return stream?.isTTY ? stream.columns || 80 : undefined;
  }

  write(text: string): void {
    let rest = Buffer.from(text);
    try {
      while (rest.length > 0 && !this.#needsStream()) {
        rest = rest.subarray(writeSync(this.#descriptor, rest));
      }
    } catch (error) {
      const failure = error as NodeJS.ErrnoException;
      if (failure.code !== 'EAGAIN') return this.#onError(failure);
    }
    if (rest.length > 0) this.#open().write(rest);
  }

  /** Once the stream has been used it may hold text back, which nothing must overtake. */
  #needsStream(): boolean {
    this.#isDevice ??=
      process.platform === 'win32' || fstatSync(this.#descriptor).isCharacterDevice();
    return this.#isDevice || this.#stream !== undefined;
  }

  #open(): NodeJS.WriteStream {
    return (this.#stream ??= process[this.#name].on('error', this.#onError));
  }
}
