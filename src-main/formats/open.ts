import { PinardError } from '../engine/errors.ts';
import type { Progress } from '../engine/progress.ts';
import type { BeatList, ChannelInfo, RecordingSource } from '../engine/recording.ts';
import { readMarksBeside } from './beats/beside.ts';
import { FORMATS, READ_FORMATS } from './formats.ts';
import { kindOf, mainFileOf } from './identify.ts';
import { unitWarnings } from './implausible-units.ts';
import { stemOf, type Folder } from './io/folder.ts';
import { hashFiles } from './io/hash.ts';
import { locate, statIfThere, type Place } from './io/locate.ts';
import { Workspace } from './io/workspace.ts';
import { checkLimit, limitOf } from './limits.ts';
import { refuseLookalike, refuseUnread } from './lookalikes.ts';
import { ambiguous, noSamples, unsupported } from './problems.ts';
import type { Content } from './reader.ts';

export { RateNeededError, type RatelessRecording } from './problems.ts';

export interface OpenOptions {
  /** For a file that states no rate. A rate that the file states wins, with a warning. */
  rateHz?: number;
  progress?: Progress;
}

export interface RecordingFile extends RecordingSource {
  /** The files that were read: the main one, those that hold its samples, then its beat files. */
  files: string[];
  /** What the sample numbers of a beat file for this recording count. */
  annotationRateHz: number;
  /** The SHA-256, in hex, of the recording's own files when unpacked, without its beat files. */
  hash(progress?: Progress): Promise<string>;
  /** Removes any temporary file. Nothing can be read afterwards. */
  close(): Promise<void>;
}

/** Opens the recording that `path` is any file of, with the beat files named after it. */
export async function openRecording(
  path: string,
  options: OpenOptions = {},
): Promise<RecordingFile> {
  checkGivenRate(options.rateHz);
  const workspace = new Workspace(options.progress);
  try {
    const { folder, name: picked } = await locateRecording(path, workspace);
    const name = await mainFileOf(folder, picked, await kindOf(folder, picked));
    return await openMainFile(folder, name, workspace, options.rateHz);
  } catch (error) {
    workspace.close();
    throw error;
  }
}

/** A folder or an archive stands for its recording, if it holds just one. */
async function locateRecording(path: string, workspace: Workspace): Promise<Place> {
  if (!statIfThere(path)?.isDirectory()) {
    const place = await locate(path, workspace);
    if ((await kindOf(place.folder, place.name)) !== 'zip') return place;
  }
  const { findRecordings } = await import('./find.ts');
  const { recordings, problems } = await findRecordings([path]);
  if (recordings.length === 0) throw PinardError.from(problems[0].problem);
  if (recordings.length === 1) return locate(recordings[0], workspace);
  const what = `holds ${recordings.length} recordings`;
  throw ambiguous(path, what, `Name one of them, such as ${recordings[0]}.`);
}

export function checkGivenRate(rateHz: number | undefined): void {
  if (rateHz === undefined || (rateHz > 0 && rateHz <= limitOf('rateHz'))) return;
  throw new PinardError(
    'bad-parameter',
    `A sampling rate cannot be ${rateHz} Hz.`,
    `Give a rate above 0 and up to ${limitOf('rateHz')} Hz.`,
  );
}

