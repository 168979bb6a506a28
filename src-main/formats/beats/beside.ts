import { PinardError } from '../../engine/errors.ts';
import { detect } from '../detect.ts';
import { EXTENSIONS } from '../formats.ts';
import { extensionOf, foldName, stemOf, type Folder } from '../io/folder.ts';
import { counted } from '../problems.ts';
import { readMarks, type Marks } from './marks.ts';
import { recordOfBeatFile } from './names.ts';

/** Of recordings with one stem, `r.fqrs` is that of `r.hea`, and `r.fqrs.csv` that of `r.csv`. */
function rivalOwner(folder: Folder, beatFile: string, name: string): string | undefined {
  const extension = extensionOf(beatFile);
  const form = { csv: 'csv', tsv: 'tsv', txt: 'csv' }[extension] ?? 'hea';
  const owner = folder.find(`${recordOfBeatFile(beatFile)}.${form}`);
  return owner && foldName(owner) !== foldName(name) ? owner : undefined;
}

interface Recording {
  rateHz: number;
  durationS: number;
  hasBeats: boolean;
  /** The files that hold its samples. */
  parts: string[];
}

/** A month of beats. Anything larger is not worth a look. */
const MOST_ANNOTATOR_BYTES = 2 ** 24;

/**
 * An annotator can have any name, such as `.ecg`, and so can other files. It counts only if it is
 * WFDB annotations from end to end, with most of its beats inside the recording.
 */
async function readOtherAnnotator(
  folder: Folder,
  name: string,
  { rateHz, durationS }: Recording,
): Promise<Marks | undefined> {
  try {
    const file = await folder.open(name, true);
    const isEnded = file.read(Math.max(0, file.size - 2), 2).every((byte) => byte === 0);
    const isLikely =
      isEnded || (extensionOf(name) === 'ecg' && detect(file.read(0, 4096)) === 'binary');
    if (file.size > MOST_ANNOTATOR_BYTES || !isLikely) return undefined;
    const marks = await readMarks(file, async () => rateHz, []);
    const timesS = marks.beatLists.flatMap((list) => list.timesS);
    const inside = timesS.filter((timeS) => timeS >= 0 && timeS <= durationS);
    return inside.length > timesS.length / 2 ? marks : undefined;
  } catch (error) {
    if (!(error instanceof PinardError) || error.code === 'cancelled') throw error;
    return undefined;
  }
}

/** The header of a simulation's true beats as CSV, also after a spreadsheet has saved them again. */
const SIMULATED_BEATS = /^\W*time_s\W+heart\W+simulated\b/;

/** Reads the beat files named after a recording. One that is unreadable costs only a warning. */
export async function readMarksBeside(
  folder: Folder,
  name: string,
  recording: Recording,
  warnings: string[],
): Promise<Marks & { files: string[]; simulated: boolean }> {
  const { rateHz, durationS, hasBeats, parts } = recording;
  const own = [foldName(name), foldName(stemOf(name))];
  const files: string[] = [];
  const found: Marks[] = [];
  let simulated = false;
  const named = [...folder.names].filter((other) => {
    const record = recordOfBeatFile(other);
    return (
      other !== name &&
      !parts.includes(other) &&
      record !== undefined &&
      own.includes(foldName(record))
    );
  });
  const ours = named.filter((other) => !rivalOwner(folder, other, name));
  for (const other of hasBeats || ours.length > 0 ? ours : named) {
    const rival = rivalOwner(folder, other, name);
    if (rival) warnings.push(`The beats of ${other} were taken, but may belong only to ${rival}.`);
    try {
      found.push(await readMarks(await folder.open(other), async () => rateHz, warnings));
      files.push(other);
      simulated ||= !rival && SIMULATED_BEATS.test((await folder.head(other)).toString());
    } catch (error) {
      if (!(error instanceof PinardError) || error.code === 'cancelled') throw error;
      warnings.push(`Skipped the beats beside the recording. ${error.reason}`);
    }
  }
  for (const other of folder.names) {
    const isUnknown = !EXTENSIONS.includes(extensionOf(other)) && !recordOfBeatFile(other);
    if (!isUnknown || other === name || parts.includes(other)) continue;
    if (!own.includes(foldName(stemOf(other))) || foldName(other) === own[1]) continue;
    const marks = await readOtherAnnotator(folder, other, recording);
    if (!marks) continue;
    found.push(marks);
    files.push(other);
  }
  const beatLists = found.flatMap((marks) => marks.beatLists);
  for (const list of beatLists) {
    const inside = list.timesS.filter((timeS) => timeS >= 0 && timeS <= durationS);
    const outside = list.timesS.length - inside.length;
    if (outside > 0) {
      warnings.push(`Skipped ${counted(outside, 'beat')} of ${list.name} outside the recording.`);
    }
    list.timesS = inside;
  }
  return {
    files,
    simulated,
    beatLists: beatLists.filter((list) => list.timesS.length > 0),
    annotations: found.flatMap((marks) => marks.annotations),
  };
}
