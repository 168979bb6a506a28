import { doublesAt, heap, kernels, numbersAt, reserve } from './workspace.ts';

/**
 * Gives a function for the power at a frequency in the tapered slope of each of an even number of
 * blocks. A block takes `length` + 1 samples from its start on.
 */
export function slopePowers(
  samples: Float32Array,
  starts: readonly number[],
  length: number,
): (cyclesPerSample: number) => number[] {
  const count = starts.length;
  const [input, places, output] = reserve(samples.byteLength, 4 * count, 8 * count * length);
  heap.singles.set(samples, input / 4);
  heap.integers.set(starts, places / 4);
  kernels.taperSlopes(input, places, count, length, output);
  const slopes = doublesAt(output, count * length).slice();

  return (cyclesPerSample) => {
    const [blocks, powers] = reserve(slopes.byteLength, 16 * count);
    heap.doubles.set(slopes, blocks / 8);
    kernels.tonePowers(blocks, count, length, 2 * Math.cos(2 * Math.PI * cyclesPerSample), powers);
    return numbersAt(powers, count);
  };
}