async function openMainFile(
  folder: Folder,
  name: string,
  workspace: Workspace,
  rateHz: number | undefined,
): Promise<RecordingFile> {
  const kind = await kindOf(folder, name);
  if (kind === 'empty') throw noSamples(name, 'is empty');
  const head = await folder.head(name);
  refuseLookalike(name, head);
  if (kind === 'binary' || kind === 'text') refuseUnread(name, head, kind);
  const reader = await FORMATS.find(({ id }) => id === kind)?.reader();
  if (!reader) {
    throw unsupported(
      name,
      `is not a recording in a format that Pinard reads (${READ_FORMATS})`,
      'If it belongs to a WFDB record, put its .hea file beside it. Otherwise export it as EDF or CSV.',
    );
  }
  const file = await folder.open(name);
  const warnings: string[] = [];
  const content = await reader.read({ file, folder, workspace, rateHz, warnings });
  const { format, startTime, subject, gestationalAgeDays, gaps = [], parts = [] } = content;
  const durationS = checkContent(name, content);
  const channels = nameChannels(content.channels, warnings);
  const rates = channels.map((channel) => channel.rateHz);
  if (rateHz !== undefined && !rates.some((own) => Math.abs(own / rateHz - 1) < 1e-6)) {
    warnings.push(`The file's own rate of ${rates[0]} Hz was used, not the ${rateHz} Hz given.`);
  }
  const annotationRateHz = content.annotationRateHz ?? Math.max(...rates);
  const hasBeats = Boolean(content.beatLists?.length);
  const recording = { rateHz: annotationRateHz, durationS, hasBeats, parts };
  const beside = await readMarksBeside(folder, name, recording, warnings);
  const annotations = [...(content.annotations ?? []), ...beside.annotations];

  const info = {
    name: stemOf(name),
    format,
    durationS,
    channels,
    ...(startTime && { startTime }),
    ...(subject && { subject }),
    ...(gestationalAgeDays && { gestationalAgeDays }),
    ...((content.simulated || beside.simulated) && { simulated: true }),
    annotations: annotations.sort((a, b) => a.onsetS - b.onsetS),
    beatLists: distinctLists([...beside.beatLists, ...(content.beatLists ?? [])]),
    gaps,
    warnings,
  };
  warnings.push(...(await unitWarnings({ info, read: content.read })));
  workspace.progress(1);

  return {
    info: { ...info, warnings: [...new Set(warnings)] },
    read: content.read,
    converters: content.converters,
    files: [name, ...parts, ...beside.files].map((part) => folder.address(part)),
    annotationRateHz,
    hash: (progress) => hashFiles(folder, [name, ...parts], progress),
    close: async () => workspace.close(),
  };
}

/** Holds every format to the same limits. Gives the duration. */
function checkContent(name: string, { channels, gaps = [] }: Content): number {
  if (!channels.some((channel) => channel.sampleCount > 0)) throw noSamples(name);
  checkLimit(name, 'channels', channels.length);
  for (const { rateHz } of channels) checkLimit(name, 'rateHz', rateHz);
  const durationS = Math.max(...channels.map((channel) => channel.sampleCount / channel.rateHz));
  checkLimit(name, 'durationS', durationS);
  const gapsS = gaps.reduce((sum, gap) => sum + gap.toS - gap.fromS, 0);
  checkLimit(name, 'gapSamples', gapsS * channels.reduce((sum, { rateHz }) => sum + rateHz, 0));
  return durationS;
}

/** Channels are chosen by name, so each needs its own. */
function nameChannels(channels: ChannelInfo[], warnings: string[]): ChannelInfo[] {
  const printable = (text: string): string => text.replace(/\p{Cc}+/gu, ' ').trim();
  const taken = new Set<string>();
  return channels.map((channel, index) => {
    const stated = printable(channel.name) || `Channel ${index + 1}`;
    let name = stated;
    for (let copy = 2; taken.has(name); copy++) name = `${stated} (${copy})`;
    if (name !== stated) warnings.push('Channels that share a name were numbered.');
    taken.add(name);
    return { ...channel, name, unit: printable(channel.unit) };
  });
}

/** PhysioNet often gives the same beats inside a file and beside it, or in two forms. */
function distinctLists(lists: BeatList[]): BeatList[] {
  const same = (a: BeatList, b: BeatList): boolean =>
    a.heart === b.heart &&
    a.timesS.length === b.timesS.length &&
    a.timesS.every((timeS, i) => Math.abs(timeS - b.timesS[i]) < 1e-6);
  return lists.filter((list, index) => lists.findIndex((other) => same(list, other)) === index);
}
