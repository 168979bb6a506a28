import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decimalLines } from './decimals.ts';

const linesOf = (...given) => new TextDecoder().decode(decimalLines(...given));

const cellsOf = (values) =>
  linesOf(0, Array(values.length).fill(0), 3, [Float32Array.from(values)])
    .split('\n', values.length)
    .map((line) => line.split(',')[1]);

test('any sample reads back the same, from at most nine digits', () => {
  const samples = fc.oneof(
    fc.float({ noDefaultInfinity: true, noNaN: true }),
    fc.noBias(fc.integer()).map((n) => Math.fround(n / 7e4)),
  );
  const property = fc.property(fc.array(samples, { minLength: 200, maxLength: 200 }), (values) => {
    const cells = cellsOf(values);
    expect(cells.map((cell) => Math.fround(Number(cell)))).toEqual(values.map((x) => x + 0));
    expect(cells.map((cell) => Number(Number(cell).toPrecision(9)))).toEqual(cells.map(Number));
  });
  fc.assert(property, { numRuns: 100 });
});

test('so do the neighbours of every power of two and of ten', () => {
  const twos = Array.from({ length: 277 }, (_, index) => 2 ** (index - 149));
  const tens = Array.from({ length: 84 }, (_, index) => Number(`1e${index - 45}`));
  const bits = [...new Int32Array(Float32Array.from([...twos, ...tens]).buffer)];
  const values = [
    ...new Float32Array(Int32Array.from(bits.flatMap((x) => [x - 1, x, x + 1])).buffer),
  ];
  expect(cellsOf(values).map((cell) => Math.fround(Number(cell)))).toEqual(values);
});

test('short decimals stay short, and what is not a number is left empty', () => {
  const texts = ['0', '1', '-0.1', '120', '-33.25', '0.000001', '2.5e-7', '16777216', '1e+10'];
  expect(cellsOf(texts.map(Number))).toEqual(texts);
  expect(cellsOf([NaN, Infinity, -Infinity, -0])).toEqual(['', '', '', '0']);
});

test('times are rounded as toFixed rounds them', () => {
  const decimals = fc.integer({ min: 3, max: 9 });
  const property = fc.property(
    fc.integer({ min: -9, max: 1e6 }),
    fc.nat(),
    decimals,
    (startS, n, places) => {
      const timesS = [n / 997, 0.9999999999];
      const expected = timesS.map((timeS) => `${(startS + timeS).toFixed(places)},1,\n`);
      const columns = [Float32Array.of(1, 1), Float32Array.of(NaN, NaN)];
      expect(linesOf(startS, timesS, places, columns)).toBe(expected.join(''));
    },
  );
  fc.assert(property, { numRuns: 300 });
});
