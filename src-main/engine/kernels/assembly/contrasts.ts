import { addProduct, addTo, sumOfLanes } from './lanes';

// Constants are read from memory, because V8 builds a vector literal anew each time round a loop.
// Coefficients are listed from the highest power down.
const TANH_LIMITS = memory.data<f32>([-7, 7]);
const TANH_ABOVE = memory.data<f32>([4.02316314e-6, 0.00229969461, 0.123301291, 1]);
const TANH_BELOW = memory.data<f32>([0.000144658149, 0.0211840415, 0.456629386, 1]);
const LOG = memory.data<f32>([
  0.0121327356, -0.0600532661, 0.141622184, -0.23080013, 0.330026205, -0.499780213, 1,
]);
const EXP = memory.data<f32>([1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5, 1, 1]);

function horner(sum: v128, x: v128, coefficient: usize): v128 {
  return addProduct<f32>(v128.load32_splat(coefficient), sum, x);
}

function linear(x: v128, coefficients: usize): v128 {
  return horner(v128.load32_splat(coefficients), x, coefficients + 4);
}

/** By Estrin's scheme, whose steps wait on each other less than Horner's. */
function cubic(x: v128, coefficients: usize): v128 {
  return addProduct<f32>(linear(x, coefficients + 8), linear(x, coefficients), f32x4.mul(x, x));
}

function sextic(x: v128, coefficients: usize): v128 {
  const square = f32x4.mul(x, x);
  const high = horner(linear(x, coefficients), x, coefficients + 8);
  return addProduct<f32>(cubic(x, coefficients + 12), high, f32x4.mul(square, square));
}

function limited(at: usize): v128 {
  const least = v128.load32_splat(TANH_LIMITS);
  return f32x4.pmin(f32x4.pmax(v128.load(at), least), v128.load32_splat(TANH_LIMITS, 4));
}

/**
 * Writes tanh y, a minimax ratio of polynomials within 2e-6, and returns the sum of its squares.
 * Four vectors go through each step together, so that none waits on the step before.
 */
function writeTanh(y: usize, count: usize, output: usize): f64 {
  let squares = f32x4.splat(0);
  for (let at: usize = 0; at < 4 * count; at += 64) {
    const u0 = limited(y + at);
    const u1 = limited(y + at + 16);
    const u2 = limited(y + at + 32);
    const u3 = limited(y + at + 48);
    const s0 = f32x4.mul(u0, u0);
    const s1 = f32x4.mul(u1, u1);
    const s2 = f32x4.mul(u2, u2);
    const s3 = f32x4.mul(u3, u3);
    const a0 = f32x4.mul(u0, cubic(s0, TANH_ABOVE));
    const a1 = f32x4.mul(u1, cubic(s1, TANH_ABOVE));
    const a2 = f32x4.mul(u2, cubic(s2, TANH_ABOVE));
    const a3 = f32x4.mul(u3, cubic(s3, TANH_ABOVE));
    const t0 = f32x4.div(a0, cubic(s0, TANH_BELOW));
    const t1 = f32x4.div(a1, cubic(s1, TANH_BELOW));
    const t2 = f32x4.div(a2, cubic(s2, TANH_BELOW));
    const t3 = f32x4.div(a3, cubic(s3, TANH_BELOW));
    v128.store(output + at, t0);
    v128.store(output + at, t1, 16);
    v128.store(output + at, t2, 32);
    v128.store(output + at, t3, 48);

    squares = addProduct<f32>(addProduct<f32>(squares, t0, t0), t1, t1);
    squares = addProduct<f32>(addProduct<f32>(squares, t2, t2), t3, t3);
  }
  return sumOfLanes<f32>(squares);
}

/** log(1 + t) for t from 0 to 1: a minimax polynomial, within 4e-7. */
function logOnePlus(t: v128): v128 {
  return f32x4.mul(t, sextic(t, LOG));
}

