import fc from 'fast-check';
import { expect, test } from 'vitest';
import { trustedBeats, trustedBeatsIn } from './beats.ts';

const beat = fc.record({
  intervalS: fc.double({ min: 0.2, max: 1, noNaN: true }),
  confidence: fc.constantFrom(0.2, 1, 1),
  ectopic: fc.boolean(),
});
const seconds = fc.integer({ min: -5, max: 40 });

test('the beats of a span are those that the whole run has there', () => {
  const beats = fc.array(beat, { maxLength: 60, size: 'max' });
  fc.assert(
    fc.property(beats, seconds, seconds, seconds, (beats, fromS, toS, gapS) => {
      const originS = 7;
      let timeS = originS;
      const fetal = {
        timesS: beats.map(({ intervalS }) => (timeS += intervalS)),
        confidence: beats.map(({ confidence }) => confidence),
        ectopic: beats.map(({ ectopic }) => ectopic),
      };
      const findings = { fetal, gaps: [{ fromS: gapS, toS: gapS + 2 }] };
      expect(trustedBeatsIn(findings, originS, { fromS, toS })).toEqual(
        trustedBeats(findings, originS).filter(({ timeS }) => timeS > fromS && timeS <= toS),
      );
    }),
  );
});
