/**
 * A heart's rhythm over a whole recording, from its beats or from a monitor's trace. The baseline
 * and events are found once, here, so that any stretch is measured against the same ones.
 */
import { TRUSTED_CONFIDENCE, type Beats } from '../fetal/extraction.ts';
import { runningMedian } from '../kernels/ranks.ts';
import {
  bpmOf,
  ectopicTimesS,
  gapFinder,
  normalIntervals,
  sampleRate,
  SERIES_HZ,
  trustedIntervals,
  type Interval,
} from '../measures/intervals.ts';
import type { Span } from '../signal/signal.ts';
import { findCourse, type Course } from './course/course.ts';
import type { RateSeries } from './results.ts';

export interface RhythmOptions {
  span: Span;
  /** Where there is no signal, or none to be believed. Every measure leaves these out. */
  gaps?: readonly Span[];
  /** Before 32 weeks, smaller and shorter accelerations count. */
  gestationalAgeWeeks?: number | null;
}

export interface RhythmBeats {
  timesS: readonly number[];
  trustedTimesS: readonly number[];
  /** Null when the beats are not labelled. */
  ectopicTimesS: readonly number[] | null;
  /** Between neighbouring trusted beats. */
  intervals: Interval[];
  /** Those without ectopic beats, pauses and missed beats. */
  normal: Interval[];
}

/** What was observed, before any baseline is sought. */
export interface ObservedRate {
  span: Span;
  gaps: readonly Span[];
  /** The time of the first sample of both series, which are at 4 Hz and NaN without a rate. */
  startS: number;
  shownBpm: Float64Array;
  /** Without ectopic beats and spikes. */
  bpm: Float32Array;
  /** Null for a monitor's trace. */
  beats: RhythmBeats | null;
  /** The rate at which a trace was sampled. Null for beats. */
  traceHz: number | null;
}

export type Rhythm = ObservedRate & Course;

/** A monitor writes 0 for lost signal. Nor is a value outside these a heart rate. */
const LOWEST_TRACE_BPM = 30;
const HIGHEST_TRACE_BPM = 300;

/** A spike is this far from the median of the samples within this time. */
const SPIKE_DEPARTURE = 0.2;
const SPIKE_REACH_S = 2;

/** A lone interval is this much longer, or shorter, than both its neighbours. */
const LONE_DEPARTURE = 0.08;

/** On the recording's own quarter seconds, so that the series of any two runs line up. */
const onSeriesGrid = ({ fromS, toS }: Span): Span => ({
  fromS: Math.ceil(fromS * SERIES_HZ) / SERIES_HZ,
  toS,
});

function outside(gaps: readonly Span[], timesS: readonly number[]): number[] {
  const touchesGap = gapFinder(gaps);
  return timesS.filter((timeS) => !touchesGap({ fromS: timeS, toS: timeS }));
}

/** A slightly misplaced beat leaves normal intervals, but must neither top an event nor end it. */
function steadiedBpm(normal: Interval[]): number[] {
  const bpm = normal.map(bpmOf);
  return runningMedian(bpm, 1).map((usual, i) =>
    Math.abs(usual / bpm[i] - 1) > LONE_DEPARTURE ? usual : bpm[i],
  );
}

function observeBeats(beats: Beats, span: Span, gaps: readonly Span[]): ObservedRate {
  const intervals = trustedIntervals(beats, span, gaps);
  const normal = normalIntervals(intervals, beats);
  const grid = onSeriesGrid(span);
  const ectopicS = ectopicTimesS(beats);
  const trustedTimesS = beats.timesS.filter((_, i) => beats.confidence[i] >= TRUSTED_CONFIDENCE);
  return {
    span,
    gaps,
    startS: grid.fromS,
    bpm: Float32Array.from(sampleRate(normal, grid, steadiedBpm(normal))),
    shownBpm: sampleRate(intervals, grid),
    beats: {
      timesS: outside(gaps, beats.timesS),
      trustedTimesS: outside(gaps, trustedTimesS),
      ectopicTimesS: ectopicS && outside(gaps, ectopicS),
      intervals,
      normal,
    },
    traceHz: null,
  };
}

/** A monitor's brief halving or doubling is left out, by the rule for normal intervals. */
function withoutSpikes(bpm: Float64Array): Float32Array {
  const present = Array.from(bpm).filter(Number.isFinite);
  const usual = runningMedian(present, SPIKE_REACH_S * SERIES_HZ);
  let next = 0;
  return Float32Array.from(bpm, (value) =>
    Number.isNaN(value) || Math.abs(usual[next++] / value - 1) > SPIKE_DEPARTURE ? NaN : value,
  );
}

/** Each of the trace's values holds until the next. */
function observeTrace(trace: RateSeries, span: Span, gaps: readonly Span[]): ObservedRate {
  const grid = onSeriesGrid(span);
  const touchesGap = gapFinder(gaps);
  const shownBpm = sampleRate([], grid).map((_, i) => {
    const fromS = grid.fromS + i / SERIES_HZ;
    const bpm = trace.bpm[Math.floor((fromS - trace.startS) * trace.rateHz + 1e-6)] ?? NaN;
    const isRate = bpm >= LOWEST_TRACE_BPM && bpm <= HIGHEST_TRACE_BPM;
    return isRate && !touchesGap({ fromS, toS: fromS + 1 / SERIES_HZ }) ? bpm : NaN;
  });
  return {
    span,
    gaps,
    startS: grid.fromS,
    bpm: withoutSpikes(shownBpm),
    shownBpm,
    beats: null,
    traceHz: trace.rateHz,
  };
}

export function observeRate(heart: Beats | RateSeries, options: RhythmOptions): ObservedRate {
  const { span, gaps = [] } = options;
  return 'timesS' in heart ? observeBeats(heart, span, gaps) : observeTrace(heart, span, gaps);
}

export function findRhythm(heart: Beats | RateSeries, options: RhythmOptions): Rhythm {
  const observed = observeRate(heart, options);
  const { bpm, startS, gaps } = observed;
  return { ...observed, ...findCourse(bpm, startS, gaps, options.gestationalAgeWeeks) };
}
