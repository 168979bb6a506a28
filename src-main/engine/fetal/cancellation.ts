/**
 * Models a heart's ECG in one lead, beat by beat, so that it can be subtracted. Each beat is its
 * group's template, placed to a fraction of a sample. Within the QRS complex, which breathing turns
 * and scales, the beat's departure from the template is fitted too.
 */
import { clippedSums } from '../kernels/reductions.ts';
import type { Signal } from '../signal/signal.ts';
import { difference } from './envelope.ts';
import { accumulate, fitDepartures } from './qrs-fit.ts';

export interface BeatSet {
  timesS: number[];
  /** Beats of one shape share a number. Left out, all do. */
  shapes?: number[];
}

/** A cycle starts this long before its R wave, or at this share of the interval if less. */
const BEFORE = { mostS: 0.28, share: 0.36 };
const LONGEST_AFTER_S = 0.9;
/** One cycle fades into the next over this long. */
const SEAM_S = 0.04;
/** The template of fewer beats would be mostly the other heart's signal. */
const FEWEST_BEATS = 3;
/** In mean absolute deviations. The other heart's complexes lie beyond it. */
const CLIP_DEVIATIONS = 1.5;

/** In samples. The cycle's weight rises around `from` and falls around `to`. */
interface Cycle {
  centre: number;
  from: number;
  to: number;
}

function layOutCycles(timesS: number[], rateHz: number): Cycle[] {
  const onsetsS = timesS.map((timeS, beat) => {
    const intervalS = beat > 0 ? timeS - timesS[beat - 1] : Infinity;
    return timeS - Math.min(BEFORE.mostS, BEFORE.share * intervalS);
  });
  return timesS.map((timeS, beat) => ({
    centre: timeS * rateHz,
    from: onsetsS[beat] * rateHz,
    to: Math.min(onsetsS[beat + 1] ?? Infinity, timeS + LONGEST_AFTER_S) * rateHz,
  }));
}

/** Fills `output[first..stop)` with the samples at `position + index`, by cubic interpolation. */
function readShifted(
  samples: Float32Array,
  position: number,
  output: Float32Array,
  first: number,
  stop: number,
): void {
  const whole = Math.floor(position);
  const f = position - whole;
  const a = (-f * (f - 1) * (f - 2)) / 6;
  const b = ((f + 1) * (f - 1) * (f - 2)) / 2;
  const c = (-(f + 1) * f * (f - 2)) / 2;
  const d = ((f + 1) * f * (f - 1)) / 6;
  const end = Math.min(stop, samples.length - 2 - whole);
  for (let index = Math.max(first, 1 - whole); index < end; index++) {
    const t = whole + index;
    output[index] = a * samples[t - 1] + b * samples[t] + c * samples[t + 1] + d * samples[t + 2];
  }
}

/** The mean of each column, with outliers pulled in. NaN is no value. */
function clippedMean(rows: Float32Array[]): Float32Array {
  const length = rows[0].length;
  const centre = new Float32Array(length);
  const limit = new Float32Array(length).fill(Infinity);
  for (let pass = 0; pass < 4; pass++) {
    const { pull, spread, counts } = clippedSums(rows, centre, limit);
    for (let k = 0; k < length; k++) {
      if (counts[k] < FEWEST_BEATS) continue;
      centre[k] += pull[k] / counts[k];
      if (pass > 0) limit[k] = (CLIP_DEVIATIONS * spread[k]) / counts[k];
    }
  }
  return centre;
}

function addFaded(
  model: Float32Array,
  placed: Float32Array,
  start: number,
  count: number,
  { from, to }: Cycle,
  seam: number,
): void {
  for (let k = 0, t = start; k < count; k++, t++) {
    const inside = Math.min(t - from, to - t);
    model[t] += inside > seam / 2 ? placed[k] : placed[k] * Math.max(0, 0.5 + inside / seam);
  }
}

function addShape(
  model: Float32Array,
  samples: Float32Array,
  cycles: Cycle[],
  rateHz: number,
  fitted: boolean,
): void {
  const seam = SEAM_S * rateHz;
  const margin = Math.ceil(seam / 2) + 3;
  const before = Math.ceil(Math.max(...cycles.map(({ centre, from }) => centre - from))) + margin;
  const after = Math.ceil(Math.max(...cycles.map(({ centre, to }) => to - centre))) + margin;
  const length = before + after;
  const store = new Float32Array(cycles.length * length).fill(NaN);
  const rows = cycles.map(({ centre, from, to }, beat) => {
    const row = store.subarray(beat * length, (beat + 1) * length);
    const first = Math.floor(before + from - centre) - margin;
    const stop = Math.ceil(before + to - centre) + margin;
    readShifted(samples, centre - before, row, Math.max(0, first), Math.min(length, stop));
    return row;
  });
  const template = clippedMean(rows);
  const departures = fitted ? fitDepartures(rows, template, before, rateHz) : [];

  const beatModel = new Float32Array(length);
  const placed = new Float32Array(length + 2);
  cycles.forEach((cycle, beat) => {
    beatModel.set(template);
    const departure = departures[beat];
    if (departure)
      accumulate(beatModel.subarray(before - (departure.length - 1) / 2), departure, 1);
    const start = Math.max(0, Math.ceil(cycle.from - seam / 2));
    const count = Math.min(model.length, Math.ceil(cycle.to + seam / 2)) - start;
    readShifted(beatModel, start - cycle.centre + before, placed.fill(0), 0, count);
    addFaded(model, placed, start, count, cycle, seam);
  });
}

/** A heart's ECG in each channel. `fitted` lets each QRS complex depart from its template. */
export function modelHeart(signal: Signal, beats: BeatSet, fitted: boolean): Signal {
  const cycles = layOutCycles(beats.timesS, signal.rateHz);
  const groups = [...new Set(beats.shapes ?? [0])]
    .map((shape) => cycles.filter((_, beat) => (beats.shapes?.[beat] ?? 0) === shape))
    .filter((group) => group.length >= FEWEST_BEATS);
  const channels = signal.channels.map((samples) => {
    const model = new Float32Array(samples.length);
    for (const group of groups) addShape(model, samples, group, signal.rateHz, fitted);
    return model;
  });
  return { rateHz: signal.rateHz, channels };
}

export function subtract(signal: Signal, model: Signal): Signal {
  const channels = signal.channels.map((x, index) => difference(x, model.channels[index]));
  return { rateHz: signal.rateHz, channels };
}

/** The signal without the mother. Missing samples stay missing. */
export function cancelMother(signal: Signal, mother: BeatSet): Signal {
  return subtract(signal, modelHeart(signal, mother, true));
}

/**
 * The same, but the mother is modelled with the fetal beats taken out first, so that her model
 * absorbs nothing of a fetal beat that falls on one of hers.
 */
export function cancelAroundFetus(signal: Signal, mother: BeatSet, fetalS: number[]): Signal {
  const rough = subtract(signal, modelHeart(signal, mother, false));
  const fetus = modelHeart(rough, { timesS: fetalS }, false);
  return subtract(signal, modelHeart(subtract(signal, fetus), mother, true));
}
