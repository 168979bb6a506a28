import { BLOCK_SAMPLES, kernels, loadRow, reserve, singlesAt } from './workspace.ts';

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
