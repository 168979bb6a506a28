import { addProduct, loadWidened } from './lanes';

// A converter's 16-bit digits, and the samples digit · gain + shift that they stand for. The sum is
// in double precision and is rounded once. The digit `missing` stands for NaN.

function samplesOf(digits: v128, gain: v128, shift: v128, missing: v128, nan: v128): v128 {
  const upper = v128.shuffle<i64>(digits, digits, 1, 1);
  const low = addProduct<f64>(shift, f64x2.convert_low_i32x4_s(digits), gain);
  const high = addProduct<f64>(shift, f64x2.convert_low_i32x4_s(upper), gain);
  const all = v128.shuffle<i64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
  return v128.bitselect(nan, all, i32x4.eq(digits, missing));
}

export function decodeDigits(
  digits: usize,
  count: usize,
  gain: f64,
  shift: f64,
  missing: i32,
  samples: usize,
): void {
  const gains = f64x2.splat(gain);
  const shifts = f64x2.splat(shift);
  const marks = i32x4.splat(missing);
  const nan = f32x4.splat(NaN);
  for (let at: usize = 0; at < 2 * count; at += 8) {
    const four = v128.load16x4_s(digits + at);
    v128.store(samples + 2 * at, samplesOf(four, gains, shifts, marks, nan));
  }
}

/** Returns 0 unless the digits give back every bit of the samples. */
export function encodeDigits(
  samples: usize,
  count: usize,
  gain: f64,
  shift: f64,
  missing: i32,
  digits: usize,
): i32 {
  const gains = f64x2.splat(gain);
  const shifts = f64x2.splat(shift);
  const marks = i32x4.splat(missing);
  const nan = f32x4.splat(NaN);
  const perUnit = f64x2.splat(1 / gain);
  // Adding 1.5 · 2⁵² leaves the nearest whole number in the lowest bits.
  const rounder = f64x2.splat(6755399441055744);
  let differences = i32x4.splat(0);
  for (let at: usize = 0; at < 2 * count; at += 8) {
    const from = samples + 2 * at;
    const given = v128.load(from);
    const low = addProduct<f64>(rounder, f64x2.sub(loadWidened(from), shifts), perUnit);
    const high = addProduct<f64>(rounder, f64x2.sub(loadWidened(from + 8), shifts), perUnit);
    const nearest = v128.shuffle<i32>(low, high, 0, 2, 4, 6);
    const wide = v128.bitselect(nearest, marks, f32x4.eq(given, given));
    const narrow = i16x8.narrow_i32x4_s(wide, wide);
    v128.store64_lane(digits + at, narrow, 0);
    const again = samplesOf(i32x4.extend_low_i16x8_s(narrow), gains, shifts, marks, nan);
    differences = v128.or(differences, v128.xor(again, given));
  }
  return v128.any_true(differences) ? 0 : 1;
}
