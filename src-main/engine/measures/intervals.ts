import { TRUSTED_CONFIDENCE } from '../fetal/extraction.ts';
import type { Beats } from '../fetal/extraction.ts';
import { runningMedian } from '../kernels/ranks.ts';
import type { Span } from '../signal/signal.ts';
import { LONGEST_INTERVAL_S } from './score.ts';

/** From one beat to the next. */
export type Interval = Span;

/** Two marks closer than this are on one beat. */
export const SHORTEST_INTERVAL_S = 0.1;

/** An interval this far from the median of its neighbours is not a normal one. */
const NORMAL_DEPARTURE = 0.2;
const NEIGHBOURS = 4;

export const lengthOf = ({ fromS, toS }: Span): number => toS - fromS;

export const bpmOf = (interval: Interval): number => 60 / lengthOf(interval);

/** Tells whether a span touches a gap. The spans asked about must ascend. */
export function gapFinder(gaps: readonly Span[]): (span: Span) => boolean {
  const ordered = [...gaps].sort((a, b) => a.fromS - b.fromS);
  let next = 0;
  return ({ fromS, toS }) => {
    while (next < ordered.length && ordered[next].toS <= fromS) next++;
    return next < ordered.length && ordered[next].fromS < toS;
  };
}

/** The intervals within `span` between neighbouring trusted beats, with no gap between them. */
export function trustedIntervals(beats: Beats, span: Span, gaps: readonly Span[]): Interval[] {
  const { timesS, confidence } = beats;
  const touchesGap = gapFinder(gaps);
  const intervals: Interval[] = [];
  for (let i = 1; i < timesS.length; i++) {
    const interval = { fromS: timesS[i - 1], toS: timesS[i] };
    const trusted = Math.min(confidence[i - 1], confidence[i]) >= TRUSTED_CONFIDENCE;
    const inside = interval.fromS >= span.fromS && interval.toS < span.toS;
    const plausible =
      lengthOf(interval) >= SHORTEST_INTERVAL_S && lengthOf(interval) <= LONGEST_INTERVAL_S;
    if (trusted && inside && plausible && !touchesGap(interval)) intervals.push(interval);
  }
  return intervals;
}

export const ectopicTimesS = ({ timesS, ectopic }: Beats): number[] | null =>
  ectopic ? timesS.filter((_, i) => ectopic[i]) : null;

/** Leaves out pauses, missed beats, and the intervals on both sides of an early or ectopic beat. */
export function normalIntervals(intervals: readonly Interval[], beats?: Beats): Interval[] {
  const ectopicS = new Set(beats && ectopicTimesS(beats));
  const lengthsS = intervals.map(lengthOf);
  const departures = runningMedian(lengthsS, NEIGHBOURS).map(
    (usualS, i) => lengthsS[i] / usualS - 1,
  );
  return intervals.filter((interval, i) => {
    if (ectopicS.has(interval.fromS) || ectopicS.has(interval.toS)) return false;
    const followsEarlyBeat =
      i > 0 && intervals[i - 1].toS === interval.fromS && departures[i - 1] < -NORMAL_DEPARTURE;
    return Math.abs(departures[i]) <= NORMAL_DEPARTURE && !followsEarlyBeat;
  });
}

export const SERIES_HZ = 4;

/** At each quarter second of the span, the rate of the interval it falls in, or NaN. */
export function sampleRate(
  intervals: readonly Interval[],
  span: Span,
  rates: readonly number[] = intervals.map(bpmOf),
): Float64Array {
  const indexAt = (timeS: number): number => Math.ceil((timeS - span.fromS) * SERIES_HZ - 1e-9);
  const bpm = new Float64Array(Math.max(0, indexAt(span.toS))).fill(NaN);
  intervals.forEach(({ fromS, toS }, i) => bpm.fill(rates[i], indexAt(fromS), indexAt(toS)));
  return bpm;
}
