/** A trace beside its noise, and how far beats stand above that. */
import type { Trace } from '../kernels/peaks.ts';
import { noiseLevels } from '../kernels/smoothing.ts';
import { median } from '../math/statistics.ts';

export type { Trace };

/** What is left of the mother's QRS complex lies this near to it. */
const RESIDUE_REACH_S = 0.08;
/** A blanked stretch is not a quiet one: noise never counts as less than this share of the usual. */
const NOISE_FLOOR = 0.4;
const NOISE_REACH_S = 0.3;
/** For Gaussian noise alone it would be 1.25, but the beats add to the mean size. */
const SIZE_TO_DEVIATION = 1.1;

/** Noise is measured by the mean size of the samples, which narrow beats barely raise. */
export function measureTrace(
  samples: Float32Array,
  rateHz: number,
  maternalS: readonly number[],
): Trace {
  const noise = noiseLevels(samples, {
    reach: Math.round(NOISE_REACH_S * rateHz),
    floorShare: NOISE_FLOOR,
    centres: maternalS.map((timeS) => Math.round(timeS * rateHz)),
    centreReach: Math.round(RESIDUE_REACH_S * rateHz),
    scale: SIZE_TO_DEVIATION,
  });
  return { rateHz, samples, noise };
}

export function heightsAt({ samples, rateHz }: Trace, timesS: readonly number[]): number[] {
  return timesS.map((timeS) => {
    const index = Math.round(timeS * rateHz);
    return Math.max(samples[index - 1] ?? 0, samples[index] ?? 0, samples[index + 1] ?? 0);
  });
}

/** The median height of the beats, in units of the noise around each. */
export function contrastOf(trace: Trace, timesS: readonly number[]): number {
  const noiseAt = (timeS: number): number =>
    trace.noise[Math.round(timeS * trace.rateHz)] ?? Infinity;
  return (
    median(heightsAt(trace, timesS).map((height, beat) => height / noiseAt(timesS[beat]))) || 0
  );
}
