/** Finds the waves of an averaged beat, in one lead or in several at once. */
import { argMax, mean, quantile } from '../math/statistics.ts';

/** Averaged leads at one sample per millisecond, each divided by its own standard error. */
export type ScaledLeads = Float64Array[];

/** Sample numbers. */
export interface Bounds {
  onset: number;
  end: number;
}

export interface Foot {
  at: number;
  /** How far one standard error of noise would move it. */
  doubtMs: number;
}

export interface SlowWave {
  peak: number;
  /** Of each lead at the peak, above the PR segment. */
  heights: number[];
  onset: Foot | null;
  end: Foot | null;
}

/** How many standard errors a wave must rise. */
const QRS_ERRORS = 10;
const WAVE_ERRORS = 5;

/** Below this share of the QRS complex, a bump may be a filter's ringing, however clear it is. */
const SMALLEST_WAVE = 0.025;

const QRS_REACH_MS = 70;
const SLOPE_REACH_MS = 2;
const QUIET_MS = 8;

/** About one cycle of the mains, which also removes the ringing of a notch filter. */
const SMOOTHING_MS = 20;

function magnitudes(leads: ScaledLeads): Float64Array {
  const squares = new Float64Array(leads[0].length);
  for (const lead of leads) for (let i = 0; i < squares.length; i++) squares[i] += lead[i] ** 2;
  return squares.map(Math.sqrt);
}

export function peakToPeak(lead: Float64Array, { onset, end }: Bounds): number {
  const part = lead.subarray(Math.max(0, onset), end + 1);
  return Math.max(...part) - Math.min(...part);
}

/** Where to look for the QRS complex of a beat timed at sample `centre`. */
export const around = (centre: number): Bounds => ({ onset: centre - 40, end: centre + 40 });

export function hasQrs(lead: Float64Array, centre: number): boolean {
  return peakToPeak(lead, around(centre)) >= QRS_ERRORS;
}

/** The QRS complex lasts until the slope has stayed near that of the rest of the beat for 8 ms. */
export function findQrs(leads: ScaledLeads, centre: number): Bounds | null {
  const slopeOf = (lead: Float64Array): Float64Array =>
    lead.map((_, i) => lead[i + SLOPE_REACH_MS] - lead[i - SLOPE_REACH_MS] || 0);
  const slopes = magnitudes(leads.map(slopeOf));
  const near = around(centre);
  const steepest = near.onset + argMax(slopes.subarray(near.onset, near.end));
  const background = quantile(
    slopes.filter((_, i) => Math.abs(i - centre) > 50),
    0.8,
  );
  const threshold = Math.max(0.06 * slopes[steepest], 2.1 * background);
  // With more noise than this the Q and S waves would be missed, and the width come out short.
  if (threshold > 0.14 * slopes[steepest]) return null;
  const edge = (step: number): number | null => {
    let last = steepest;
    for (let i = steepest; Math.abs(i - last) <= QUIET_MS; i += step) {
      if (slopes[i] > threshold) last = i;
    }
    return Math.abs(last - steepest) <= QRS_REACH_MS ? last : null;
  };
  const [onset, end] = [edge(-1), edge(1)];
  return onset === null || end === null ? null : { onset, end };
}

/** The level of the PR segment, just before the QRS complex. */
export function isoelectricLevel(lead: Float64Array, qrs: Bounds): number {
  return mean(lead.subarray(Math.max(0, qrs.onset - 14), Math.max(1, qrs.onset - 2)));
}

function smoothed(lead: Float64Array): Float64Array {
  const means = new Float64Array(lead.length);
  for (let i = 0; i < lead.length; i++) {
    const from = Math.max(0, i - SMOOTHING_MS / 2);
    const to = Math.min(lead.length, i + SMOOTHING_MS / 2);
    let total = 0;
    for (let near = from; near < to; near++) total += lead[near];
    means[i] = total / (to - from);
  }
  return means;
}

/** The leads above the PR segment, without the QRS complex, smoothed. */
function slowPart(leads: ScaledLeads, qrs: Bounds): ScaledLeads {
  return leads.map((lead) => {
    const level = isoelectricLevel(lead, qrs);
    const rest = lead.map((value) => value - level).fill(0, qrs.onset, qrs.end + 1);
    return smoothed(rest);
  });
}

/** Where the wave first falls to `level`, going from `from` towards `limit`. */
function crossing(wave: Float64Array, from: number, limit: number, level: number): number | null {
  const step = Math.sign(limit - from);
  for (let i = from; i !== limit; i += step) {
    const next = wave[i + step];
    if (next <= level) return i + (step * (wave[i] - level)) / (wave[i] - next);
  }
  return null;
}

/**
 * Where one side of a wave meets its foot, by the chord from 75% to 25% of its height: the tangent
 * method, made steady against noise. The foot is the trough on that side when it lies above the PR
 * segment, which the atria's recovery often depresses. `error` is one standard error of `wave`.
 */
function footOf(wave: Float64Array, peak: number, limit: number, error: number): Foot | null {
  const side = wave.subarray(Math.min(peak, limit), Math.max(peak, limit) + 1);
  const trough = Math.min(peak, limit) + argMax(side.map((value) => -value));
  const base = trough === limit ? 0 : Math.max(0, wave[trough]);
  const [high, low] = [0.75, 0.25].map((share) =>
    crossing(wave, peak, limit, base + share * (wave[peak] - base)),
  );
  if (high === null || low === null) return null;
  const slope = (wave[peak] - base) / 2 / Math.abs(low - high);
  return { at: low + (low - high) / 2, doubtMs: error / slope };
}

/** The P or T wave: the highest bump within `search`, if it falls to half on both sides within `limits`. */
export function findSlowWave(
  leads: ScaledLeads,
  qrs: Bounds,
  search: Bounds,
  limits: Bounds,
): SlowWave | null {
  const slow = slowPart(leads, qrs);
  const sizes = magnitudes(slow);
  const peak =
    search.onset + argMax(sizes.subarray(search.onset, Math.max(search.onset, search.end)));
  if (peak <= search.onset || peak >= search.end - 1) return null;
  const size = sizes[peak];
  const heights = slow.map((lead) => lead[peak]);
  // Leads share much of their noise, so their evidence does not add up: one must show the wave.
  const errors = Math.max(...heights.map(Math.abs));
  if (errors < WAVE_ERRORS) return null;
  if (size < SMALLEST_WAVE * Math.hypot(...leads.map((lead) => peakToPeak(lead, qrs)))) return null;

  const wave = sizes.map(
    (_, i) => slow.reduce((total, lead, c) => total + lead[i] * heights[c], 0) / size,
  );
  const sides = [Math.max(0, limits.onset), Math.min(wave.length - 1, limits.end)];
  if (sides.some((limit) => crossing(wave, peak, limit, size / 2) === null)) return null;
  const [onset, end] = sides.map((limit) => footOf(wave, peak, limit, size / errors));
  return { peak, heights, onset, end };
}
