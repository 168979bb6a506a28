// Short rows in single precision, taken four at a time: each `count` is rounded up.
import { addProduct, sumOfLanes } from './lanes';

export function innerSingles(a: usize, b: usize, count: usize): f64 {
  let sums = f32x4.splat(0);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    sums = addProduct<f32>(sums, v128.load(a + at), v128.load(b + at));
  }
  return sumOfLanes<f32>(sums);
}

/** a += factor · b. */
export function addSingles(a: usize, b: usize, factor: f64, count: usize): void {
  const factors = f32x4.splat(<f32>factor);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    v128.store(a + at, addProduct<f32>(v128.load(a + at), factors, v128.load(b + at)));
  }
}

/** Entry by entry. */
export function multiplySingles(a: usize, b: usize, count: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 16) {
    v128.store(a + at, f32x4.mul(v128.load(a + at), v128.load(b + at)));
  }
}

export function fillSingles(a: usize, value: f32, count: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 16) v128.store(a + at, f32x4.splat(value));
}
