/** The intervals of an averaged beat, given only where the waves stand above the noise. */
import { median } from '../math/statistics.ts';
import type { FilterSettings } from '../signal/signal.ts';
import { resample } from '../signal/resample.ts';
import type { BeatAverage } from './beat-accumulator.ts';
import {
  findQrs,
  findSlowWave,
  hasQrs,
  isoelectricLevel,
  peakToPeak,
  around,
} from './delineation.ts';
import type { Bounds, ScaledLeads, SlowWave } from './delineation.ts';
import { measured, notMeasurable, rounded } from './measurement.ts';
import type { Measurement, Morphology } from './results.ts';

/** What the averaged leads of one run share. */
export interface BeatFrame {
  rateHz: number;
  startS: number;
  /** The usual time from one beat to the next. */
  intervalS: number;
  /** What the user filtered the leads with. */
  filters: FilterSettings;
}

export const FEWEST_BEATS = 8;

/** About 5% of a usual PR and QT interval. */
const MOST_DOUBT_MS = { pOnset: 6, tEnd: 12 };

const FASTEST_BPM = 170;
const HIGHEST_HIGH_PASS_HZ = 2;
const LOWEST_LOW_PASS_HZ = 60;

const NO_QRS = 'The QRS complex does not stand above the noise.';
const NO_QRS_EDGES = 'The start and end of the QRS complex are lost in the noise.';
const NO_P = 'No P wave stands above the noise.';
const NO_T = 'No T wave stands above the noise.';

/** One sample per millisecond, in standard errors. */
function scaled(
  { mean, spread, count }: BeatAverage,
  rateHz: number,
): { lead: Float64Array; error: number } {
  // No recording is cleaner than this, and the floor keeps a noiseless one finite.
  const floor = 1e-3 * mean.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const error = Math.max(median(spread) / Math.sqrt(count), floor);
  const fine = resample(new Float32Array(mean), rateHz, 1000);
  return { lead: new Float64Array(fine).map((value) => value / error), error };
}

const centreOf = (frame: BeatFrame): number => Math.round(-1000 * frame.startS);

function nothing(reason: string): Morphology {
  const none = notMeasurable(reason);
  const marks = { pOnsetS: null, qrsOnsetS: null, qrsEndS: null, tPeakS: null, tEndS: null };
  return { marks, qrsWidthMs: none, prMs: none, qtMs: none, tQrsRatio: none };
}

function whySlowWavesMislead({ intervalS, filters }: BeatFrame): string | null {
  if ((filters.highPassHz ?? 0) > HIGHEST_HIGH_PASS_HZ) {
    return `A high-pass filter above ${HIGHEST_HIGH_PASS_HZ} Hz distorts the P and T waves.`;
  }
  if (60 / intervalS <= FASTEST_BPM) return null;
  return `Above ${FASTEST_BPM} bpm the T wave runs into the next P wave.`;
}

function findP(leads: ScaledLeads, qrs: Bounds, intervalMs: number): SlowWave | null {
  const earliest = Math.max(0, qrs.onset - Math.round(Math.min(0.3 * intervalMs, 200)));
  const search = { onset: earliest, end: qrs.onset - 25 };
  return findSlowWave(leads, qrs, search, { onset: earliest - 35, end: qrs.onset - 12 });
}

function findT(leads: ScaledLeads, qrs: Bounds, intervalMs: number): SlowWave | null {
  const nextP = Math.min(leads[0].length - 1, qrs.onset + Math.round(intervalMs) - 100);
  const search = { onset: qrs.end + 40, end: nextP - 30 };
  return findSlowWave(leads, qrs, search, { onset: qrs.end + 12, end: nextP });
}

/** Of one lead, or of several together. T/QRS is that of the first lead with a QRS complex. */
export function measureMorphology(
  averages: readonly (BeatAverage | null)[],
  frame: BeatFrame,
): Morphology {
  const enough = averages.flatMap((average) =>
    average && average.count >= FEWEST_BEATS ? [average] : [],
  );
  if (enough.length === 0) return nothing(`It needs ${FEWEST_BEATS} whole beats.`);
  if ((frame.filters.lowPassHz ?? Infinity) < LOWEST_LOW_PASS_HZ) {
    return nothing(`A low-pass filter below ${LOWEST_LOW_PASS_HZ} Hz widens the QRS complex.`);
  }
  const centre = centreOf(frame);
  const leads = enough
    .map((average) => scaled(average, frame.rateHz).lead)
    .filter((lead) => hasQrs(lead, centre));
  if (leads.length === 0) return nothing(NO_QRS);
  const qrs = findQrs(leads, centre);
  if (!qrs) return nothing(NO_QRS_EDGES);

  const misleading = whySlowWavesMislead(frame);
  const [p, t] = [findP, findT].map((find) =>
    misleading ? null : find(leads, qrs, 1000 * frame.intervalS),
  );
  const pOnset = p?.onset && p.onset.doubtMs <= MOST_DOUBT_MS.pOnset ? p.onset.at : null;
  const tEnd = t?.end && t.end.doubtMs <= MOST_DOUBT_MS.tEnd ? t.end.at : null;
  const timeOf = (sample: number | null | undefined): number | null =>
    sample == null ? null : rounded(frame.startS + sample / 1000, 4);
  const fromOnset = (sample: number | null, reason: string): Measurement =>
    sample == null
      ? notMeasurable(misleading ?? reason)
      : measured(Math.round(Math.abs(sample - qrs.onset)));
  return {
    marks: {
      pOnsetS: timeOf(pOnset),
      qrsOnsetS: timeOf(qrs.onset),
      qrsEndS: timeOf(qrs.end),
      tPeakS: timeOf(t?.peak),
      tEndS: timeOf(tEnd),
    },
    qrsWidthMs: measured(qrs.end - qrs.onset),
    prMs: fromOnset(pOnset, p ? 'The start of the P wave is unclear.' : NO_P),
    qtMs: fromOnset(tEnd, t ? 'The end of the T wave is unclear.' : NO_T),
    tQrsRatio: t
      ? measured(t.heights[0] / peakToPeak(leads[0], qrs))
      : notMeasurable(misleading ?? NO_T),
  };
}

/** The size of a lead's QRS complex, and the level of its PR segment (0 when that is unclear). */
export function measureLevels(
  average: BeatAverage | null,
  frame: BeatFrame,
): { qrsAmplitude: Measurement; isoelectric: number } {
  const none = { qrsAmplitude: notMeasurable(NO_QRS), isoelectric: 0 };
  if (!average || average.count < FEWEST_BEATS) return none;
  const centre = centreOf(frame);
  const { lead, error } = scaled(average, frame.rateHz);
  if (!hasQrs(lead, centre)) return none;
  const qrs = findQrs([lead], centre) ?? around(centre);
  return {
    qrsAmplitude: measured(error * peakToPeak(lead, qrs)),
    isoelectric: error * isoelectricLevel(lead, qrs),
  };
}
