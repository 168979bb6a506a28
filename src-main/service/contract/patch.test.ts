import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyPatch, patchBetween } from './patch.ts';
import { decodeWire, encodeWire } from './wire.ts';

const overTheWire = (value) => decodeWire(encodeWire(value).buffer);

// Few keys and values, so that two draws have much in common.
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, 0, 1, 0.5, true, 'a', NaN),
    fc.array(fc.constantFrom(null, 1, 2.5)),
    fc.array(fc.boolean()),
    fc.array(tie('json'), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom('a', 'value', 'length'), tie('json'), { noNullPrototype: true }),
  ),
}));

test('a patch turns any value into any other, and leaves the first alone', () => {
  fc.assert(
    fc.property(fc.option(json, { nil: undefined }), json, (before, after) => {
      const kept = structuredClone(before);
      expect(applyPatch(before, overTheWire(patchBetween(before, after)))).toEqual(after);
      expect(before).toEqual(kept);
      expect(patchBetween(after, structuredClone(after))).toBeUndefined();
    }),
    { numRuns: 1000 },
  );
});

test('one beat more is a small patch, and what did not change is shared', () => {
  const timesS = Array.from({ length: 70_000 }, (_, i) => i / 2);
  const before = { fetal: { timesS }, maternal: { timesS } };
  const after = structuredClone({ ...before, fetal: { timesS: timesS.toSpliced(901, 0, 450.2) } });
  const patch = patchBetween(before, after);
  expect(encodeWire(patch).length).toBeLessThan(200);
  const patched = applyPatch(before, patch);
  expect(patched.fetal.timesS.slice(900, 903)).toEqual([450, 450.2, 450.5]);
  expect(patched.maternal).toBe(before.maternal);
});
