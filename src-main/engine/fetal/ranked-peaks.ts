/** A trace's peaks for the tracker, when nothing is known yet of the beats. */
import { beatBefore } from './beat-train.ts';
import { localMaxima } from './envelope.ts';
import { timeOf, type Trace } from './trace.ts';
import type { Peaks } from './tracker.ts';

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
