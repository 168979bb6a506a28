// Rows in single precision, taken four samples at a time: each `count` is rounded up.
import { singleAt } from './arrays';
import { addProduct, loadWidened, sumOfLanes } from './lanes';

export function innerSingles(a: usize, b: usize, count: usize): f64 {
  let sums = f32x4.splat(0);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    sums = addProduct<f32>(sums, v128.load(a + at), v128.load(b + at));
  }
  return sumOfLanes<f32>(sums);
}

/** The same in double precision, and of exactly `count` samples. */
export function innerWidened(a: usize, b: usize, count: usize): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let t: usize = 0;
  for (; t + 4 <= count; t += 4) {
    s0 = addProduct<f64>(s0, loadWidened(a + 4 * t), loadWidened(b + 4 * t));
    s1 = addProduct<f64>(s1, loadWidened(a + 4 * t + 8), loadWidened(b + 4 * t + 8));
  }
  let sum = sumOfLanes<f64>(f64x2.add(s0, s1));
  for (; t < count; t++) sum += <f64>singleAt(a, t) * singleAt(b, t);
  return sum;
}

/** a += factor · b. */
export function addSingles(a: usize, b: usize, factor: f64, count: usize): void {
  const factors = f32x4.splat(<f32>factor);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    v128.store(a + at, addProduct<f32>(v128.load(a + at), factors, v128.load(b + at)));
  }
}

export function scaleSingles(samples: usize, count: usize, factor: f32): void {
  for (let at = samples; at < samples + 4 * count; at += 16) {
    v128.store(at, f32x4.mul(v128.load(at), f32x4.splat(factor)));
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
