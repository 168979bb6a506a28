import { randomBytes } from 'node:crypto';
import { linkSync, lstatSync, mkdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { PinardError } from '../engine/errors.ts';
import { type FileContent, writeBehind } from './io/write-behind.ts';
import { quietly, systemCode, writeFailure } from './problems.ts';

export type { FileContent };

export interface WriteOptions {
  /** Without it, a file that exists is the error `file-exists` and nothing is written. */
  overwrite?: boolean;
}

export interface Batch {
  readonly overwrite: boolean;
  /** Await each call. Missing folders are made. */
  add(path: string, content: FileContent): Promise<void>;
}

interface Staged {
  path: string;
  temporary: string;
  onDisk: Promise<void>;
}

/** Files still on their way to the disk while the next is made. */
const MOST_OPEN_FILES = 16;

/**
 * Writes several files, all of them or none: each goes to a hidden name in its folder, and they
 * take their own names only once `fill` has finished. Gives their paths.
 */
export async function writeFiles(
  { overwrite = false }: WriteOptions,
  fill: (batch: Batch) => Promise<unknown>,
): Promise<string[]> {
  const staged: Staged[] = [];
  const targets = new Set<string>();
  const undo: (() => void)[] = [];
  const add: Batch['add'] = async (path, content) => {
    if (targets.has(resolve(path))) {
      const reason = `Two of the files to be written are both named ${path}.`;
      throw new PinardError('file-exists', reason, 'Write them separately, to different folders.');
    }
    targets.add(resolve(path));
    checkTarget(path, overwrite);
    makeFolder(path, undo);
    const temporary = hiddenNameBeside(path);
    undo.push(() => rmSync(temporary, { force: true }));
    await staged.at(-MOST_OPEN_FILES)?.onDisk;
    const { onDisk } = await writeBehind(temporary, content, (error) => writeFailure(path, error));
    staged.push({ path, temporary, onDisk });
  };
  try {
    await fill({ overwrite, add });
    for (const file of staged) await file.onDisk;
    const leftovers = staged.flatMap((file) => putInPlace(file, overwrite, undo));
    for (const path of leftovers) quietly(() => rmSync(path, { force: true }));
    return staged.map((file) => file.path);
  } catch (error) {
    await Promise.allSettled(staged.map((file) => file.onDisk));
    for (const step of undo.reverse()) quietly(step);
    throw error;
  }
}

export async function writeWholeFile(
  path: string,
  content: FileContent,
  options: WriteOptions = {},
): Promise<void> {
  await writeFiles(options, (batch) => batch.add(path, content));
}

const hiddenNameBeside = (path: string): string =>
  join(dirname(path), `.pinard-${randomBytes(8).toString('hex')}.tmp`);

function writing<T>(path: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw writeFailure(path, error);
  }
}

const alreadyThere = (path: string): PinardError =>
  new PinardError(
    'file-exists',
    `${path} already exists.`,
    'Choose another name, or ask to overwrite it.',
  );

/** Says whether there is a file to replace. */
function checkTarget(path: string, overwrite: boolean): boolean {
  const stats = writing(path, () => lstatSync(path, { throwIfNoEntry: false }));
  if (stats && !stats.isFile() && !stats.isSymbolicLink()) {
    const reason = `${path} cannot be written: it is a ${stats.isDirectory() ? 'folder' : 'device'}.`;
    throw new PinardError('write-failed', reason, 'Choose another name.');
  }
  if (stats && !overwrite) throw alreadyThere(path);
  return stats !== undefined;
}

function makeFolder(path: string, undo: (() => void)[]): void {
  const folder = resolve(dirname(path));
  const highest = writing(path, () => mkdirSync(folder, { recursive: true }));
  if (highest === undefined) return;
  undo.push(() => {
    for (let made = folder; made.length >= highest.length; made = dirname(made)) rmdirSync(made);
  });
}

/** Gives the names that can go once the whole batch is in place. */
function putInPlace(
  { path, temporary }: Staged,
  overwrite: boolean,
  undo: (() => void)[],
): string[] {
  if (checkTarget(path, overwrite)) {
    const backup = hiddenNameBeside(path);
    // With a second link, the name is never without a whole file.
    if (!tryLink(path, backup)) writing(path, () => renameSync(path, backup));
    undo.push(() => {
      renameSync(backup, path);
      rmSync(backup, { force: true });
    });
    writing(path, () => renameSync(temporary, path));
    return [backup];
  }
  // Unlike a rename, a link fails if another program has just taken the name.
  if (!tryLink(temporary, path)) writing(path, () => renameSync(temporary, path));
  undo.push(() => rmSync(path));
  return [temporary];
}

/** False on a disk without hard links, such as most memory sticks. */
function tryLink(existing: string, name: string): boolean {
  try {
    linkSync(existing, name);
    return true;
  } catch (error) {
    if (systemCode(error) === 'EEXIST') throw alreadyThere(name);
    return false;
  }
}
