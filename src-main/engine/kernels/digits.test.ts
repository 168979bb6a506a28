import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeDigits, encodeDigits } from './digits.ts';

const bytesOf = (values) => new Uint8Array(values.buffer);
const plainly = (digits, { gain, shift, missing }) =>
  Float32Array.from(digits, (digit) => (digit === missing ? NaN : digit * gain + shift));

const converters = fc.record({
  gain: fc
    .tuple(fc.double({ min: 1e-9, max: 1e6, noNaN: true }), fc.boolean())
    .map(([size, inverted]) => (inverted ? -size : size)),
  shift: fc.double({ min: -1e6, max: 1e6, noNaN: true }),
  missing: fc.constantFrom(undefined, -32_768, 32_767, 0),
});
const digitLists = fc.oneof(
  fc.int16Array({ maxLength: 40 }),
  fc.int16Array({ minLength: 2040, maxLength: 2060 }),
);

describe("a converter's digits", () => {
  test('decode to the bits that plain arithmetic gives', () => {
    fc.assert(
      fc.property(digitLists, converters, (digits, converter) => {
        const samples = new Float32Array(digits.length);
        decodeDigits(bytesOf(digits), converter, samples);
        return Buffer.compare(bytesOf(samples), bytesOf(plainly(digits, converter))) === 0;
      }),
    );
  });

  test('are found again from their samples, and never stand for other samples', () => {
    fc.assert(
      fc.property(digitLists, converters, (digits, converter) => {
        const samples = plainly(digits, converter);
        const found = new Int16Array(digits.length);
        const fits = encodeDigits(samples, converter, bytesOf(found));
        // Beyond this, single precision runs neighbouring levels together.
        if (Math.abs(converter.shift / converter.gain) < 1e6) expect(fits).toBe(true);
        return !fits || Buffer.compare(bytesOf(plainly(found, converter)), bytesOf(samples)) === 0;
      }),
    );
  });

  test.each([0.25, -0, NaN, Infinity, 16_384, -16_384.5])('cannot stand for %d', (stranger) => {
    for (const at of [0, 7, 2047, 2050]) {
      const samples = new Float32Array(2051).fill(1.5).with(at, stranger);
      expect(encodeDigits(samples, { gain: 0.5, shift: 0 }, new Uint8Array(4102))).toBe(false);
    }
  });
});
