// The fit of `fetal/qrs-fit.ts`. Its rows are `size` samples long, a multiple of 4, with no gaps.
import { doubleAt, setDouble, setSingle, singleAt } from './arrays';
import { quantileOf } from './ranks';
import { addSingles, fillSingles, innerSingles, multiplySingles } from './singles';

const POWER_ITERATIONS = 8;

/** Each row's tapered difference from the template. Missing is 0. */
export function cutRests(
  rows: usize,
  count: usize,
  stride: usize,
  template: usize,
  taper: usize,
  size: usize,
  rests: usize,
): void {
  for (let row = rows; row < rows + count * stride; row += stride, rests += 4 * size) {
    for (let at: usize = 0; at < 4 * size; at += 16) {
      const difference = f32x4.sub(v128.load(row + at), v128.load(template + at));
      const rest = f32x4.mul(v128.load(taper + at), difference);
      v128.store(rests + at, v128.and(rest, f32x4.eq(rest, rest)));
    }
  }
}

/** Makes a row a unit one, orthogonal to those from `basis` up to it, or zero if nothing is left. */
function orthonormalise(row: usize, basis: usize, size: usize): void {
  for (let earlier = basis; earlier < row; earlier += 4 * size) {
    addSingles(row, earlier, -innerSingles(row, earlier, size), size);
  }
  const length = sqrt(innerSingles(row, row, size));
  for (let k: usize = 0; k < size; k++) {
    setSingle(row, k, length > 1e-12 ? singleAt(row, k) / length : 0);
  }
}

/**
 * Makes the third row of the basis the direction outside the first two in which most beats vary.
 * Loud beats count as typical ones. `work` holds two doubles per beat.
 */
function learnDirection(
  rests: usize,
  count: usize,
  size: usize,
  length: usize,
  basis: usize,
  work: usize,
): void {
  const slope = basis + 4 * size;
  const direction = slope + 4 * size;
  const amounts = work + 8 * count;
  for (let beat: usize = 0, rest = rests; beat < count; beat++, rest += 4 * size) {
    setDouble(work, beat, innerSingles(rest, rest, size));
  }
  memory.copy(amounts, work, 8 * count);
  const typical = quantileOf(amounts, count, 0.5);
  for (let k: usize = 0; k < length; k++) {
    const next = k + 1 < length ? singleAt(slope, k + 1) : 0;
    setSingle(direction, k, next - (k > 0 ? singleAt(slope, k - 1) : 0));
  }
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    for (let beat: usize = 0, rest = rests; beat < count; beat++, rest += 4 * size) {
      const energy = max(doubleAt(work, beat), typical);
      setDouble(amounts, beat, energy > 0 ? innerSingles(rest, direction, size) / energy : 0);
    }
    fillSingles(direction, 0, size);
    for (let beat: usize = 0, rest = rests; beat < count; beat++, rest += 4 * size) {
      addSingles(direction, rest, doubleAt(amounts, beat), size);
    }
    orthonormalise(direction, basis, size);
  }
}

/** Stores how much of a direction each row holds, and gives the mean size, which resists artefacts. */
function measure(rows: usize, count: usize, size: usize, direction: usize, amounts: usize): f64 {
  let total: f64 = 0;
  for (let index: usize = 0; index < count; index++, rows += 4 * size) {
    setDouble(amounts, index, innerSingles(rows, direction, size));
    total += abs(doubleAt(amounts, index));
  }
  return count > 0 ? total / count : 0;
}

/**
 * Fits `count` rests, which `quietCount` quiet ones follow, along two or three `directions`. The
 * taper is zero from `length` on, and the template has a sample before it and one after. `basis` has
 * room for three rows, and `work` for a double per quiet rest and two per beat.
 */
export function fitDepartures(
  rests: usize,
  count: usize,
  quietCount: usize,
  template: usize,
  taper: usize,
  length: usize,
  size: usize,
  directions: usize,
  basis: usize,
  work: usize,
  departures: usize,
): void {
  const bytes: usize = 4 * size;
  fillSingles(basis, 0, 3 * size);
  fillSingles(departures, 0, count * size);
  for (let k: usize = 0; k < length; k++) {
    const slope = singleAt(template, k + 1) - singleAt(template - 4, k);
    setSingle(basis, k, singleAt(taper, k) * singleAt(template, k));
    setSingle(basis + bytes, k, singleAt(taper, k) * slope);
  }
  for (let index: usize = 0, direction = basis; index < directions; index++, direction += bytes) {
    if (index == 2) learnDirection(rests, count, size, length, basis, work);
    orthonormalise(direction, basis, size);
    const chance = measure(rests + count * bytes, quietCount, size, direction, work);
    const found = measure(rests, count, size, direction, work);
    const gain = found > 0 ? max(0, 1 - (chance * chance) / (found * found)) : 1;
    for (let beat: usize = 0; beat < count; beat++) {
      addSingles(departures + beat * bytes, direction, gain * doubleAt(work, beat), size);
      addSingles(rests + beat * bytes, direction, -doubleAt(work, beat), size);
    }
  }
  for (let beat: usize = 0; beat < count; beat++) {
    multiplySingles(departures + beat * bytes, taper, size);
  }
}
