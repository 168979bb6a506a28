import {
  heap,
  kernels,
  loadRow,
  reserve,
  rowBytes,
  singlesAt,
  SPARE_SAMPLES,
  strideFor,
} from './workspace.ts';

/** In samples. The cycle's weight rises around `from` and falls around `to`. */
export interface Cycle {
  centre: number;
  from: number;
  to: number;
}

/** Where in a cycle's row a beat may depart from the template. */
export interface QrsFit {
  taper: Float32Array;
  /** Has a sample of the row before it, and the taper one after. */
  start: number;
  /** Of stretches as long, which hold no QRS complex. */
  quietStarts: number[];
  /** The template, its slope and, with three, the direction in which the beats vary most. */
  directions: 2 | 3;
}

/** Cycles that share a template. Each is cut into a row of `width`, with its centre at `before`. */
export interface Shape {
  cycles: Cycle[];
  before: number;
  width: number;
  /** How far a row reaches beyond its cycle. */
  margin: number;
  /** One cycle fades into the next over this many samples. */
  seam: number;
  fit: QrsFit | null;
}

/** The template of fewer beats would be mostly the other heart's signal. */
export const FEWEST_BEATS = 3;

/** Adds the shape's model of a lead, in which NaN is missing, to `model`. */
export function addShape(model: Float32Array, samples: Float32Array, shape: Shape): void {
  const { cycles, before, width, margin, seam, fit } = shape;
  const { length } = samples;
  const count = cycles.length;
  const stride = strideFor(width + 2 * SPARE_SAMPLES);
  const size = 4 * Math.ceil((fit?.taper.length ?? 0) / 4);
  const quietCount = count * (fit?.quietStarts.length ?? 0);
  const [lead, places, rows, template, taper, rests, basis, departures, amounts] = reserve(
    ...[rowBytes(length), 24 * count, (count + 1) * stride, stride, 4 * size],
    ...[4 * size * (count + quietCount), 12 * size, 4 * size * count, 8 * (2 * count + quietCount)],
  );
  heap.singles.set(samples, lead / 4);
  for (let beat = 0, at = places / 8; beat < count; beat++) {
    heap.doubles[at++] = cycles[beat].centre;
    heap.doubles[at++] = cycles[beat].from;
    heap.doubles[at++] = cycles[beat].to;
  }
  kernels.cutCycles(lead, length, places, count, before, width, margin, rows, stride);
  kernels.clippedMean(rows, count, stride, width + SPARE_SAMPLES, FEWEST_BEATS, template);
  if (fit) {
    loadRow(taper, fit.taper, 0, size);
    [fit.start, ...fit.quietStarts].forEach((start, index) => {
      const output = rests + 4 * size * count * index;
      kernels.cutRests(rows + 4 * start, count, stride, template + 4 * start, taper, size, output);
    });
    kernels.fitDepartures(
      rests,
      count,
      quietCount,
      template + 4 * fit.start,
      taper,
      fit.taper.length,
      size,
      fit.directions,
      basis,
      amounts,
      departures,
    );
  }
  // The lead and its rows have served, and make room for the model and the work on it.
  heap.singles.set(model, lead / 4);
  kernels.placeCycles(
    template,
    before,
    width,
    departures,
    fit?.start ?? 0,
    size,
    places,
    count,
    seam,
    lead,
    length,
    rows,
    stride,
  );
  model.set(singlesAt(lead, length));
}
