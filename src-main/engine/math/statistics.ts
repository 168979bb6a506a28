import { quantile } from '../kernels/ranks.ts';
import type { Vector } from './matrix.ts';

// These take values without NaN, and give NaN for no values.

export function sum(values: Vector): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

export function mean(values: Vector): number {
  return sum(values) / values.length;
}

/** Divides by n − `lostDegrees`: give 1 for the sample variance. */
export function variance(values: Vector, lostDegrees = 0): number {
  const centre = mean(values);
  let total = 0;
  for (let index = 0; index < values.length; index++) total += (values[index] - centre) ** 2;
  return values.length > lostDegrees ? total / (values.length - lostDegrees) : NaN;
}

export function standardDeviation(values: Vector, lostDegrees = 0): number {
  return Math.sqrt(variance(values, lostDegrees));
}

export function rootMeanSquare(values: Vector): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index] ** 2;
  return Math.sqrt(total / values.length);
}

/** Pearson's correlation, or 0 when either side is constant. */
export function correlation(a: Vector, b: Vector): number {
  const meanA = mean(a);
  const meanB = mean(b);
  let product = 0;
  let squareA = 0;
  let squareB = 0;
  for (let index = 0; index < a.length; index++) {
    const x = a[index] - meanA;
    const y = b[index] - meanB;
    product += x * y;
    squareA += x * x;
    squareB += y * y;
  }
  return squareA === 0 || squareB === 0 ? 0 : product / Math.sqrt(squareA * squareB);
}

export { quantile };

export function median(values: Vector): number {
  return quantile(values, 0.5);
}

/** The index of the first largest value, or −1 for no values. */
export function argMax(values: Vector): number {
  let best = values.length > 0 ? 0 : -1;
  for (let index = 1; index < values.length; index++) {
    if (values[index] > values[best]) best = index;
  }
  return best;
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value));
}
