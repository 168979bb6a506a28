import {
  BLOCK_SAMPLES,
  heap,
  kernels,
  loadRow,
  padded,
  reserve,
  singlesAt,
  strideFor,
} from './workspace.ts';

/** Sums down each column, over the rows that are not NaN there. */
export interface ClippedSums {
  /** Of the offsets from the column's centre, each clipped to ± the column's limit. */
  pull: Float32Array;
  /** Of the offsets' sizes, not clipped. */
  spread: Float32Array;
  counts: Float32Array;
}

/** One pass of a robust mean of short rows, such as beats. */
export function clippedSums(
  rows: readonly Float32Array[],
  centre: Float32Array,
  limit: Float32Array,
): ClippedSums {
  const { length } = centre;
  const stride = strideFor(length);
  const [samples, columns] = reserve(stride, 5 * stride);
  singlesAt(samples, padded(length)).fill(0);
  loadRow(columns, centre, 0, (5 * stride) / 4);
  loadRow(columns + stride, limit, 0, length);
  for (const row of rows) {
    heap.singles.set(row, samples / 4);
    kernels.addClippedRow(samples, padded(length), columns, stride);
  }
  const sums = (index: number): Float32Array => singlesAt(columns + index * stride, length).slice();
  return { pull: sums(2), spread: sums(3), counts: sums(4) };
}

/**
 * The minimum and maximum of each `width` values, interleaved. `width` is 4 or more. NaN is passed
 * over, and a bucket that has nothing else gives NaN. Such pairs give those of wider buckets.
 */
export function bucketExtremes(values: Float32Array, width: number): Float32Array {
  const block = width * Math.ceil(BLOCK_SAMPLES / width);
  const [samples, results] = reserve(4 * block, (8 * block) / width);
  const pairs = new Float32Array(2 * Math.ceil(values.length / width));
  for (let start = 0; start < values.length; start += block) {
    const count = Math.min(block, values.length - start);
    loadRow(samples, values, start, count);
    singlesAt(samples, block).fill(NaN, count);
    kernels.bucketExtremes(samples, count, width, results);
    pairs.set(singlesAt(results, 2 * Math.ceil(count / width)), (2 * start) / width);
  }
  return pairs;
}
