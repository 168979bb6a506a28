import { PinardError } from '../engine/errors.ts';
import { groupBy } from '../engine/group-by.ts';
import type { Progress } from '../engine/progress.ts';
import type { BeatList, ChannelInfo, RecordingSource } from '../engine/recording.ts';
import type { Batch } from './atomic.ts';
import type { MatlabValue } from './matlab/value.ts';
import { counted } from './problems.ts';

/** What a format's writer is given. The source has no identity unless it is to be written. */
export interface Writing {
  batch: Batch;
  path: string;
  source: RecordingSource;
  variables: Record<string, MatlabValue>;
  startS: number;
  warnings: string[];
  progress: Progress;
}

export type Writer = (writing: Writing) => Promise<void>;

/** WFDB's way to say whose beats a file holds. */
export const ANNOTATORS: Record<BeatList['heart'], string> = {
  fetal: 'fqrs',
  maternal: 'mqrs',
  unknown: 'qrs',
};

const BLOCK_SAMPLES = 2 ** 18;

/**
 * The whole recording, a block of frames at a time, where a frame holds `perFrame[c]` samples of
 * channel c. A channel's array is short where the channel has ended.
 */
export async function* framesOf(
  source: RecordingSource,
  perFrame: number[],
  progress: Progress,
): AsyncGenerator<{ first: number; count: number; samples: Float32Array[] }> {
  const { channels } = source.info;
  const total = countFrames(channels, perFrame);
  const step = Math.ceil(BLOCK_SAMPLES / perFrame.reduce((sum, count) => sum + count));
  const alike = groupBy(channels.keys(), (index) => `${channels[index].rateHz} ${perFrame[index]}`);
  for (let first = 0; first < total; first += step) {
    progress(first / total, 'Writing');
    const count = Math.min(step, total - first);
    const samples: Float32Array[] = [];
    for (const group of alike.values()) {
      const frameS = perFrame[group[0]] / channels[group[0]].rateHz;
      const span = { fromS: first * frameS, toS: (first + count) * frameS };
      (await source.read(group, span)).forEach((values, at) => (samples[group[at]] = values));
    }
    yield { first, count, samples };
  }
}

export const countFrames = (channels: ChannelInfo[], perFrame: number[]): number =>
  Math.max(...channels.map((channel, index) => Math.ceil(channel.sampleCount / perFrame[index])));

/** The fewest samples of each channel that last equally long. */
export function shortestFrame({ path, source }: Writing): number[] {
  const rates = source.info.channels.map((channel) => channel.rateHz);
  const slowest = Math.min(...rates);
  const isWhole = (count: number): boolean => Math.abs(count - Math.round(count)) < 1e-8 * count;
  for (let n = 1; n <= 10_000; n++) {
    const counts = rates.map((rateHz) => (rateHz / slowest) * n);
    if (counts.every(isWhole) && Math.max(...counts) <= 1e6) return counts.map(Math.round);
  }
  throw new PinardError(
    'write-failed',
    `${path} cannot hold the rates ${[...new Set(rates)].join(', ')} Hz together.`,
    'Write it as MATLAB or CSV, or choose channels of one rate.',
  );
}

export function warnOfLostAnnotations({ source, warnings }: Writing): void {
  const count = source.info.annotations.length;
  if (count > 0) warnings.push(`This format has no place for ${counted(count, 'annotation')}.`);
}

/** Printable ASCII on one line, as the headers of EDF and WFDB must be. */
export const headerText = (text: string): string =>
  text
    .replace(/[µμ]/g, 'u')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/[^ -~]/gu, '?')
    .trim();
