import type { Progress } from '../../engine/progress.ts';
import type { BeatList, ChannelRole, RecordingSource } from '../../engine/recording.ts';
import { guessRoles } from '../extraction/roles.ts';
import type { Selection } from '../extraction/selection.ts';
import { excerpt } from './excerpt.ts';
import { withRecording } from './open-file.ts';

export interface FileDescription {
  file: string;
  format: string;
  durationS: number;
  warnings: string[];
  channels: {
    name: string;
    unit: string;
    rateHz: number;
    samples: number;
    missing: number;
    role: ChannelRole;
  }[];
  beatLists: { name: string; heart: BeatList['heart']; beats: number }[];
  annotations: number;
  gaps: number;
}

const SAMPLES_PER_READ = 2 ** 21;

async function countMissing(source: RecordingSource, progress?: Progress): Promise<number[]> {
  const { channels, durationS } = source.info;
  const indices = channels.map((_, index) => index);
  const stepS = SAMPLES_PER_READ / channels.reduce((sum, { rateHz }) => sum + rateHz, 0);
  const missing = indices.map(() => 0);
  for (let step = 0; step * stepS <= durationS; step++) {
    progress?.((step * stepS) / durationS);
    const block = await source.read(indices, { fromS: step * stepS, toS: (step + 1) * stepS });
    block.forEach((samples, i) => {
      if (!samples.includes(NaN)) return;
      let count = 0;
      for (let n = 0; n < samples.length; n++) if (Number.isNaN(samples[n])) count++;
      missing[i] += count;
    });
  }
  return missing;
}

export function describeFile(
  file: string,
  options: { rateHz?: number; selection: Selection; progress?: Progress },
): Promise<FileDescription> {
  return withRecording(file, options, async (recording) => {
    const part = excerpt(recording, options.selection);
    const { format, durationS, warnings, channels, beatLists, annotations, gaps } = part.info;
    const missing = await countMissing(part, options.progress);
    const roles = guessRoles(channels);
    return {
      file,
      format,
      durationS,
      warnings,
      channels: channels.map(({ name, unit, rateHz, sampleCount }, i) => ({
        name,
        unit,
        rateHz,
        samples: sampleCount,
        missing: missing[i],
        role: roles[i],
      })),
      beatLists: beatLists.map(({ name, heart, timesS }) => ({
        name,
        heart,
        beats: timesS.length,
      })),
      annotations: annotations.length,
      gaps: gaps.length,
    };
  });
}
