import { basename } from 'node:path';
import { cancelled, PinardError } from '../engine/errors.ts';
import { workerFile, WorkerPool } from '../jobs/worker-pool.ts';
import { checkCall } from './contract/calls.ts';
import type { Caller, CallResult, CheckedInput } from './contract/index.ts';
import { asPinardError, openService } from './open-service.ts';
import type { Listener, OpenService, ServiceOptions } from './open-service.ts';
import type restoreTasks from './restore.worker.ts';

export { defaultLibraryDir } from './library/library-dir.ts';
export type { ServiceOptions };

export interface Service extends Omit<OpenService, 'emit'> {
  /** The same as `call`, typed. */
  ask: Caller;
  /** Returns the function that stops listening. */
  subscribe(listener: Listener): () => void;
}

/** On a thread, since checking a backup reads every sample. */
async function restoreInto(folder: string, backup: string): Promise<CallResult<'library.restore'>> {
  const pool = new WorkerPool<typeof restoreTasks>(workerFile(import.meta.url, 'restore'));
  try {
    const { replaced } = await pool.run('restore', { backup, folder });
    return { replaced: replaced && basename(replaced) };
  } catch (error) {
    if (!(error instanceof PinardError) || error.code !== 'library-damaged') throw error;
    // The store would call it "the library", by the path of a browser's upload.
    const reason = `${basename(backup)} is damaged, or is not a backup of Pinard's.`;
    throw new PinardError(error.code, reason, 'The library is as it was. Choose another file.');
  } finally {
    await pool.close();
  }
}

/** Gives the path of a backup, or undefined to give up. It is asked again if that one fails. */
type ChooseBackup = (problem: PinardError) => Promise<string | undefined>;

/** `createService`, but a library too damaged to open can be replaced by a backup first. */
export async function createOrRestore(
  options: ServiceOptions,
  chooseBackup: ChooseBackup,
): Promise<Service> {
  const opened = await createService(options).catch(asPinardError);
  if (!(opened instanceof PinardError)) return opened;
  if (opened.code !== 'library-damaged') throw opened;
  const remedy = 'Pinard has not changed it. If you restore a backup, it is kept in its folder.';
  let problem: PinardError | null = new PinardError(opened.code, opened.reason, remedy);
  while (problem) {
    const backup = await chooseBackup(problem);
    if (backup === undefined) throw cancelled();
    problem = await restoreInto(options.libraryDir, backup).then(() => null, asPinardError);
  }
  return createService(options);
}

/** Opens a library, creating it if need be, behind the calls of the contract. */
export async function createService(options: ServiceOptions): Promise<Service> {
  const listeners = new Set<Listener>();
  let service = await openService(options, listeners);
  /** Calls wait for it. It never rejects. */
  let restoring: Promise<unknown> | null = null;
  let closed = false;

  async function restore(input: unknown): Promise<CallResult<'library.restore'>> {
    const { file } = checkCall('library.restore', input).input as CheckedInput<'library.restore'>;
    const backup = options.files.resolve(file, 'read');
    if (service.activeJobCount() > 0) {
      const remedy = 'Let the jobs finish, or cancel them, and restore again.';
      throw new PinardError('library-busy', 'Some work is under way in the library.', remedy);
    }
    await service.close();
    try {
      return await restoreInto(options.libraryDir, backup);
    } finally {
      // The restored library, or the same one as before.
      service = await openService(options, listeners);
    }
  }

  function call(name: string, input: unknown): Promise<unknown> {
    if (restoring) return restoring.then(() => call(name, input));
    if (name !== 'library.restore' || closed) return service.call(name, input);
    const restored = restore(input).then(
      (result) => {
        service.emit({ type: 'restored', ...result });
        return result;
      },
      (error) => Promise.reject(asPinardError(error)),
    );
    restoring = restored.catch(() => {}).then(() => (restoring = null));
    return restored;
  }

  return {
    call,
    ask: call as Caller,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    activeJobCount: () => service.activeJobCount(),
    close() {
      closed = true;
      return restoring ? restoring.then(() => service.close()) : service.close();
    },
  };
}
