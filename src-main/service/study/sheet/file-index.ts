/** Finds the file that a cell names: in any case, with or without its extension and folders. */
import { groupBy } from '../../../engine/group-by.ts';
import { stemOf } from '../../../formats/io/folder.ts';
import type { RecordingOrigin } from '../../../store/study-recordings.ts';

export const keyOf = (text: string): string => text.normalize('NFKC').trim().toLowerCase();

/** A spreadsheet turns `007` into `7`. */
export const withoutZeros = (key: string): string => key.replace(/^0+(?=\d+$)/, '');

const partsOf = (path: string): string[] =>
  keyOf(path)
    .split(/[\\/]+/)
    .filter(Boolean);

/** Those that pass, unless none does. */
function narrow<T>(items: T[], passes: (item: T) => boolean): T[] {
  const passed = items.filter(passes);
  return passed.length > 0 ? passed : items;
}

/** Only letters, or a name such as `P01.2` would lose its end. */
const withoutExtension = (name: string): string =>
  /\.[a-z][a-z\d]{0,7}$/.test(name) ? stemOf(name) : name;

export class FileIndex {
  /** From the surest way to name a file to the loosest. */
  private readonly tables: Map<string, RecordingOrigin[]>[];

  constructor(files: RecordingOrigin[]) {
    const ways: ((file: RecordingOrigin) => string)[] = [
      (file) => keyOf(file.sourceName),
      (file) => keyOf(stemOf(file.sourceName)),
      (file) => keyOf(file.name),
      (file) => withoutZeros(keyOf(stemOf(file.sourceName))),
    ];
    this.tables = ways.map((way) => groupBy(files, way));
  }

  private named(name: string): RecordingOrigin[] {
    for (const key of [name, withoutExtension(name), withoutZeros(withoutExtension(name))]) {
      const table = this.tables.find((each) => each.has(key));
      if (table) return table.get(key)!;
    }
    return [];
  }

  has(cell: string): boolean {
    return this.named(partsOf(cell).at(-1) ?? '').length > 0;
  }

  /** Of several with the name, those in the cell's folders, and then those of the participant. */
  find(cell: string, participant: string | null): RecordingOrigin[] {
    const folders = partsOf(cell);
    let found = this.named(folders.pop() ?? '');
    if (found.length < 2) return found;
    folders.reverse().forEach((folder, depth) => {
      found = narrow(found, (file) => partsOf(file.sourceFolder).at(-1 - depth) === folder);
    });
    if (participant === null) return found;
    const code = keyOf(participant);
    found = narrow(found, (file) => partsOf(file.sourceFolder).includes(code));
    return narrow(found, (file) => keyOf(file.participantCode) === code);
  }
}

/** Each file's name, with as many of its folders as tell it from the others of that name. */
export function shortNames(files: RecordingOrigin[]): Map<RecordingOrigin, string> {
  const pathsOf = (file: RecordingOrigin): string[] => {
    const parts = [...file.sourceFolder.split('/').filter(Boolean), file.sourceName];
    return parts.map((_, depth) => parts.slice(-1 - depth).join('/'));
  };
  const counts = new Map<string, number>();
  for (const path of files.flatMap(pathsOf)) counts.set(path, (counts.get(path) ?? 0) + 1);
  return new Map(
    files.map((file) => [
      file,
      pathsOf(file).find((path) => counts.get(path) === 1) ??
        `${file.sourceName} (recording ${file.id})`,
    ]),
  );
}
