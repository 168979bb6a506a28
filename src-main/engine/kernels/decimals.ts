import { doublesAt, heap, kernels, loadRows, reserve, strideFor } from './workspace.ts';

/** Enough to bring any single-precision number to nine whole digits. */
const MOST_POWER = 54;
const TENS = Float64Array.from({ length: 2 * MOST_POWER + 1 }, (_, index) =>
  Number(`1e${index - MOST_POWER}`),
);

/** With the comma or line end. The room for a time also covers what the kernel spoils. */
const MOST_BYTES = { time: 48, sample: 19 };

/**
 * Lines of comma-separated ASCII: `startS` plus a time, to so many decimals, then a sample of each column as a
 * short decimal that reads back the same. A sample that is not finite leaves its cell empty.
 */
export function decimalLines(
  startS: number,
  timesS: readonly number[],
  decimals: number,
  columns: readonly Float32Array[],
): Uint8Array {
  const count = timesS.length;
  const stride = strideFor(count);
  const [tens, times, samples, text] = reserve(
    TENS.byteLength,
    8 * count,
    columns.length * stride,
    count * (MOST_BYTES.time + columns.length * MOST_BYTES.sample),
  );
  doublesAt(tens, TENS.length).set(TENS);
  doublesAt(times, count).set(timesS);
  loadRows(samples, stride, columns, 0, count);
  const one = tens + 8 * MOST_POWER;
  const end = kernels.writeLines(
    startS,
    times,
    decimals,
    samples,
    columns.length,
    stride,
    count,
    one,
    text,
  );
  return heap.bytes.slice(text, end);
}
