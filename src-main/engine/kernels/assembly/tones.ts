// The power at one frequency in an even `count` of blocks, whose doubles are interleaved.
import { integerAt, setDouble, singleAt } from './arrays';
import { addProduct } from './lanes';

/** The differences of `length` + 1 samples from each start on, under a parabola. */
export function taperSlopes(
  samples: usize,
  starts: usize,
  count: usize,
  length: usize,
  blocks: usize,
): void {
  for (let block: usize = 0; block < count; block++) {
    const first = samples + 4 * integerAt(starts, block);
    for (let t: usize = 0; t < length; t++) {
      const slope = <f64>singleAt(first, t + 1) - singleAt(first, t);
      setDouble(blocks, t * count + block, slope * <f64>t * <f64>(length - t));
    }
  }
}

/** Goertzel's recurrence. `powers` has room for 2 · `count` doubles. */
export function tonePowers(
  blocks: usize,
  count: usize,
  length: usize,
  twiceCosine: f64,
  powers: usize,
): void {
  const factor = f64x2.splat(twiceCosine);
  const bytes: usize = 8 * count;
  const earlier = powers + bytes;
  memory.fill(powers, 0, 2 * bytes);
  for (let row = blocks; row < blocks + length * bytes; row += bytes) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const last = v128.load(powers + at);
      const next = addProduct<f64>(v128.load(row + at), factor, last);
      v128.store(powers + at, f64x2.sub(next, v128.load(earlier + at)));
      v128.store(earlier + at, last);
    }
  }
  for (let at: usize = 0; at < bytes; at += 8) {
    const last = load<f64>(powers + at);
    const before = load<f64>(earlier + at);
    store<f64>(powers + at, last * last + before * before - twiceCosine * last * before);
  }
}
