import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { cancelled } from '../engine/errors.ts';
import type { Tasks } from './tasks.ts';
import { type RunOptions, Thread } from './thread.ts';

export type { RunOptions };

export interface PoolOptions {
  /** Default: one per core. Threads start when first needed. */
  threads?: number;
  /** A worker whose JavaScript heap outgrows this is stopped, and its task fails. */
  maxHeapMb?: number;
}

/** The entry `NAME.worker.ts` beside the calling module, or what the build made of it. */
export function workerFile(moduleUrl: string, name: string): string {
  const extension = new URL(moduleUrl).pathname.endsWith('.ts') ? 'ts' : 'cjs';
  return fileURLToPath(new URL(`${name}.worker.${extension}`, moduleUrl));
}

/** Runs a worker file's tasks in order of arrival: `new WorkerPool<typeof tasks>(workerFile(…))`. */
export class WorkerPool<Offered extends Tasks> {
  readonly threads: number;
  readonly #startThread: () => Thread;
  readonly #busy = new Set<Thread>();
  #idle: Thread[] = [];
  readonly #waiting = new Set<{ start(thread: Thread): void; drop(): void }>();
  #closed = false;

  constructor(filename: string, { threads = availableParallelism(), maxHeapMb }: PoolOptions = {}) {
    this.threads = threads;
    this.#startThread = () => new Thread(filename, maxHeapMb);
  }

  /** A task that finishes despite a cancel still resolves, since its work may have been saved. */
  run<Name extends keyof Offered & string>(
    name: Name,
    input: Parameters<Offered[Name]>[0],
    options: RunOptions = {},
  ): Promise<Awaited<ReturnType<Offered[Name]>>> {
    return new Promise((resolve, reject) => {
      if (options.signal?.aborted || this.#closed) return reject(cancelled());
      const leaveQueue = (): void => {
        this.#waiting.delete(task);
        options.signal?.removeEventListener('abort', task.drop);
      };
      const task = {
        drop: (): void => {
          leaveQueue();
          reject(cancelled());
        },
        start: (thread: Thread): void => {
          leaveQueue();
          const done = thread.run(name, input, options).finally(() => this.#release(thread));
          resolve(done as never);
        },
      };
      options.signal?.addEventListener('abort', task.drop);
      this.#waiting.add(task);
      this.#dispatch();
    });
  }

  /** Starts a first thread now, so that it loads while the caller prepares its tasks. */
  warmUp(): void {
    if (this.#closed || this.#busy.size + this.#idle.length > 0) return;
    this.#idle.push(this.#startThread());
  }

  /** Ends every thread at once. Unfinished tasks are rejected as cancelled. */
  async close(): Promise<void> {
    this.#closed = true;
    for (const task of this.#waiting) task.drop();
    await Promise.all([...this.#busy, ...this.#idle].map((thread) => thread.stop()));
  }

  #dispatch(): void {
    this.#idle = this.#idle.filter((thread) => thread.alive);
    for (const task of this.#waiting) {
      if (this.#busy.size >= this.threads) return;
      // The thread used last is the one whose code is compiled and warm.
      const thread = this.#idle.pop() ?? this.#startThread();
      this.#busy.add(thread);
      task.start(thread);
    }
  }

  #release(thread: Thread): void {
    this.#busy.delete(thread);
    this.#idle.push(thread);
    this.#dispatch();
  }
}
