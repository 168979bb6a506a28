/**
 * Models a heart's ECG in one lead, beat by beat, so that it can be subtracted. Each beat is its
 * group's template, placed to a fraction of a sample. Within the QRS complex, which breathing turns
 * and scales, the beat's departure from the template is fitted too.
 */
import { addShape, FEWEST_BEATS, type Cycle, type Shape } from '../kernels/cycles.ts';
import type { Signal } from '../signal/signal.ts';
import { difference } from './envelope.ts';
import { qrsFit } from './qrs-fit.ts';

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

export function layOutCycles(timesS: number[], rateHz: number): Cycle[] {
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

export function shapeOf(cycles: Cycle[], rateHz: number, fitted: boolean): Shape {
  const seam = SEAM_S * rateHz;
  const margin = Math.ceil(seam / 2) + 3;
  const before = Math.ceil(Math.max(...cycles.map(({ centre, from }) => centre - from))) + margin;
  const after = Math.ceil(Math.max(...cycles.map(({ centre, to }) => to - centre))) + margin;
  const width = before + after;
  const fit = fitted ? qrsFit(cycles.length, before, width, rateHz) : null;
  return { cycles, before, width, margin, seam, fit };
}

/** A heart's ECG in each channel. `fitted` lets each QRS complex depart from its template. */
export function modelHeart(signal: Signal, beats: BeatSet, fitted: boolean): Signal {
  const cycles = layOutCycles(beats.timesS, signal.rateHz);
  const shapes = [...new Set(beats.shapes ?? [0])]
    .map((shape) => cycles.filter((_, beat) => (beats.shapes?.[beat] ?? 0) === shape))
    .filter((group) => group.length >= FEWEST_BEATS)
    .map((group) => shapeOf(group, signal.rateHz, fitted));
  const channels = signal.channels.map((samples) => {
    const model = new Float32Array(samples.length);
    for (const shape of shapes) addShape(model, samples, shape);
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
