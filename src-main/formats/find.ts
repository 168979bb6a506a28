import { readdirSync, realpathSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { PinardError, toProblem, type Problem } from '../engine/errors.ts';
import { recordOfBeatFile } from './beats/names.ts';
import type { Kind } from './detect.ts';
import { FORMATS, OWN_EXTENSIONS } from './formats.ts';
import { kindOf, mainFileOf, partsOfHeader } from './identify.ts';
import { diskStorage, extensionOf, Folder } from './io/folder.ts';
import { locate, statIfThere } from './io/locate.ts';
import { sniffText } from './io/text.ts';
import { withWorkspace, type Workspace } from './io/workspace.ts';
import { noSamples, quoted, readFailure, unsupported } from './problems.ts';

export interface Found {
  /** One address for each record, as `openRecording` takes it: `study.zip/day1/r01.edf`. */
  recordings: string[];
  /** What could not be looked into, and folders or archives that hold no recording. */
  problems: { path: string; problem: Problem }[];
}

/** A file so named is listed even when it is damaged, so that opening it says what is wrong. */
const RECORDING_EXTENSIONS = [...OWN_EXTENSIONS, 'dat', 'zip'];

/** Hidden files, what macOS adds to an archive, and Excel's lock files. */
const isClutter = (name: string): boolean => /^(\.|~\$|__MACOSX$)/.test(name);

/** `r2` before `r10`, and the same on every system and in every locale. */
function inOrder(names: Iterable<string>): string[] {
  const key = (name: string): string =>
    `${name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, '0'))}\0${name}`;
  const keyed = Array.from(names, (name) => [key(name), name]);
  return keyed.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, name]) => name);
}

/**
 * The recordings among files, folders (with those below them) and zip archives, in the order
 * given. A file that is named outright is always listed, unless its record already is.
 */
export async function findRecordings(paths: readonly string[]): Promise<Found> {
  const search = new Search();
  for (const path of paths) await search.guarded(path, () => search.addNamed(path));
  return { recordings: [...search.byMainFile.values()], problems: search.problems };
}

class Search {
  readonly byMainFile = new Map<string, string>();
  readonly problems: Found['problems'] = [];
  #visited = new Set<string>();
  /** Files that belong to a header beside them or above them. */
  readonly #parts = new Set<string>();
  #sightings = 0;

