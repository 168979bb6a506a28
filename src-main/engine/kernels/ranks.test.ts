import fc from 'fast-check';
import { expect, test } from 'vitest';
import { medianPiece, quantile } from './ranks.ts';
import { median as sortedMedian } from './testing/plain-traces.ts';

test.each([
  ['rising', (t) => t],
  ['falling', (t) => -t],
  ['constant', () => 3],
  ['two-valued', (t) => t % 2],
  ['rising, then falling', (t) => Math.abs(t - 100_000)],
  ['partly infinite', (t) => [t, -Infinity, Infinity, -t][t % 4]],
])('the median of a long %s signal is the one that sorting gives', (_, valueAt) => {
  const values = Float64Array.from({ length: 200_000 }, (_, t) => valueAt(t));
  expect(quantile(values, 0.5)).toBe(sortedMedian(values));
});

test('the median piece leaves out what is missing or outside the signal', () => {
  const sample = fc.oneof(fc.constant(NaN), fc.integer({ min: -9, max: 9 }), fc.nat(1e5));
  const property = fc.property(
    fc.array(sample, { maxLength: 60, size: 'max' }),
    fc.array(fc.integer({ min: -20, max: 70 }), { maxLength: 25, size: 'max' }),
    fc.nat(30),
    (samples, starts, width) => {
      const expected = Array.from({ length: width }, (_, offset) => {
        const present = starts.map((start) => samples[start + offset]).filter(Number.isFinite);
        return present.length > 0 ? sortedMedian(present) : 0;
      });
      expect([...medianPiece(Float32Array.from(samples), starts, width)]).toEqual(expected);
    },
  );
  fc.assert(property, { numRuns: 200 });
});
