/** A trace's peaks for the tracker, once some beats are known. */
import { peaksByHeight, type Peaks } from '../kernels/peaks.ts';
import { runningMedian } from '../kernels/ranks.ts';
import { median } from '../math/statistics.ts';
import { heightsAt, type Trace } from './trace.ts';

/** A beat may be this much smaller than is usual in the trace, if its neighbours are too. */
const LEAST_HEIGHT = 0.5;
const HEIGHT_NEIGHBOURS = 6;
/** How much a beat's height varies without any noise. */
const HEIGHT_SPREAD = 0.15;
const NOISE_PEAKS_PER_S = 40;
const DEGREES_OF_FREEDOM = 8;
/** Peaks nearer than this are one, and peaks lower or less likely than these are not worth tracking. */
const CANDIDATE = { apartS: 0.012, leastHeight: 0.15, leastOdds: -3.5 };

/**
 * Evidence from each peak's height, against that of the known beats nearby and the noise there. It
 * is sharper than rank: in a clean trace a tall peak is a beat whatever the rhythm, and a small one
 * is not.
 */
export function sizedPeaks(trace: Trace, knownS: readonly number[]): Peaks {
  const heights = heightsAt(trace, knownS);
  const usual = median(heights);
  if (!(usual > 0)) return { timesS: [], evidence: [] };
  const nearby = runningMedian(heights, HEIGHT_NEIGHBOURS);
  return peaksByHeight(trace, {
    apartS: CANDIDATE.apartS,
    leastHeight: CANDIDATE.leastHeight * usual,
    leastOdds: CANDIDATE.leastOdds,
    knownS,
    heights: nearby.map((height) => Math.max(LEAST_HEIGHT * usual, height)),
    heightSpread: HEIGHT_SPREAD,
    degreesOfFreedom: DEGREES_OF_FREEDOM,
    noisePeaksPerS: NOISE_PEAKS_PER_S,
  });
}
