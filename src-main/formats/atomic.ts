import { randomBytes } from 'node:crypto';
import { linkSync, lstatSync, mkdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { PinardError } from '../engine/errors.ts';
import { type FileContent, writeContent } from './io/write-content.ts';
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

interface StagedFile {
  path: string;
  temporary: string;
}

/** Whole files under hidden names in their folders. Plain data, so another thread can commit it. */
export interface StagedBatch {
  overwrite: boolean;
  files: StagedFile[];
  /** The folders made for them, each after its parent. */
  folders: string[];
}

/** The disk takes several flushes in one go. */
const FLUSHED_TOGETHER = 16;

/**
 * Writes several files, all of them or none: each goes to a hidden name in its folder, and they
 * take their own names only once `fill` has finished. Gives their paths.
 */
export async function writeFiles(
  options: WriteOptions,
  fill: (batch: Batch) => Promise<unknown>,
): Promise<string[]> {
  return commitFiles(await stageFiles(options, fill));
}

/** The first half of `writeFiles`, which does not wait for the disk. */
export async function stageFiles(
  { overwrite = false }: WriteOptions,
  fill: (batch: Batch) => Promise<unknown>,
): Promise<StagedBatch> {
  const staged: StagedBatch = { overwrite, files: [], folders: [] };
  const targets = new Set<string>();
  const add: Batch['add'] = async (path, content) => {
    if (targets.has(resolve(path))) {
      const reason = `Two of the files to be written are both named ${path}.`;
      throw new PinardError('file-exists', reason, 'Write them separately, to different folders.');
    }
    targets.add(resolve(path));
    checkTarget(path, overwrite);
    staged.folders.push(...makeFolder(path));
    const temporary = hiddenNameBeside(path);
    staged.files.push({ path, temporary });
    await writeContent(temporary, content, (call) => writing(path, call));
  };
  try {
    await fill({ overwrite, add });
    return staged;
  } catch (error) {
    discard(staged);
    throw error;
  }
}

/** The second half of `writeFiles`: flushes the files and gives them their names. */
export async function commitFiles(staged: StagedBatch): Promise<string[]> {
  const { files, overwrite } = staged;
  const undo: (() => void)[] = [];
  try {
    for (let first = 0; first < files.length; first += FLUSHED_TOGETHER) {
      const flushes = files.slice(first, first + FLUSHED_TOGETHER).map(flush);
      // All must have closed their files before any is removed.
      await Promise.allSettled(flushes);
      await Promise.all(flushes);
    }
    const leftovers = files.flatMap((file) => putInPlace(file, overwrite, undo));
    for (const path of leftovers) quietly(() => rmSync(path, { force: true }));
    return files.map((file) => file.path);
  } catch (error) {
    for (const step of undo.reverse()) quietly(step);
    discard(staged);
    throw error;
  }
}

async function flush({ path, temporary }: StagedFile): Promise<void> {
  try {
    const handle = await open(temporary, 'r+');
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    throw writeFailure(path, error);
  }
}

function discard({ files, folders }: StagedBatch): void {
  for (const { temporary } of files) quietly(() => rmSync(temporary, { force: true }));
  for (const folder of [...folders].reverse()) quietly(() => rmdirSync(folder));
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

/** Gives the folders that had to be made, from the highest down. */
function makeFolder(path: string): string[] {
  const folder = resolve(dirname(path));
  const highest = writing(path, () => mkdirSync(folder, { recursive: true }));
  if (highest === undefined) return [];
  const made: string[] = [];
  for (let each = folder; each.length >= highest.length; each = dirname(each)) made.unshift(each);
  return made;
}

/** Gives the names that can go once the whole batch is in place. */
function putInPlace(
  { path, temporary }: StagedFile,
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
