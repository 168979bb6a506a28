/** Turns a trace into peaks, each with the evidence that it is a beat, for the tracker. */
import { median } from '../math/statistics.ts';
import { beatBefore, nearestBeat } from './beat-train.ts';
import {
  decimate,
  localMaxima,
  movingMean,
  runningMedian,
  typicalLevel,
  vertexOffset,
} from './envelope.ts';
import type { Peaks } from './tracker.ts';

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

/** Noise is measured by the mean size of the samples, which narrow beats barely raise. */
export function measureTrace(
  samples: Float32Array,
  rateHz: number,
  maternalS: readonly number[],
): Trace {
  const sizes = new Float32Array(samples.length);
  for (let t = 0; t < sizes.length; t++) sizes[t] = Math.abs(samples[t]);
  const reach = Math.round(NOISE_REACH_S * rateHz);
  const noise = movingMean(movingMean(sizes, reach), reach);
  const floor = NOISE_FLOOR * typicalLevel(Array.from(decimate(noise, reach))) || 1;
  for (let t = 0; t < noise.length; t++) if (noise[t] < floor) noise[t] = floor;
  const centres = maternalS.map((timeS) => Math.round(timeS * rateHz));
  allowForResidue(sizes, noise, centres, Math.round(RESIDUE_REACH_S * rateHz));
  for (let t = 0; t < noise.length; t++) noise[t] *= SIZE_TO_DEVIATION;
  return { rateHz, samples, noise };
}

const timeOf = ({ samples, rateHz }: Trace, index: number): number =>
  (index + vertexOffset(samples, index)) / rateHz;

/** Peaks nearer than this are lobes of one complex. */
const LOBE_S = 0.03;
const RANKED_PER_S = 10;

const LOCK_TOLERANCE_S = 0.012;
const LEAST_TALL_PER_S = 1.5;

/** A share of the beats is among the highest `perS` peaks per second, and tails off by `power`. */
export interface Ranks {
  share: number;
  perS: number;
  power: number;
}

/** Adds the density of one share of the beats at each rank. */
function addDensity(
  densities: Float64Array,
  ranksPerS: number[],
  { share, perS, power }: Ranks,
): void {
  const area = (perS * Math.PI) / power / Math.sin(Math.PI / power);
  for (let peak = 0; peak < ranksPerS.length; peak++) {
    densities[peak] += share / area / (1 + (ranksPerS[peak] / perS) ** power);
  }
}

/** Each time's distance from the mother's beat before it (`side` 0) or after it (1), or NaN. */
function offsetsFrom(maternalS: readonly number[], timesS: number[], side: number): Float64Array {
  const offsetsS = new Float64Array(timesS.length).fill(NaN);
  for (let peak = 0; peak < timesS.length; peak++) {
    const beat = beatBefore(maternalS, timesS[peak]) + side;
    if (beat >= 0 && beat < maternalS.length) offsetsS[peak] = timesS[peak] - maternalS[beat];
  }
  return offsetsS;
}

/** For each peak, how many other tall ones have about its offset. */
function tallNeighbours(offsetsS: Float64Array, tallPeaks: number[]): Int32Array {
  const counts = new Int32Array(offsetsS.length);
  const tallS: number[] = [];
  for (const peak of tallPeaks) {
    if (Number.isNaN(offsetsS[peak])) continue;
    tallS.push(offsetsS[peak]);
    counts[peak] = -1;
  }
  const othersS = Array.from(new Float64Array(tallS).sort());
  for (let peak = 0; peak < counts.length; peak++) {
    counts[peak] +=
      beatBefore(othersS, offsetsS[peak] + LOCK_TOLERANCE_S) -
      beatBefore(othersS, offsetsS[peak] - LOCK_TOLERANCE_S);
  }
  return counts;
}

/**
 * How many times likelier than chance a tall peak is at each time's distance from the mother's
 * beats, going by her other cycles.
 */
function lockingFactors(
  timesS: number[],
  tallPeaks: number[],
  maternalS: readonly number[],
  durationS: number,
): Float64Array {
  const factors = new Float64Array(timesS.length).fill(1);
  const expected = (2 * LOCK_TOLERANCE_S * maternalS.length * tallPeaks.length) / durationS;
  for (const side of [0, 1]) {
    const neighbours = tallNeighbours(offsetsFrom(maternalS, timesS, side), tallPeaks);
    for (let peak = 0; peak < factors.length; peak++) {
      const factor = (neighbours[peak] - Math.sqrt(expected)) / expected;
      if (factor > factors[peak]) factors[peak] = factor;
    }
  }
  return factors;
}

