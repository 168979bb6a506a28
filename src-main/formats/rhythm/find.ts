/** The files of beats that a search for recordings passes over. */
import { readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { PinardError } from '../../engine/errors.ts';
import { naturally } from '../../engine/natural-order.ts';
import { recordOfBeatFile } from '../beats/names.ts';
import { findRecordings, type Found } from '../find.ts';
import { extensionOf, foldName, stemOf } from '../io/folder.ts';
import { statIfThere } from '../io/locate.ts';
import { isAnnotator } from './annotations.ts';
import { BEATS_FORMAT } from './beat-recording.ts';
import { openRhythm } from './open.ts';

const LIST_EXTENSIONS = ['csv', 'tsv', 'txt', 'rr', 'rri', 'ibi'];

/** Links to folders are not followed. A folder that cannot be read is reported by the search. */
function filesBelow(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !/^(\.|~\$|__MACOSX$)/.test(name))
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        return entry.isDirectory() ? filesBelow(path) : [path];
      });
  } catch {
    return [];
  }
}

/** A list that lacks its rate counts, and so does a faulty table: opening it says what is wrong. */
async function listsBeats(path: string, expected: boolean): Promise<boolean> {
  if (isAnnotator(path)) return true;
  if (!LIST_EXTENSIONS.includes(extensionOf(path))) return false;
  try {
    const file = await openRhythm(path, { expected });
    await file.close();
    return file.info.format === BEATS_FORMAT;
  } catch (error) {
    if (!(error instanceof PinardError)) throw error;
    return error.code === 'rate-needed' || (expected && extensionOf(path) !== 'txt');
  }
}

/**
 * `findRecordings`, with the lists of beats that belong to no recording. A folder of ECGs often has
 * their reference beats under other names, so beside recordings a list counts only if `expected`.
 */
export async function findRhythms(paths: readonly string[], expected = false): Promise<Found> {
  const { recordings, problems } = await findRecordings(paths);
  const recordOf = (path: string): string =>
    foldName(resolve(recordOfBeatFile(path) ?? stemOf(path)));
  const known = new Set(recordings.map((path) => resolve(path)));
  const records = new Set(recordings.flatMap((path) => [recordOf(path), foldName(resolve(path))]));
  const withRecordings = new Set([...known].map(dirname));

  const lists: string[] = [];
  const holding = new Set<string>();
  for (const folder of paths.filter((path) => !problems.some(isUnreadable(path)))) {
    if (!statIfThere(folder)?.isDirectory()) continue;
    for (const path of filesBelow(folder).sort(naturally)) {
      const whole = resolve(path);
      if (known.has(whole) || (isAnnotator(path) && records.has(recordOf(path)))) continue;
      if ((!expected && withRecordings.has(dirname(whole))) || !(await listsBeats(path, expected)))
        continue;
      known.add(whole);
      holding.add(folder);
      lists.push(path);
    }
  }
  return {
    recordings: [...recordings, ...lists],
    problems: problems.filter(({ path }) => !holding.has(path)),
  };
}

const isUnreadable =
  (path: string) =>
  (found: Found['problems'][number]): boolean =>
    found.path === path && found.problem.code === 'file-unreadable';
