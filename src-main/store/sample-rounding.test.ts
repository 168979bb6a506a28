import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { extract } from '../engine/fetal/extract.ts';
import { readSelected } from '../engine/fetal/testing/recordings.ts';
import { Random } from '../engine/math/random.ts';
import { measureRun } from '../engine/measures/measure-run.ts';
import { tracesInMemory } from '../engine/measures/traces.ts';
import { hasSharedData } from '../testing/shared-data.ts';
import { CHUNK_LENGTH } from './chunks.ts';
import { decodeRounded, encodeRounded, STEPS_PER_QUIET_LEVEL } from './sample-rounding.ts';

function noise(length, size = 1) {
  const random = new Random(1);
  return Float32Array.from({ length }, () => size * Math.sqrt(12) * (random.uniform() - 0.5));
}

const again = (values) => decodeRounded(encodeRounded(values));

const worstError = (a, b) =>
  a.reduce((worst, value, i) => Math.max(worst, Math.abs(value - b[i]) || 0), 0);

const bitsEach = (values) => (8 * encodeRounded(values).length) / values.length;

describe('rounded samples', () => {
  test('lie within half a step of any values, and are missing in the same places', () => {
    const value = fc.oneof(
      fc.float({ min: -(2 ** 100), max: 2 ** 100 }),
      fc.integer({ min: -9, max: 9 }),
      fc.constant(NaN),
    );
    const runs = fc.array(fc.tuple(value, fc.integer({ min: 1, max: 90 })), { minLength: 1 });
    fc.assert(
      fc.property(runs, (list) => {
        const values = Float32Array.from(list.flatMap(([one, count]) => Array(count).fill(one)));
        const back = again(values);
        expect(Array.from(back, Number.isNaN)).toEqual(Array.from(values, Number.isNaN));
        const peak = worstError(values, new Float32Array(values.length));
        expect(worstError(values, back)).toBeLessThanOrEqual(peak / STEPS_PER_QUIET_LEVEL / 2);
      }),
      { numRuns: 500 },
    );
  });

  test.each([1e-9, 1, 3e4])('keep the quiet part of a trace of size %d beside a burst', (size) => {
    const values = noise(CHUNK_LENGTH, size).map((value, i) => (i > 3000 ? 1000 * value : value));
    expect(worstError(values, again(values)) / size).toBeLessThan(0.51 / STEPS_PER_QUIET_LEVEL);
  });

  test('survive a lone spike, and the fastest swing', () => {
    const spike = noise(CHUNK_LENGTH).fill(4000, 9000, 9001);
    const swing = spike.map((_, i) => (i > 12_000 ? (-1) ** i * 1e4 : 1e4 * Math.sin(i / 999)));
    expect(worstError(spike, again(spike))).toBeLessThan(0.51 / STEPS_PER_QUIET_LEVEL);
    expect(worstError(swing, again(swing))).toBeLessThan(1e4 / STEPS_PER_QUIET_LEVEL);
  });

  test('take far fewer bits when the trace is smooth than when it is white', () => {
    const white = noise(CHUNK_LENGTH + 2);
    const tones = white.map((_, i) => Math.sin(i / 7) + Math.sin(i / 3));
    expect(bitsEach(white)).toBeLessThan(9);
    expect(bitsEach(tones)).toBeLessThan(3);
  });

  test('are refused when a value is infinite', () => {
    expect(encodeRounded(Float32Array.of(1, -Infinity))).toBeNull();
  });
});

test.skipIf(!hasSharedData).each(['r01', 'r04', 'r07'])(
  'rounding the traces of ADFECGDB %s moves no interval by 1 ms, nor T/QRS by 0.001',
  async (name) => {
    const span = { fromS: 0, toS: 90 };
    const leads = await readSelected(`adfecgdb/${name}.edf`, span);
    const { traces, ...findings } = extract(leads, { method: 'auto' });
    const labels = traces.fetalLeads.map(() => ({ name: '', unit: 'uV' }));
    const valuesOf = async (kept) =>
      (await measureRun({ findings, span, traces: tracesInMemory(kept, labels) })).values;
    const exact = await valuesOf(traces);
    const rounded = await valuesOf({
      ...traces,
      fetal: again(traces.fetal),
      fetalLeads: traces.fetalLeads.map(again),
    });
    expect(exact.qrs_width_ms.value).toBeGreaterThan(30);
    const most = { qrs_width_ms: 1, pr_ms: 1, qt_ms: 1, t_qrs_ratio: 0.001 };
    for (const [id, limit] of Object.entries(most)) {
      expect(Math.abs(rounded[id].value - exact[id].value), id).toBeLessThan(limit);
    }
  },
);
