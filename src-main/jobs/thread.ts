import { Worker } from 'node:worker_threads';
import { cancelled, PinardError } from '../engine/errors.ts';
import type { Progress } from '../engine/progress.ts';
import type { TaskMessage, TaskRequest } from './tasks.ts';

export interface RunOptions {
  signal?: AbortSignal;
  /** If it throws, the task is cancelled and fails with what it threw. */
  onProgress?: Progress;
  /** Buffers of the input to move instead of copying. */
  transfer?: ArrayBuffer[];
}

/** How long a cancelled task has to stop by itself before its thread is ended. */
const CANCEL_GRACE_MS = 2000;

/**
 * Left alone, V8 lets each busy thread's space for new objects grow to many times this. It then
 * frees arrays of samples so seldom that their bulk sets off collections of the whole heap.
 */
const YOUNG_HEAP_MB = 12;

function workerFailure(cause: NodeJS.ErrnoException): PinardError {
  const [reason, remedy] =
    cause.code === 'ERR_WORKER_OUT_OF_MEMORY'
      ? ['The work ran out of memory.', 'Choose a shorter time range or fewer channels.']
      : [`The work stopped unexpectedly (${cause.message}).`, 'Try again; report it if it recurs.'];
  return new PinardError('worker-failed', reason, remedy, { cause });
}

/** One worker thread, running one task at a time. */
export class Thread {
  alive = true;
  readonly #worker: Worker;
  #current?: { receive(message: TaskMessage): void; fail(error: PinardError): void };

  constructor(filename: string, maxHeapMb?: number) {
    const resourceLimits = {
      maxYoungGenerationSizeMb: YOUNG_HEAP_MB,
      ...(maxHeapMb && { maxOldGenerationSizeMb: maxHeapMb }),
    };
    this.#worker = new Worker(filename, { resourceLimits });
    let fault: Error | undefined;
    this.#worker.on('message', (message) => this.#current?.receive(message));
    this.#worker.on('error', (error: Error) => {
      this.alive = false;
      fault = error;
    });
    // Only now has the thread let go of its files and database locks.
    this.#worker.on('exit', (code) => {
      const wasStopped = !this.alive && !fault;
      this.alive = false;
      this.#current?.fail(
        wasStopped ? cancelled() : workerFailure(fault ?? new Error(`exit code ${code}`)),
      );
    });
    this.#worker.unref();
  }

  async run(name: string, input: unknown, options: RunOptions): Promise<unknown> {
    const { signal, onProgress, transfer } = options;
    const cancelFlag = new Int32Array(new SharedArrayBuffer(4));
    let grace: NodeJS.Timeout | undefined;
    let listenerError: unknown;
    const cancel = (): void => {
      Atomics.store(cancelFlag, 0, 1);
      grace ??= setTimeout(() => this.stop(), CANCEL_GRACE_MS);
    };
    signal?.addEventListener('abort', cancel);
    this.#worker.ref();
    try {
      return await new Promise((resolve, fail) => {
        const receive = (message: TaskMessage): void => {
          if ('value' in message) return resolve(message.value);
          if ('problem' in message) {
            const { code, reason, remedy } = message.problem;
            return fail(new PinardError(code, reason, remedy, { cause: message.stack }));
          }
          try {
            onProgress?.(message.fraction, message.stage);
          } catch (error) {
            listenerError ??= error;
            cancel();
          }
        };
        this.#current = { receive, fail };
        this.#worker.postMessage({ name, input, cancelFlag } satisfies TaskRequest, transfer);
      });
    } catch (error) {
      throw listenerError ?? error;
    } finally {
      this.#current = undefined;
      clearTimeout(grace);
      signal?.removeEventListener('abort', cancel);
      // An idle thread must not keep the program from ending.
      if (this.alive) this.#worker.unref();
    }
  }

  async stop(): Promise<void> {
    this.alive = false;
    this.#worker.ref();
    await this.#worker.terminate();
  }
}
