import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hasSharedData } from '../../../testing/shared-data.ts';
import { agreementWithWmfb } from '../testing/fhrma.ts';
import {
  beatTimes,
  measureBeats,
  measureRate,
  measureTrace,
  plateau,
  sampled,
  wander,
} from '../testing/rhythms.ts';

const counts = (rate) => [rate.accelerations.length, rate.decelerations.length];

it.skipIf(!hasSharedData)('agrees with WMFB on 25 traces in labour', () => {
  const agreement = agreementWithWmfb();
  expect(agreement.traceCount).toBe(25);
  expect(agreement.medianMadi).toBeLessThanOrEqual(0.03);
  expect(agreement.decelerationF).toBeGreaterThanOrEqual(0.88);
  expect(agreement.accelerationF).toBeGreaterThanOrEqual(0.85);
});

it('a misplaced beat neither tops an acceleration nor cuts it in two', () => {
  const timesS = beatTimes(600, (t) => 60_000 / (145 + 18 * plateau(t, 240, 80, 5)));
  timesS[timesS.findIndex((timeS) => timeS > 280)] -= 0.06;
  const { accelerations } = measureBeats(timesS, 600);
  expect(accelerations).toMatchObject([{ changeBpm: expect.closeTo(18, 0) }]);
});

it('alternating intervals have a baseline', () => {
  const timesS = beatTimes(300, (_, beat) => (beat % 2 ? 400 : 450));
  expect(measureBeats(timesS, 300).baselineBpm.value).toBeCloseTo(141, -1.3);
});

describe('a long deceleration', () => {
  it.each([2, 4, 8])('of %i minutes is one, however deep and wherever it lies', (minutes) => {
    const setting = fc.record({
      depthBpm: fc.integer({ min: 22, max: 80 }),
      beforeS: fc.integer({ min: 180, max: 1200 }),
      afterS: fc.constantFrom(0, 60, 180, 600, 1200),
      flankS: fc.integer({ min: 2, max: 30 }),
      noiseBpm: fc.constantFrom(0, 1, 3),
      seed: fc.nat(),
    });
    const isOne = ({ depthBpm, beforeS, afterS, flankS, noiseBpm, seed }) => {
      const [noise, lastingS] = [wander(seed), 60 * minutes];
      const rate = measureRate(
        beforeS + lastingS + afterS,
        (t) => 140 + noiseBpm * noise() - depthBpm * plateau(t, beforeS, lastingS, flankS),
      );
      expect(counts(rate)).toEqual([0, 1]);
      const [{ fromS, toS }] = rate.decelerations;
      expect(Math.abs(toS - fromS - lastingS)).toBeLessThan(30);
      expect(Math.abs(rate.baselineBpm.value - 140)).toBeLessThan(3);
    };
    fc.assert(fc.property(setting, isOne), { numRuns: 20 });
  });

  it('is one when the recording ends in it', () => {
    const rate = measureRate(1800, (t) => 140 - 60 * plateau(t, 1350, 900, 20));
    expect(counts(rate)).toEqual([0, 1]);
    expect(rate.decelerations[0]).toMatchObject({ prolonged: true, changeBpm: -60 });
  });

  it.each([
    [480, 180, 2],
    [240, 120, 4],
    [150, 90, 6],
  ])('of %i s that recurs after %i s is found all %i times', (lastingS, restS, count) => {
    const [noise, periodS] = [wander(1), lastingS + restS];
    const depth = (t) =>
      t < 300 || t > 300 + count * periodS ? 0 : plateau((t - 300) % periodS, 0, lastingS, 15);
    const rate = measureRate(1800, (t) => 140 + noise() - 50 * depth(t));
    expect(counts(rate)).toEqual([0, count]);
  });

  it('is one across a brief loss of signal', () => {
    const lost = (t) => t > 700 && t < 720;
    const rate = measureTrace(
      sampled(1800, (t) => (lost(t) ? 0 : 140 - 50 * plateau(t, 600, 240, 20))),
    );
    expect(counts(rate)).toEqual([0, 1]);
  });

  it.each([11, 13, 15, 25])('of %i minutes is a change of baseline', (minutes) => {
    const noise = wander(1);
    const rate = measureRate(3600, (t) => 140 + noise() - 35 * plateau(t, 1200, 60 * minutes, 20));
    expect(counts(rate)).toEqual([0, 0]);
    expect(rate.baseline.bpm[(1200 + 30 * minutes) / 6]).toBeCloseTo(105, -0.5);
  });
});

describe('an event', () => {
  it('is timed from where the rate leaves the baseline', () => {
    const starts = [200, 450, 700, 950, 1200, 1450];
    const dips = (t) => Math.max(...starts.map((fromS) => plateau(t, fromS, 40)));
    const { decelerations } = measureRate(1800, (t) => 140 - 20 * dips(t));
    expect(decelerations).toHaveLength(6);
    decelerations.forEach(({ fromS, peakS, toS, changeBpm, areaBeats, prolonged }, k) => {
      expect(Math.abs(fromS - starts[k])).toBeLessThan(4);
      expect(Math.abs(peakS - starts[k] - 20)).toBeLessThan(1);
      expect(Math.abs(toS - starts[k] - 40)).toBeLessThan(4);
      expect(changeBpm).toBeCloseTo(-20, 0);
      expect(areaBeats).toBeCloseTo((20 * 20) / 60, 0);
      expect(prolonged).toBe(false);
    });
  });

  it('of 12 bpm and 16 s counts only before 32 weeks', () => {
    const at = (gestationalAgeWeeks) =>
      counts(measureRate(600, (t) => 140 + 12 * plateau(t, 300, 16), { gestationalAgeWeeks }));
    expect([at(28), at(32)]).toEqual([
      [1, 0],
      [0, 0],
    ]);
  });

  it('is not made of lost signal, or of a monitor halving the rate for a moment', () => {
    const bpmAt = (t) => (t % 100 < 20 ? 0 : t % 50 < 48.5 ? 140 : 70);
    const rate = measureTrace(sampled(1200, bpmAt));
    expect(counts(rate)).toEqual([0, 0]);
    expect(rate).toMatchObject({ signalLoss: 0.2, baselineBpm: { value: 140 } });
  });
});

it('draws no baseline where the signal is lost for long', () => {
  const { baseline } = measureTrace(sampled(900, (t) => (t >= 300 && t < 420 ? 0 : 140)));
  expect(baseline.bpm.slice(49, 71)).toEqual([140, ...Array(20).fill(null), 140]);
});

it('measures a short stretch against the baseline of the whole recording', () => {
  const stretch = { fromS: 660, toS: 760 };
  const rate = measureRate(1800, (t) => 140 - 50 * plateau(t, 600, 240), { stretch });
  expect(rate.baselineBpm.value).toBeCloseTo(140, 0);
  expect(counts(rate)).toEqual([0, 1]);
  expect(rate.medianBpm.value).toBeLessThan(100);
});
