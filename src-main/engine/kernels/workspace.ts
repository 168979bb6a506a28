import type { Matrix } from '../math/matrix.ts';
import { KERNELS_BASE64, type Kernels } from './kernels.generated.ts';

// Signals stay in JavaScript's memory and pass through the kernels' a block at a time. So that
// memory, which can never shrink, does not grow with a signal's length, and a block stays in cache.
// The pipeline's own steps load a whole lead, since they never see more than one window.

const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;

function instantiate(): Kernels {
  const text = atob(KERNELS_BASE64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Kernels;
}

export const kernels = instantiate();

const wholeLines = (bytes: number): number =>
  Math.ceil(bytes / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
const FREE_MEMORY_START = wholeLines(kernels.freeMemoryStart());

/** The kernels' memory. A byte address `at` is `singles[at / 4]` or `doubles[at / 8]`. */
export const heap = {
  bytes: new Uint8Array(0),
  singles: new Float32Array(0),
  doubles: new Float64Array(0),
  integers: new Int32Array(0),
};

/** Lays out regions of the given sizes and gives their addresses. They last until the next call. */
export function reserve(...sizesBytes: number[]): number[] {
  let end = FREE_MEMORY_START;
  // Once V8 has optimised a `map`, it gives another kind of array, and every caller is recompiled.
  const addresses: number[] = [];
  for (const size of sizesBytes) {
    addresses.push(end);
    end += wholeLines(size);
  }
  if (end > heap.singles.byteLength) {
    const { memory } = kernels;
    memory.grow(Math.max(0, Math.ceil((end - memory.buffer.byteLength) / PAGE_BYTES)));
    heap.bytes = new Uint8Array(memory.buffer);
    heap.singles = new Float32Array(memory.buffer);
    heap.integers = new Int32Array(memory.buffer);
    heap.doubles = new Float64Array(memory.buffer);
  }
  return addresses;
}

/** Kernels take samples sixteen at a time. */
export const padded = (count: number): number => Math.ceil(count / 16) * 16;

/** Kernels that take any count of samples may read and write this many past the end. */
export const SPARE_SAMPLES = 4;

/** The room for a row and its spare samples. */
export const rowBytes = (count: number): number => 4 * (count + SPARE_SAMPLES);

/** How many samples of each channel to take at once. */
export const BLOCK_SAMPLES = 2048;

/** The bytes between rows: an odd number of cache lines, so that rows do not evict each other. */
export const strideFor = (count: number): number => ((padded(count) / 16) | 1) * CACHE_LINE_BYTES;

/** Copies `count` samples from `start` to an address, with zeros for any outside the channel. */
export function loadRow(
  address: number,
  channel: Float32Array,
  start: number,
  count: number,
): void {
  const at = address / 4;
  const from = Math.max(0, start);
  const to = Math.min(channel.length, start + count);
  if (to - from < count) heap.singles.fill(0, at, at + count);
  if (to > from) heap.singles.set(channel.subarray(from, to), at + from - start);
}

export function loadRows(
  address: number,
  stride: number,
  channels: readonly Float32Array[],
  start: number,
  count: number,
): void {
  for (let row = 0; row < channels.length; row++) {
    loadRow(address + row * stride, channels[row], start, count);
  }
}

export function singlesAt(address: number, count: number): Float32Array {
  return heap.singles.subarray(address / 4, address / 4 + count);
}

export function doublesAt(address: number, count: number): Float64Array {
  return heap.doubles.subarray(address / 8, address / 8 + count);
}

export function numbersAt(address: number, count: number): number[] {
  const { doubles } = heap;
  const numbers: number[] = [];
  for (let at = address / 8; numbers.length < count; at++) numbers.push(doubles[at]);
  return numbers;
}

/** Stores a matrix in the order that `combineRows` reads. */
export function loadWeights(address: number, matrix: Matrix): void {
  const { singles } = heap;
  const columns = matrix[0].length;
  for (let row = 0; row < matrix.length; row++) {
    const grouped = (row | 3) < matrix.length;
    const first = address / 4 + (grouped ? (row & ~3) * columns + (row & 3) : row * columns);
    for (let column = 0; column < columns; column++) {
      singles[first + column * (grouped ? 4 : 1)] = matrix[row][column];
    }
  }
}

/** The doubles at an address, each divided by `divisor`. */
export function readMatrix(address: number, rows: number, columns: number, divisor = 1): Matrix {
  const { doubles } = heap;
  const matrix: Matrix = [];
  for (let row = 0, at = address / 8; row < rows; row++) {
    const entries: number[] = [];
    for (let column = 0; column < columns; column++) entries.push(doubles[at++] / divisor);
    matrix.push(entries);
  }
  return matrix;
}
