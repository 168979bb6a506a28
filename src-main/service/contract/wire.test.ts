import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeWire, encodeWire } from './wire.ts';

const roundTrip = (value) => decodeWire(encodeWire(value).buffer);

test('text, numbers and typed arrays come back the same at any depth', () => {
  const result = fc.record(
    {
      name: fc.string({ unit: 'binary' }),
      figure: fc.double().filter((value) => !Object.is(value, -0)),
      rows: fc.array(fc.oneof(fc.float32Array(), fc.float64Array(), fc.uint8Array())),
      lists: fc.array(fc.array(fc.constantFrom(null, 0, 0.5, NaN, -Infinity))),
    },
    { noNullPrototype: true },
  );
  fc.assert(fc.property(result, (value) => void expect(roundTrip(value)).toEqual(value)));
});

test('a view sends only its own samples, four bytes each', () => {
  const view = new Float32Array(10_000).fill(Math.PI).subarray(5, 1005);
  expect(encodeWire(view).length).toBeLessThan(4100);
  expect(roundTrip(view)).toEqual(view);
});

test('a Buffer arrives as bytes, and no result as undefined', () => {
  expect(roundTrip(Buffer.from([1, 2]))).toEqual(Uint8Array.of(1, 2));
  expect(roundTrip(undefined)).toBeUndefined();
});
