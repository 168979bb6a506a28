/** A trace beside its noise, and how far beats stand above that. */
import { median } from '../math/statistics.ts';
import { decimate, movingMean, typicalLevel, vertexOffset } from './envelope.ts';

/** A trace in which beats point up, and the size of its noise at each sample. */
export interface Trace {
  rateHz: number;
  samples: Float32Array;
  noise: Float32Array;
}

/** What is left of the mother's QRS complex lies this near to it. */
const RESIDUE_REACH_S = 0.08;
/** A blanked stretch is not a quiet one: noise never counts as less than this share of the usual. */
const NOISE_FLOOR = 0.4;
const NOISE_REACH_S = 0.3;
/** For Gaussian noise alone it would be 1.25, but the beats add to the mean size. */
const SIZE_TO_DEVIATION = 1.1;

/** Raises the noise around each maternal beat by as much as it is raised on average. */
function allowForResidue(
  sizes: Float32Array,
  noise: Float32Array,
  centres: number[],
  reach: number,
): void {
  const inside = centres.filter((centre) => centre >= reach && centre + reach < noise.length);
  if (inside.length === 0) return;
  const profile = new Float32Array(2 * reach + 1);
  for (const centre of inside) {
    for (let k = 0, t = centre - reach; k < profile.length; k++, t++) {
      profile[k] += sizes[t] / noise[t] / inside.length;
    }
  }
  const factors = movingMean(profile, Math.round(reach / 6));
  for (const centre of centres) {
    for (let k = 0, t = centre - reach; k < profile.length; k++, t++) {
      if (factors[k] > 1 && t >= 0 && t < noise.length) noise[t] *= factors[k];
    }
  }
}

function sizesOf(samples: Float32Array): Float32Array {
  const sizes = new Float32Array(samples.length);
  for (let t = 0; t < sizes.length; t++) sizes[t] = Math.abs(samples[t]);
  return sizes;
}

function raiseTo(floor: number, noise: Float32Array): void {
  for (let t = 0; t < noise.length; t++) if (noise[t] < floor) noise[t] = floor;
}

function toDeviations(noise: Float32Array): void {
  for (let t = 0; t < noise.length; t++) noise[t] *= SIZE_TO_DEVIATION;
}

/** Noise is measured by the mean size of the samples, which narrow beats barely raise. */
export function measureTrace(
  samples: Float32Array,
  rateHz: number,
  maternalS: readonly number[],
): Trace {
  const sizes = sizesOf(samples);
  const reach = Math.round(NOISE_REACH_S * rateHz);
  const noise = movingMean(movingMean(sizes, reach), reach);
  const floor = NOISE_FLOOR * typicalLevel(Array.from(decimate(noise, reach))) || 1;
  raiseTo(floor, noise);
  const centres = maternalS.map((timeS) => Math.round(timeS * rateHz));
  allowForResidue(sizes, noise, centres, Math.round(RESIDUE_REACH_S * rateHz));
  toDeviations(noise);
  return { rateHz, samples, noise };
}

export const timeOf = ({ samples, rateHz }: Trace, index: number): number =>
  (index + vertexOffset(samples, index)) / rateHz;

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