/** The peaks that are high enough to be ranked: when each is, and how many per second reach it. */
function rankPeaks(trace: Trace): { timesS: number[]; ranksPerS: number[] } {
  const { samples, noise, rateHz } = trace;
  const all = localMaxima(samples, Math.round(LOBE_S * rateHz));
  const heights = new Float64Array(all.length);
  for (let peak = 0; peak < all.length; peak++)
    heights[peak] = samples[all[peak]] / noise[all[peak]];
  const ascending = Array.from(heights.slice().sort());
  const durationS = samples.length / rateHz;
  const timesS: number[] = [];
  const ranksPerS: number[] = [];
  for (let peak = 0; peak < all.length; peak++) {
    const rankPerS = (all.length - beatBefore(ascending, heights[peak])) / durationS;
    if (rankPerS > RANKED_PER_S) continue;
    timesS.push(timeOf(trace, all[peak]));
    ranksPerS.push(rankPerS);
  }
  return { timesS, ranksPerS };
}

/**
 * Evidence from each peak's rank alone, so it assumes nothing of the noise. Were there no heart,
 * peaks of every rank would fall at random, or at fixed distances from the mother's beats, and the
 * likelihood ratio of any chain of them would average 1 at most.
 */
export function rankedPeaks(trace: Trace, maternalS: readonly number[], expected: Ranks[]): Peaks {
  const { timesS, ranksPerS } = rankPeaks(trace);
  const tallPerS = Math.max(LEAST_TALL_PER_S, expected[0].perS);
  const tall: number[] = [];
  for (let peak = 0; peak < timesS.length; peak++) if (ranksPerS[peak] < tallPerS) tall.push(peak);
  const locking = lockingFactors(timesS, tall, maternalS, trace.samples.length / trace.rateHz);
  const densities = new Float64Array(timesS.length);
  for (const ranks of expected) addDensity(densities, ranksPerS, ranks);
  const evidence: number[] = [];
  for (let peak = 0; peak < timesS.length; peak++)
    evidence.push(Math.log(densities[peak] / locking[peak]));
  return { timesS, evidence };
}

/** A beat may be this much smaller than is usual in the trace, if its neighbours are too. */
const LEAST_HEIGHT = 0.5;
const HEIGHT_NEIGHBOURS = 6;
/** How much a beat's height varies without any noise. */
const HEIGHT_SPREAD = 0.15;
const NOISE_PEAKS_PER_S = 40;
const DEGREES_OF_FREEDOM = 8;
/** Peaks nearer than this are one, and peaks lower or less likely than these are not worth tracking. */
const CANDIDATE = { apartS: 0.012, leastHeight: 0.15, leastOdds: -3.5 };

/** Student's log density, less a constant. Its tails forgive the odd artefact. */
const logDensity = (offset: number, scale: number): number =>
  (-(DEGREES_OF_FREEDOM + 1) / 2) * Math.log1p((offset / scale) ** 2 / DEGREES_OF_FREEDOM) -
  Math.log(scale);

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

/**
 * Evidence from each peak's height, against that of the known beats nearby and the noise there. It
 * is sharper than rank: in a clean trace a tall peak is a beat whatever the rhythm, and a small one
 * is not.
 */
export function sizedPeaks(trace: Trace, knownS: readonly number[]): Peaks {
  const { samples, noise, rateHz } = trace;
  const heights = heightsAt(trace, knownS);
  const usual = median(heights);
  const peaks: Peaks = { timesS: [], evidence: [] };
  if (!(usual > 0)) return peaks;
  const nearby = runningMedian(heights, HEIGHT_NEIGHBOURS);
  for (const index of localMaxima(
    samples,
    Math.round(CANDIDATE.apartS * rateHz),
    CANDIDATE.leastHeight * usual,
  )) {
    const timeS = timeOf(trace, index);
    const expected = Math.max(LEAST_HEIGHT * usual, nearby[nearestBeat(knownS, timeS)]);
    const height = samples[index] / expected;
    const spread = noise[index] / expected;
    const odds =
      logDensity(height - 1, Math.hypot(spread, HEIGHT_SPREAD)) - logDensity(height, spread);
    if (odds < CANDIDATE.leastOdds) continue;
    peaks.timesS.push(timeS);
    peaks.evidence.push(odds - Math.log(NOISE_PEAKS_PER_S));
  }
  return peaks;
}