/** 2 to a power from −100 to 0: the whole part goes into the exponent, the rest by Taylor. */
function powerOfTwo(power: v128): v128 {
  const whole = f32x4.nearest(power);
  const rest = sextic(f32x4.mul(f32x4.sub(power, whole), f32x4.splat(Mathf.LN2)), EXP);
  // Adding 1.5 · 2²³ leaves a whole number in the lowest bits.
  return i32x4.add(rest, i32x4.shl(f32x4.add(whole, f32x4.splat(12582912)), 23));
}

// FastICA. Each replaces y by g(y) and returns Σ (g′(y) − g′(0)), to which padding adds nothing.

export function tanhTerms(y: usize, count: usize): f64 {
  return -writeTanh(y, count, y);
}

export function cubeTerms(y: usize, count: usize): f64 {
  let squares = f32x4.splat(0);
  for (let at = y; at < y + 4 * count; at += 16) {
    const u = v128.load(at);
    const square = f32x4.mul(u, u);
    squares = f32x4.add(squares, square);
    v128.store(at, f32x4.mul(square, u));
  }
  return 3 * sumOfLanes<f32>(squares);
}

export function gaussianTerms(y: usize, count: usize): f64 {
  const one = f32x4.splat(1);
  let slopes = f32x4.splat(0);
  for (let at = y; at < y + 4 * count; at += 16) {
    const u = v128.load(at);
    const square = f32x4.pmin(f32x4.mul(u, u), f32x4.splat(80));
    const bell = powerOfTwo(f32x4.mul(square, f32x4.splat(-0.5 * Mathf.LOG2E)));
    slopes = f32x4.add(slopes, f32x4.sub(f32x4.mul(f32x4.sub(one, square), bell), one));
    v128.store(at, f32x4.mul(u, bell));
  }
  return sumOfLanes<f32>(slopes);
}

// FastNA. The first two write G(y) to `values` and g(y) to `slopes`.

export function squareTerms(y: usize, count: usize, values: usize, slopes: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const u = v128.load(y + at);
    v128.store(values + at, f32x4.mul(u, u));
    v128.store(slopes + at, f32x4.add(u, u));
  }
}

export function logCoshTerms(y: usize, count: usize, values: usize, slopes: usize): void {
  writeTanh(y, count, slopes);
  // cosh u = exp|u| / (1 + |tanh u|). Two short loops overlap better than one long one.
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const t = f32x4.abs(v128.load(slopes + at));
    v128.store(values + at, f32x4.sub(f32x4.abs(v128.load(y + at)), logOnePlus(t)));
  }
}

/**
 * With N(t) = G(t − lag) + G(t + lag), writes g(t) · N(t) for any `count` of samples, and adds to
 * three sums: Σ N(t), Σ g(t)² · N(t) and Σ g(t) · g(t − lag). Past `count`, g must be zero.
 */
export function laggedTerms(
  values: usize,
  slopes: usize,
  count: usize,
  lag: usize,
  output: usize,
  sums: usize,
): void {
  let neighbours = f32x4.splat(0);
  let weighted = neighbours;
  let slopeProducts = neighbours;
  const earlier = values - 4 * lag;
  const later = values + 4 * lag;
  const earlierSlopes = slopes - 4 * lag;
  const padded = (count + 15) & ~15;
  for (let at: usize = 0; at < 4 * padded; at += 16) {
    const g = v128.load(slopes + at);
    const n = f32x4.add(v128.load(earlier + at), v128.load(later + at));
    const term = f32x4.mul(g, n);
    v128.store(output + at, term);
    neighbours = f32x4.add(neighbours, n);
    weighted = addProduct<f32>(weighted, g, term);
    slopeProducts = addProduct<f32>(slopeProducts, g, v128.load(earlierSlopes + at));
  }
  let surplus: f64 = 0;
  for (let t = count; t < padded; t++) surplus += load<f32>(earlier + 4 * t);
  addTo(sums, sumOfLanes<f32>(neighbours) - surplus);
  addTo(sums + 8, sumOfLanes<f32>(weighted));
  addTo(sums + 16, sumOfLanes<f32>(slopeProducts));
}
