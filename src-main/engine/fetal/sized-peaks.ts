/** A trace's peaks for the tracker, once some beats are known. */
import { median } from '../math/statistics.ts';
import { nearestBeat } from './beat-train.ts';
import { localMaxima, runningMedian } from './envelope.ts';
import { heightsAt, timeOf, type Trace } from './trace.ts';
import type { Peaks } from './tracker.ts';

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
