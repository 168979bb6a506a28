// Levels and envelopes of any `count` of samples. Each row needs four spare samples after it.
import { doubleAt, integerAt, setDouble, setSingle, singleAt } from './arrays';
import { addProduct } from './lanes';
import { quantileOf } from './ranks';
import { fillSingles, innerWidened } from './singles';

/** The mean over `reach` samples to each side, or as many of them as exist. */
function movingMean(samples: usize, count: usize, reach: usize, means: usize): void {
  const share = 1 / <f64>(2 * reach + 1);
  let total: f64 = 0;
  for (let t: usize = 0; t < min(reach, count); t++) total += singleAt(samples, t);
  for (let t: usize = 0; t < count; t++) {
    for (; t > reach && t + reach < count; t++) {
      const pair = v128.load32_zero(samples + 4 * (t + reach));
      const ends = f64x2.promote_low_f32x4(
        v128.load32_lane(samples + 4 * (t - reach - 1), pair, 1),
      );
      total += f64x2.extract_lane(ends, 0) - f64x2.extract_lane(ends, 1);
      v128.store32_lane(means + 4 * t, f32x4.demote_f64x2_zero(f64x2.splat(total * share)), 0);
    }
    if (t == count) break;
    if (t + reach < count) total += singleAt(samples, t + reach);
    if (t > reach) total -= singleAt(samples, t - reach - 1);
    setSingle(means, t, total / <f64>(min(count - 1, t + reach) + 1 - (t - min(t, reach))));
  }
}

export function addSquares(samples: usize, count: usize, power: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const x = v128.load(samples + at);
    v128.store(power + at, addProduct<f32>(v128.load(power + at), x, x));
  }
}

export function rootOfMovingMean(power: usize, count: usize, reach: usize, output: usize): void {
  movingMean(power, count, reach, output);
  for (let at = output; at < output + 4 * count; at += 16) {
    v128.store(at, f32x4.sqrt(f32x4.pmax(v128.load(at), f32x4.splat(0))));
  }
}

/** The median of the levels that are not next to nothing, or 0. Overwrites them. */
export function typicalLevel(levels: usize, count: usize): f64 {
  let total: f64 = 0;
  for (let index: usize = 0; index < count; index++) total += doubleAt(levels, index);
  const floor = 1e-3 * (total / count);
  let live: usize = 0;
  for (let index: usize = 0; index < count; index++) {
    if (doubleAt(levels, index) > floor) setDouble(levels, live++, doubleAt(levels, index));
  }
  return live > 0 ? quantileOf(levels, live, 0.5) : 0;
}

/** The typical RMS of the `count` blocks between `borders`. `work` holds a double for each. */
export function typicalRms(samples: usize, borders: usize, count: usize, work: usize): f64 {
  for (let block: usize = 0; block < count; block++) {
    const first = samples + 4 * integerAt(borders, block);
    const length = integerAt(borders, block + 1) - integerAt(borders, block);
    setDouble(work, block, sqrt(innerWidened(first, first, length) / length));
  }
  return typicalLevel(work, count);
}

/**
 * Replaces the samples by their sizes, and smooths those twice into `noise`, which is then raised
 * to `floorShare` of its typical level, or to 1 when it has none. `work` holds `count` doubles.
 */
export function smoothSizes(
  samples: usize,
  count: usize,
  reach: usize,
  floorShare: f64,
  work: usize,
  noise: usize,
): void {
  for (let at = samples; at < samples + 4 * count; at += 16) {
    v128.store(at, f32x4.abs(v128.load(at)));
  }
  movingMean(samples, count, reach, work);
  movingMean(work, count, reach, noise);
  let levels: usize = 0;
  for (let t: usize = 0; t < count; t += max<usize>(1, reach)) {
    setDouble(work, levels++, singleAt(noise, t));
  }
  const typical = typicalLevel(work, levels);
  const floor = f32x4.splat(typical > 0 ? <f32>(floorShare * typical) : 1);
  for (let at = noise; at < noise + 4 * count; at += 16) {
    v128.store(at, f32x4.pmax(v128.load(at), floor));
  }
}

/**
 * Raises the noise within `reach` of each centre by as much as the sizes exceed it there on
 * average, smoothed over `blur` to each side. `work` holds two rows of 2 · `reach` + 1.
 */
export function raiseAround(
  sizes: usize,
  noise: usize,
  count: i32,
  centres: usize,
  centreCount: usize,
  reach: i32,
  blur: usize,
  work: usize,
): void {
  const width = 2 * reach + 1;
  const factors = work + 4 * (width + 4);
  let inside = 0;
  fillSingles(work, 0, width);
  for (let index: usize = 0; index < centreCount; index++) {
    const first = integerAt(centres, index) - reach;
    if (first < 0 || first + width > count) continue;
    inside++;
    for (let at = 0; at < 4 * width; at += 16) {
      const ratio = f32x4.div(v128.load(sizes + 4 * first + at), v128.load(noise + 4 * first + at));
      v128.store(work + at, f32x4.add(v128.load(work + at), ratio));
    }
  }
  if (inside == 0) return;
  movingMean(work, width, blur, factors);
  for (let index: usize = 0; index < centreCount; index++) {
    const first = integerAt(centres, index) - reach;
    for (let k = max(0, -first); k < min(width, count - first); k++) {
      const factor = singleAt(factors, k) / <f32>inside;
      if (factor > 1) setSingle(noise, first + k, singleAt(noise, first + k) * factor);
    }
  }
}
