import { PinardError } from '../errors.ts';
import type { Span } from '../signal/signal.ts';
import type { Score } from './results.ts';

export const DEFAULT_TOLERANCE_S = 0.05;

/** Beats further apart than this (30 bpm) have a gap between them, not a rate. */
export const LONGEST_INTERVAL_S = 2;

/** Keeps a beat at exactly the tolerance from being lost to rounding. */
const ROUNDING_S = 1e-9;

export interface ScoreOptions {
  toleranceS?: number;
  /** Scores only this stretch. A pair that straddles its edge still counts as a match. */
  span?: Span;
}

/**
 * Pairs two ascending lists one to one, as `[reference index, test index]`. Taking the earliest
 * possible pair each time gives the most pairs; a nearer partner is preferred when it costs none.
 */
export function matchBeats(
  referenceS: readonly number[],
  testS: readonly number[],
  toleranceS: number = DEFAULT_TOLERANCE_S,
): [number, number][] {
  const reach = toleranceS + ROUNDING_S;
  const distance = (r: number, t: number): number =>
    r < referenceS.length && t < testS.length ? Math.abs(testS[t] - referenceS[r]) : Infinity;
  const outOfReach = (laterS: number | undefined, timeS: number): boolean =>
    laterS === undefined || laterS - timeS > reach;
  const pairs: [number, number][] = [];
  let r = 0;
  let t = 0;
  while (r < referenceS.length && t < testS.length) {
    const here = distance(r, t);
    if (here > reach) {
      if (testS[t] < referenceS[r]) t++;
      else r++;
    } else if (distance(r, t + 1) < here && outOfReach(referenceS[r + 1], testS[t + 1])) t++;
    else if (distance(r + 1, t) < here && outOfReach(testS[t + 1], referenceS[r + 1])) r++;
    else pairs.push([r++, t++]);
  }
  return pairs;
}

function ascending(timesS: readonly number[]): readonly number[] {
  const sorted = timesS.every((timeS, i) => i === 0 || timesS[i - 1] <= timeS);
  return sorted ? timesS : [...timesS].sort((a, b) => a - b);
}

/** Each list holds its rate from one beat to the next; the difference is averaged over time. */
function heartRateErrorBpm(firstS: readonly number[], secondS: readonly number[]): number | null {
  let sum = 0;
  let coveredS = 0;
  let a = 1;
  let b = 1;
  while (a < firstS.length && b < secondS.length) {
    const firstIntervalS = firstS[a] - firstS[a - 1];
    const secondIntervalS = secondS[b] - secondS[b - 1];
    const sharedS = Math.min(firstS[a], secondS[b]) - Math.max(firstS[a - 1], secondS[b - 1]);
    if (sharedS > 0 && Math.max(firstIntervalS, secondIntervalS) <= LONGEST_INTERVAL_S) {
      sum += sharedS * Math.abs(60 / firstIntervalS - 60 / secondIntervalS);
      coveredS += sharedS;
    }
    if (firstS[a] < secondS[b]) a++;
    else b++;
  }
  return coveredS > 0 ? sum / coveredS : null;
}

/** Scores beats against a reference, in time proportional to their number. */
export function scoreBeats(
  referenceS: readonly number[],
  testS: readonly number[],
  { toleranceS = DEFAULT_TOLERANCE_S, span }: ScoreOptions = {},
): Score {
  if (!(toleranceS > 0 && Number.isFinite(toleranceS))) {
    const reason = `${toleranceS} s is not a valid tolerance.`;
    throw new PinardError('bad-parameter', reason, 'Give a time above zero.');
  }
  const inside = (timeS: number): boolean => !span || (timeS >= span.fromS && timeS < span.toS);
  const reference = ascending(referenceS);
  const test = ascending(testS);
  let falseNegatives = reference.filter(inside).length;
  let falsePositives = test.filter(inside).length;
  const offsetsMs: number[] = [];
  for (const [r, t] of matchBeats(reference, test, toleranceS)) {
    if (inside(reference[r])) falseNegatives--;
    if (inside(test[t])) falsePositives--;
    if (inside(reference[r]) || inside(test[t])) offsetsMs.push(1000 * (test[t] - reference[r]));
  }
  const hits = offsetsMs.length;
  const ratio = (part: number, whole: number): number | null => (whole > 0 ? part / whole : null);
  const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);
  return {
    toleranceS,
    truePositives: hits,
    falsePositives,
    falseNegatives,
    sensitivity: ratio(hits, hits + falseNegatives),
    precision: ratio(hits, hits + falsePositives),
    f1: ratio(2 * hits, 2 * hits + falsePositives + falseNegatives) ?? 1,
    timingErrorMs: ratio(total(offsetsMs.map(Math.abs)), hits),
    timingBiasMs: ratio(total(offsetsMs), hits),
    heartRateErrorBpm: heartRateErrorBpm(reference.filter(inside), test.filter(inside)),
  };
}
