/** A trace's peaks for the tracker, when nothing is known yet of the beats. */
import { peaksByRank, type Peaks, type Trace } from '../kernels/peaks.ts';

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

/**
 * Evidence from each peak's rank alone, so it assumes nothing of the noise. Were there no heart,
 * peaks of every rank would fall at random, or at fixed distances from the mother's beats, and the
 * likelihood ratio of any chain of them would average 1 at most.
 */
export function rankedPeaks(trace: Trace, maternalS: readonly number[], expected: Ranks[]): Peaks {
  return peaksByRank(trace, {
    apartS: LOBE_S,
    mostPerS: RANKED_PER_S,
    tallPerS: Math.max(LEAST_TALL_PER_S, expected[0].perS),
    otherS: maternalS,
    toleranceS: LOCK_TOLERANCE_S,
    density: expected.map(({ share, perS, power }) => {
      const area = (perS * Math.PI) / power / Math.sin(Math.PI / power);
      return { height: share / area, perS, power };
    }),
  });
}
