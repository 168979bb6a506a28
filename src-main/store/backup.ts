import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { PinardError } from '../engine/errors.ts';
import { ignoreProgress, progressBetween, type Progress } from '../engine/progress.ts';
import { nativePath } from '../system/paths.ts';
import { verifyChunks } from './chunks.ts';
import { explain } from './faults.ts';
import { checkIntegrity, inspectLibrary } from './inspect.ts';
import { countPrograms, LOCK_FOLDER, withMaintenanceLock } from './locks.ts';
import { LIBRARY_FILE, MIGRATIONS } from './migrations.ts';
import {
  buildDatabase,
  createPrivateFolder,
  DATABASE_SUFFIXES,
  renameDatabaseFile,
} from './private-files.ts';
import { openSqlite } from './sqlite.ts';

const PAGES_PER_STEP = 512;

/** The time in UTC, fit for a file name. */
export function timeStamp(): string {
  return new Date().toISOString().replace(/[-:.]/g, '');
}

/** Fills `draft` with one state of the library, and reads all of it back. */
async function copyChecked(from: string, draft: string, progress: Progress): Promise<void> {
  const source = openSqlite(from, { fileMustExist: true });
  try {
    // Without a read transaction, each write by someone else would start the copy again.
    source.exec('BEGIN; SELECT count(*) FROM sqlite_schema;');
    await source.backup(nativePath(draft), {
      progress({ totalPages, remainingPages }) {
        progress(0.6 * (1 - remainingPages / totalPages), 'Copying');
        return PAGES_PER_STEP;
      },
    });
  } finally {
    source.close();
  }
  const copy = openSqlite(draft, { fileMustExist: true });
  try {
    // So that it is one file, which can be read from a read-only disk.
    copy.pragma('journal_mode = DELETE');
    checkIntegrity(copy, 'integrity_check(1)', from);
    verifyChunks(copy, from, progressBetween(progress, 0.7, 1));
  } finally {
    copy.close();
  }
}

/** Writes a consistent copy of a library that may be in use. It appears whole or not at all. */
export async function copyLibrary(
  from: string,
  to: string,
  progress: Progress = ignoreProgress,
): Promise<void> {
  if (existsSync(to)) {
    throw new PinardError('file-exists', `${to} already exists.`, 'Choose another name.');
  }
  try {
    createPrivateFolder(dirname(to));
    await buildDatabase(to, (draft) => copyChecked(from, draft, progress));
  } catch (error) {
    throw explain(error, to);
  }
}

/** Moves the library's files out of the way, as they are. Returns its new name, if there was one. */
async function setAside(folder: string): Promise<string | null> {
  const path = join(folder, LIBRARY_FILE);
  if (!existsSync(path)) return null;
  const kept = join(folder, `replaced-${timeStamp()}.sqlite`);
  for (const suffix of [...DATABASE_SUFFIXES].reverse()) {
    if (existsSync(path + suffix)) await renameDatabaseFile(path + suffix, kept + suffix);
  }
  return kept;
}

/** Makes a backup the library of `libraryFolder`. The library it replaces is kept beside it. */
export async function restoreLibrary(
  backup: string,
  libraryFolder: string,
  progress: Progress = ignoreProgress,
): Promise<{ replaced: string | null }> {
  if (!statSync(backup, { throwIfNoEntry: false })?.isFile()) {
    const remedy = 'Give a file that "pinard backup" wrote.';
    throw new PinardError('file-missing', `There is no backup file ${backup}.`, remedy);
  }
  const folder = resolve(libraryFolder);
  let replaced: string | null = null;
  try {
    inspectLibrary(resolve(backup), MIGRATIONS.length);
    createPrivateFolder(join(folder, LOCK_FOLDER));
    await withMaintenanceLock(folder, async () => {
      if (countPrograms(folder) > 0) {
        const remedy = 'Close Pinard, then restore again.';
        throw new PinardError('library-busy', `The library ${folder} is open.`, remedy);
      }
      await buildDatabase(join(folder, LIBRARY_FILE), async (draft) => {
        await copyChecked(resolve(backup), draft, progress);
        replaced = await setAside(folder);
      });
    });
  } catch (error) {
    throw explain(error, folder);
  }
  return { replaced };
}
