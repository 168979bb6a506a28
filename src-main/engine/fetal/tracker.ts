/**
 * Finds the chain of peaks that is most likely to be a heart's. A chain's score is a log
 * likelihood ratio, in nats: the evidence of each of its peaks plus the log density of each interval
 * given the ones before. Strong peaks are therefore followed through any rhythm, weak ones only
 * where the rhythm expects them, and a chain stops where neither supports it.
 */

import { likeliestChain, nextUsual, type ChainModel, type Run } from '../kernels/chains.ts';
import type { Peaks } from '../kernels/peaks.ts';
import { clamp, median } from '../math/statistics.ts';
import { intervalsOf } from './beat-train.ts';

export interface RhythmModel {
  shortestS: number;
  /** A longer silence ends a run of beats. */
  longestS: number;
  /** The usual relative change from one interval to the next. */
  steadiness: number;
  /** Whether intervals scatter about the usual one, rather than each following the last. */
  jitters?: boolean;
  /** The share of intervals that owe nothing to the ones before: ectopic beats and pauses. */
  irregularShare: number;
  /** Added for each second that a run lasts. It makes for a first guess, never for evidence. */
  optimismPerS?: number;
}

/** 50 to 260 bpm, with room for a premature beat and a pause. */
export const FETAL_RHYTHM: RhythmModel = {
  shortestS: 0.2,
  longestS: 1.5,
  steadiness: 0.012,
  irregularShare: 0.04,
};

export const MATERNAL_RHYTHM: RhythmModel = {
  shortestS: 0.27,
  longestS: 2.2,
  steadiness: 0.035,
  irregularShare: 0.1,
};

const MEDIAN_TO_SCALE = 1.2;
const STEADINESS_RANGE = [0.007, 0.06] as const;

/** The model with the steadiness of these beats, and their way of varying. */
export function fittedTo(model: RhythmModel, timesS: readonly number[]): RhythmModel {
  const logs = intervalsOf(timesS).map(Math.log);
  if (logs.length < 5) return model;
  let usualLog = logs[0];
  const fromUsual = logs.slice(1).map((intervalLog, before) => {
    const change = Math.abs(intervalLog - usualLog);
    usualLog = nextUsual(usualLog, logs[before], intervalLog);
    return change;
  });
  const changes = [median(intervalsOf(logs).map(Math.abs)), median(fromUsual)];
  const steadiness = clamp(Math.min(...changes) * MEDIAN_TO_SCALE, ...STEADINESS_RANGE);
  return { ...model, steadiness, jitters: changes[1] < changes[0] };
}

/** The price of starting a run anywhere but at the start of the signal. */
const RESTART_NATS = 8;
const DRIFT_FACTOR = 2.5;
const SWING = 0.1;
const SKIPPED_SHARE = 0.01;
/** Bigeminy: an interval like the one before the last. */
const ALTERNATING_SHARE = 0.08;
/** After a premature beat: the pause that brings the next one back on time. */
const COMPENSATING_SHARE = 0.15;

const laplacePeak = (share: number, scale: number): number => Math.log(share / (2 * scale));

/**
 * The density of a log interval is the largest of several weighted densities, one for each way a
 * heart can go on. They overlap, so that the whole integrates to about one.
 */
export function chainModel(model: RhythmModel): ChainModel {
  const { shortestS, longestS, steadiness } = model;
  const steadySlope = 1 / steadiness;
  const driftSlope = steadySlope / DRIFT_FACTOR;
  const anyInterval = -Math.log(Math.log(longestS / shortestS));
  return {
    shortestS,
    longestS,
    restart: RESTART_NATS,
    optimismPerS: model.optimismPerS ?? 0,
    jitters: model.jitters ? 1 : 0,
    steadySlope,
    driftSlope,
    swingSlope: 1 / SWING,
    steady: laplacePeak(model.jitters ? 0.8 : 0.65, steadiness),
    drift: laplacePeak(0.45, 1 / driftSlope),
    swing: laplacePeak(0.1, SWING),
    skipped: laplacePeak(SKIPPED_SHARE, 1 / driftSlope),
    alternating: laplacePeak(ALTERNATING_SHARE, 1 / driftSlope),
    compensating: laplacePeak(COMPENSATING_SHARE, 1 / driftSlope),
    irregular: anyInterval + Math.log(model.irregularShare),
    anyInterval,
  };
}

export function trackRhythm({ timesS, evidence }: Peaks, model: RhythmModel): Run[] {
  return likeliestChain(timesS, evidence, chainModel(model)).filter((run) => run.score > 0);
}
