// Quantiles of any `count` of doubles without NaN, which are left in another order.
import { doubleAt } from './arrays';

/** Moves the values below `bound` to the front, without a branch on any, and gives where they end. */
function partition(values: usize, from: usize, to: usize, bound: f64, orEqual: bool): usize {
  let border = from;
  for (let index = from; index < to; index++) {
    const value = doubleAt(values, index);
    store<f64>(values + 8 * index, doubleAt(values, border));
    store<f64>(values + 8 * border, value);
    border += (<usize>(value < bound)) | ((<usize>(value == bound)) & (<usize>orEqual));
  }
  return border;
}

/** Puts the value of that rank in its place, with none smaller after it. */
function placeRank(values: usize, count: usize, rank: usize): void {
  let from: usize = 0;
  let to = count;
  while (to - from > 1) {
    const quarter = (to - from) >> 2;
    const a = doubleAt(values, from + quarter);
    const b = doubleAt(values, to - 1 - quarter);
    const pivot = max(min(a, b), min(max(a, b), doubleAt(values, (from + to) >> 1)));
    let border = partition(values, from, to, pivot, false);
    if (border == from) {
      // The pivot is the least value. Taking all its copies at once keeps ties quick.
      border = partition(values, from, to, pivot, true);
      if (rank < border || border == from) return;
    }
    if (rank < border) to = border;
    else from = border;
  }
}

/** Interpolates between ranks. */
export function quantileOf(values: usize, count: usize, fraction: f64): f64 {
  const position = fraction * <f64>(count - 1);
  const rank = <usize>position;
  placeRank(values, count, rank);
  const value = doubleAt(values, rank);
  if (position == <f64>rank) return value;
  let next = Infinity;
  for (let index = rank + 1; index < count; index++) {
    if (doubleAt(values, index) < next) next = doubleAt(values, index);
  }
  return value + (position - <f64>rank) * (next - value);
}

/**
 * The median over the pieces of a signal that begin at `starts`, at each of `width` offsets. Samples
 * that are NaN or outside the signal are left out, and 0 stands for the median of none.
 */
export function medianPiece(
  samples: usize,
  length: usize,
  starts: usize,
  count: usize,
  width: usize,
  work: usize,
  output: usize,
): void {
  for (let offset: usize = 0; offset < width; offset++) {
    let present: usize = 0;
    for (let piece: usize = 0; piece < count; piece++) {
      // Without a sign, what lies before the signal counts as far beyond it.
      const t = <usize>load<u32>(starts + 4 * piece) + offset;
      if (t >= length) continue;
      const sample = load<f32>(samples + 4 * t);
      store<f64>(work + 8 * present, sample);
      present += <usize>(sample == sample);
    }
    store<f32>(output + 4 * offset, present > 0 ? <f32>quantileOf(work, present, 0.5) : 0);
  }
}
