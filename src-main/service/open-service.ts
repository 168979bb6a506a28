import { availableParallelism } from 'node:os';
import { cancelled, PinardError, toProblem } from '../engine/errors.ts';
import { markInterruptedJobs } from '../store/jobs.ts';
import { openLibrary } from '../store/open-library.ts';
import { readRevisions } from '../store/revisions.ts';
import { hasAbandonedSamples } from '../store/staging.ts';
import { checkCall } from './contract/calls.ts';
import type { ServiceEvent } from './contract/index.ts';
import type { FileAccess } from './file-access.ts';
import { createHandlers, type AnsweredName } from './library/handlers.ts';
import { JobQueue } from './library/job-queue.ts';
import { outcomesAreOlder } from './library/run-outcome.ts';
import { Workers } from './library/workers.ts';

export interface ServiceOptions {
  libraryDir: string;
  files: FileAccess;
  /** How many jobs run at once. Default: one per core. */
  threads?: number;
  /** A worker whose JavaScript heap outgrows this is stopped, and its job fails. */
  maxHeapMb?: number;
  /** Starts the threads of a run's view at once, so that they load while the window does. */
  warmUp?: boolean;
  /** Told of each failure: its code and, for a bug, where it arose. Never a name or a value. */
  log?: (line: string) => void;
}

export type Listener = (event: ServiceEvent) => void;

export interface OpenService {
  /** Checks the input against the contract. Rejects only with a PinardError. */
  call(name: string, input: unknown): Promise<unknown>;
  emit(event: ServiceEvent): void;
  /** This program's jobs that are queued or running. */
  activeJobCount(): number;
  /** Interrupts the jobs, lets the changes under way be saved, and closes the library. */
  close(): Promise<void>;
}

/** How soon the changes and the death of another program are noticed. */
const WATCH_MS = 1000;

export function asPinardError(error: unknown): PinardError {
  if (error instanceof PinardError) return error;
  const { code, reason, remedy } = toProblem(error);
  return new PinardError(code, reason, remedy, { cause: (error as Error | null)?.stack });
}

/** A message may name a participant or a file, so only the code and the frames are logged. */
function logLine(error: unknown): string {
  const { code, cause } = asPinardError(error);
  const frames = typeof cause === 'string' ? (cause.match(/^ +at .*$/gm) ?? []) : [];
  return [code, ...frames].join('\n');
}

/** Answers the calls on one library, from its opening until it is closed. */
export async function openService(
  options: ServiceOptions,
  listeners: ReadonlySet<Listener>,
): Promise<OpenService> {
  const { files, threads = availableParallelism(), maxHeapMb } = options;
  const library = await openLibrary(options.libraryDir);
  const { db } = library;
  const workers = new Workers(db.path, { threads, maxHeapMb });
  if (options.warmUp) workers.warmUpReview();
  const pending = new Set<Promise<unknown>>();
  let revisions = readRevisions(db);
  let tidying = false;
  let closing: Promise<void> | undefined;

  const onFault = (error: unknown): void => options.log?.(logLine(error));

  /** Closing waits for it. */
  function tracked<T>(work: Promise<T>): Promise<T> {
    const settled = work.catch(onFault).finally(() => pending.delete(settled));
    pending.add(settled);
    return work;
  }

  function emit(event: ServiceEvent): void {
    for (const listener of listeners) void tracked((async () => listener(event))());
  }

  async function announceChanges(): Promise<void> {
    const before = revisions;
    revisions = readRevisions(db);
    const subjects = [...revisions.keys()].filter((key) => revisions.get(key) !== before.get(key));
    if (subjects.length > 0) emit({ type: 'changed', subjects });
  }

  async function discardAbandoned(): Promise<void> {
    if (tidying || !hasAbandonedSamples(db)) return;
    tidying = true;
    await workers.run('discardStaged', null).finally(() => (tidying = false));
  }

  const queue: JobQueue = new JobQueue(library, {
    slots: threads,
    perform: (jobId, request, signal, onProgress) => {
      const share = Math.max(1, Math.floor(threads / queue.activeCount));
      return workers.perform({ jobId, request, threads: share }, { signal, onProgress });
    },
    onChange(job, queueSecondsLeft) {
      emit({ type: 'job', job, queueSecondsLeft });
      if (job.endedAt) void tracked(announceChanges().then(discardAbandoned));
    },
    onFault,
  });
  const handlers = createHandlers({ db, files, workers, queue });

  async function answer(name: string, input: unknown): Promise<unknown> {
    try {
      if (closing) throw cancelled();
      const checked = checkCall(name, input);
      const result = await handlers[checked.name as AnsweredName](checked.input as never);
      await announceChanges();
      return result;
    } catch (error) {
      throw asPinardError(error);
    }
  }

  async function watch(): Promise<void> {
    await announceChanges();
    await queue.saveEndings();
    if (await markInterruptedJobs(db)) void tracked(discardAbandoned());
  }

  // A full disk must not keep the library from being read, so a failure here is only logged.
  await markInterruptedJobs(db).then(() => void tracked(discardAbandoned()), onFault);
  if (outcomesAreOlder(db)) await workers.run('renewOutcomes', null).catch(onFault);
  let watching: Promise<unknown> | null = null;
  const timer = setInterval(() => {
    watching ??= tracked(watch().finally(() => (watching = null)));
  }, WATCH_MS).unref();

  async function close(): Promise<void> {
    clearInterval(timer);
    workers.stopLooking();
    await queue.close();
    while (pending.size > 0) await Promise.all(pending);
    await workers.close();
    library.close();
  }

  return {
    call: (name, input) => tracked(answer(name, input)),
    emit,
    activeJobCount: () => queue.activeCount,
    close: () => (closing ??= close()),
  };
}
