import type { Converter } from '../recording.ts';
import { BLOCK_SAMPLES, heap, kernels, padded, reserve, singlesAt } from './workspace.ts';

/** A number that no digit equals. */
const NO_DIGIT = 2 ** 30;

/** Fills `samples` from as many little-endian digits. */
export function decodeDigits(
  bytes: Uint8Array,
  { gain, shift, missing = NO_DIGIT }: Converter,
  samples: Float32Array,
): void {
  const [input, output] = reserve(2 * BLOCK_SAMPLES, 4 * BLOCK_SAMPLES);
  for (let start = 0; start < samples.length; start += BLOCK_SAMPLES) {
    const count = Math.min(BLOCK_SAMPLES, samples.length - start);
    heap.bytes.set(bytes.subarray(2 * start, 2 * (start + count)), input);
    kernels.decodeDigits(input, padded(count), gain, shift, missing, output);
    samples.set(singlesAt(output, count), start);
  }
}

/** Fills `bytes` with the digits that decode to exactly these samples. False if there are none. */
export function encodeDigits(
  samples: Float32Array,
  { gain, shift, missing = NO_DIGIT }: Converter,
  bytes: Uint8Array,
): boolean {
  const [input, output] = reserve(4 * BLOCK_SAMPLES, 2 * BLOCK_SAMPLES);
  for (let start = 0; start < samples.length; start += BLOCK_SAMPLES) {
    const count = Math.min(BLOCK_SAMPLES, samples.length - start);
    heap.singles.set(samples.subarray(start, start + count), input / 4);
    heap.singles.fill(samples[start], input / 4 + count, input / 4 + padded(count));
    if (!kernels.encodeDigits(input, padded(count), gain, shift, missing, output)) return false;
    bytes.set(heap.bytes.subarray(output, output + 2 * count), 2 * start);
  }
  return true;
}