  async guarded(path: string, work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof PinardError)) throw error;
      this.#report(path, error);
    }
  }

  async addNamed(path: string): Promise<void> {
    const before = this.#sightings;
    this.#visited = new Set();
    if (statIfThere(path)?.isDirectory()) await this.#addTree(path);
    else {
      await withWorkspace(async (workspace) => {
        const { folder, name } = await locate(path, workspace);
        const kind = await kindOf(folder, name);
        if (kind === 'zip') return this.#addZip(folder, name, workspace);
        this.#add(folder.address(await mainFileOf(folder, name, kind)), path);
      });
    }
    if (this.#sightings === before) throw noSamples(path, 'holds no recording');
  }

  #report(path: string, error: PinardError): void {
    this.#sightings++;
    this.problems.push({ path, problem: toProblem(error) });
  }

  #add(mainFile: string, address = mainFile): void {
    this.#sightings++;
    const key = resolve(mainFile);
    if (!this.byMainFile.has(key) || key === resolve(address)) this.byMainFile.set(key, address);
  }

  async #addTree(path: string): Promise<void> {
    let names: string[];
    try {
      // Links may lead in a circle.
      const real = realpathSync(path);
      if (this.#visited.has(real)) return;
      this.#visited.add(real);
      names = readdirSync(path);
    } catch (error) {
      throw readFailure(path, error);
    }
    await withWorkspace((workspace) =>
      this.#addFolder(new Folder(diskStorage(path), workspace), workspace),
    );
    for (const name of inOrder(names.filter((name) => !isClutter(name)))) {
      const below = join(path, name);
      await this.guarded(
        below,
        async () => statIfThere(below)?.isDirectory() && this.#addTree(below),
      );
    }
  }

  async #addFolder(folder: Folder, workspace: Workspace): Promise<void> {
    const kinds = new Map<string, Kind>();
    for (const name of inOrder(folder.names)) {
      if (isClutter(name) || recordOfBeatFile(name)) continue;
      // A file that cannot be read is judged by its name, like one that is not understood.
      const kind = await kindOf(folder, name).catch((): Kind => 'binary');
      kinds.set(name, kind);
      for (const part of await partsOfHeader(folder, name, kind))
        this.#parts.add(folder.address(part));
    }
    for (const [name, kind] of kinds) {
      const address = folder.address(name);
      if (this.#parts.has(address)) continue;
      await this.guarded(address, async () => {
        if (kind === 'zip') {
          if (RECORDING_EXTENSIONS.includes(extensionOf(name)))
            await this.#addZip(folder, name, workspace);
        } else if (await isRecording(folder, name, kind)) this.#add(address);
      });
    }
  }

  async #addZip(folder: Folder, name: string, workspace: Workspace): Promise<void> {
    const { Archive } = await import('./io/zip.ts');
    const address = folder.address(name);
    const archive = await Archive.open(await folder.open(name));
    if (archive.isWorkbook) return this.#add(address);
    if (archive.entries.has('mimetype') || archive.entries.has('[Content_Types].xml')) {
      throw unsupported(name, 'is an office document, but not xlsx', 'Save it as xlsx or CSV.');
    }
    if (!statIfThere(address)) {
      throw unsupported(address, 'is an archive inside an archive', 'Unpack the outer one first.');
    }
    if (archive.escaping.length > 0) {
      const what = `has entries that lead outside it, such as ${quoted(archive.escaping[0])}`;
      this.#report(address, unsupported(name, what, 'Those were skipped: pack them again.'));
    }
    const folders = new Set(Array.from(archive.entries.keys(), (path) => posix.dirname(path)));
    for (const path of inOrder(folders)) {
      if (path !== '.' && path.split('/').some(isClutter)) continue;
      await this.#addFolder(
        new Folder(archive.storage(address, path, workspace), workspace),
        workspace,
      );
    }
  }
}

async function isRecording(folder: Folder, name: string, kind: Kind): Promise<boolean> {
  const named = RECORDING_EXTENSIONS.includes(extensionOf(name));
  if (kind === 'edf' || kind === 'bdf') return !holdsOnlyAnnotations(await folder.head(name));
  // PhysioNet's description of a .mat file, whose rows of gains pass for a table.
  if (extensionOf(name) === 'info' && (await mainFileOf(folder, name, kind)) !== name) return false;
  if (kind === 'binary' && extensionOf(name) === 'dat') {
    // The header's own entry will say what is wrong with it.
    return !folder.find(name.replace(/\.dat/i, '.hea'));
  }
  if (kind !== 'text') return named || FORMATS.some(({ id }) => id === kind);
  const lines = (sniffText(await folder.head(name)) ?? '')
    .split(/[\r\n]+/)
    .filter((line) => line.trim());
  if (looksLikeBeats(lines)) return false;
  const numeric = lines.filter(
    (line) => /^[\s"']*[-+−]?\.?\d/.test(line) && !/[a-z]{4}/i.test(line),
  );
  return named || (numeric.length >= 10 && numeric.length > lines.length / 2);
}

function holdsOnlyAnnotations(head: Buffer): boolean {
  return /^ *1 *[EB]DF Annotations/.test(head.toString('latin1', 252, 272));
}

/** One column that only rises, or a table with Pinard's own `heart` column. */
function looksLikeBeats([first = '', ...lines]: string[]): boolean {
  if (/(^|[,;\t"])heart($|[,;\t"])/.test(first)) return true;
  // The last line may be cut off.
  const values = lines.slice(0, -1).map(Number);
  return values.length > 1 && values.every((value, i) => i === 0 || value > values[i - 1]);
}
