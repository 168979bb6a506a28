import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { correlation, median } from '../math/statistics.ts';
import { certainBeats } from '../measures/heart-rate.ts';
import { tracesInMemory } from '../measures/traces.ts';
import { simulate } from '../simulation/simulate.ts';
import { denoisedSource } from './denoised.ts';
import { likeness } from './testing/likeness.ts';

const RATE_HZ = 500;
const FETUS_ALONE = { maternalUv: 0, mainsUv: 0, rateHz: RATE_HZ, durationS: 40 };

const size = (values) => Math.max(...values) - Math.min(...values);
const around = (samples, timeS, reachS = 0.06) =>
  samples.subarray(Math.round((timeS - reachS) * RATE_HZ), Math.round((timeS + reachS) * RATE_HZ));

/** A simulation whose leads can be changed before they are denoised at its true beats. */
function scene(options = {}) {
  const simulation = simulate({ ...FETUS_ALONE, ...options });
  const { channels, rateHz } = simulation.leads;
  const sizes = simulation.fetalLeads.map((samples) => size(samples.subarray(0, 2000)));
  const lead = sizes.indexOf(Math.max(...sizes));
  const fetal = certainBeats(simulation.fetalBeatsS);
  const toS = channels[0].length / rateHz;
  const source = (more = {}) =>
    denoisedSource({
      findings: { fetal, maternal: certainBeats([]), gaps: [], components: [] },
      span: { fromS: 0, toS },
      traces: tracesInMemory(
        { rateHz, fetal: channels[lead], fetalLeads: channels, components: [] },
        channels.map(() => ({ name: 'Lead', unit: 'uV' })),
      ),
      ...more,
    });
  const denoise = async (more) => (await source(more).read([0], { fromS: 0, toS }))[0];
  /** Replaces the true signal around a time by `change` of it. */
  function alter(timeS, reachS, change) {
    simulation.fetalLeads.forEach((samples, c) => {
      const [truth, seen] = [samples, channels[c]].map((x) => around(x, timeS, reachS));
      const changed = truth.map((_, i) => change(truth.slice(), i));
      seen.set(seen.map((value, i) => value - truth[i] + changed[i]));
      truth.set(changed);
    });
  }
  const truth = simulation.fetalLeads[lead];
  return { simulation, channels, lead, fetal, truth, source, denoise, alter };
}

describe('the denoised fetal ECG', () => {
  it.each([250, 500, 2048])('is the true one, in microvolts, at %i Hz', async (rateHz) => {
    const { truth, denoise, channels, lead } = scene({
      rateHz,
      whiteNoiseUv: Math.sqrt(rateHz / 30),
    });
    const trace = await denoise();
    expect(likeness(channels[lead], [truth], rateHz)).toBeLessThan(0.85);
    expect(likeness(trace, [truth], rateHz)).toBeGreaterThan(0.97);
    const [drawn, real] = [trace, truth].map((x) => size(x.subarray(10 * rateHz, 11 * rateHz)));
    expect(Math.abs(drawn / real - 1)).toBeLessThan(0.12);
  });

  it.each([
    ['upside down', (beat, i) => -beat[i]],
    ['twice as wide', (beat, i) => beat[Math.round((i + beat.length / 2) / 2)]],
    ['twice as large', (beat, i) => 2 * beat[i]],
  ])('keeps one unlabelled beat that is on time but %s', async (_, change) => {
    for (const seed of [1, 2, 3]) {
      const { fetal, truth, denoise, alter } = scene({ seed });
      const timeS = fetal.timesS[40];
      alter(timeS, 0.06, change);
      const [drawn, real] = [await denoise(), truth].map((samples) => around(samples, timeS));
      expect(correlation(drawn, real)).toBeGreaterThan(0.9);
      expect(Math.abs(size(drawn) / size(real) - 1)).toBeLessThan(0.3);
    }
  });

  it('keeps wide, early beats', async () => {
    const wide = { ectopicFraction: 0.1, ventricularFraction: 1 };
    const { fetal, truth, denoise } = scene(wide);
    const trace = await denoise();
    const earlyS = fetal.timesS.filter((timeS, i, all) => timeS - all[i - 1] < 0.35);
    const alike = earlyS.map((timeS) => correlation(around(trace, timeS), around(truth, timeS)));
    expect(alike.length).toBeGreaterThan(4);
    expect(Math.min(...alike)).toBeGreaterThan(0.9);
  });

  it('draws no complex at a mark where there is none', async () => {
    const { fetal, truth, denoise, alter } = scene();
    alter(fetal.timesS[40], 0.2, () => 0);
    const drawn = around(await denoise(), fetal.timesS[40]);
    expect(size(drawn)).toBeLessThan(0.2 * size(around(truth, fetal.timesS[41])));
  });

  it('draws nothing at a doubtful, deleted or marked beat, or in missing samples', async () => {
    const { fetal, channels, lead, denoise } = scene();
    const [doubtfulS, deletedS, markedS] = [20, 40, 60].map((beat) => fetal.timesS[beat]);
    fetal.confidence[20] = 0.4;
    for (const list of [fetal.timesS, fetal.confidence]) list.splice(40, 1);
    around(channels[lead], 35, 1).fill(NaN);
    const trace = await denoise({ artefacts: [{ fromS: markedS - 0.1, toS: markedS + 0.1 }] });
    for (const timeS of [doubtfulS, deletedS, markedS, 35]) {
      expect(around(trace, timeS, 0.12).every(Number.isNaN)).toBe(true);
    }
    expect(trace.subarray(RATE_HZ, 7 * RATE_HZ).some(Number.isNaN)).toBe(false);
  });

  it('follows a fetus that turns', async () => {
    const turning = scene({ movements: 2, movementDegrees: 70 });
    const trace = await turning.denoise();
    const alike = turning.fetal.timesS
      .slice(1, -1)
      .map((timeS) => correlation(around(trace, timeS), around(turning.truth, timeS)));
    expect(median(alike)).toBeGreaterThan(0.98);
    expect(alike.filter((value) => value < 0.8).length / alike.length).toBeLessThan(0.08);
  });

  it('gives the same samples however they are asked for', async () => {
    const { source } = scene({ durationS: 130, leads: 2 });
    const [whole] = await source().read([1], { fromS: 0, toS: 130 });
    expect(whole.subarray(59 * RATE_HZ, 61 * RATE_HZ).some(Number.isNaN)).toBe(false);
    const other = source();
    const times = fc.integer({ min: 0, max: 1300 });
    await fc.assert(
      fc.asyncProperty(times, times, async (from, length) => {
        const [part] = await other.read([1], { fromS: from / 10, toS: (from + length) / 10 });
        const expected = whole.slice(50 * from, 50 * (from + length));
        expect(Buffer.from(part.buffer).equals(Buffer.from(expected.buffer))).toBe(true);
      }),
      { numRuns: 20 },
    );
  });

  it('can be read again after its traces could not be', async () => {
    const { channels, source } = scene({ durationS: 6, leads: 1 });
    const traces = tracesInMemory(
      { rateHz: RATE_HZ, fetal: channels[0], fetalLeads: channels, components: [] },
      [{ name: 'Lead', unit: 'uV' }],
    );
    const read = vi.fn(traces.read).mockRejectedValueOnce(new Error('The disk is away.'));
    const [denoised, span] = [source({ traces: { ...traces, read } }), { fromS: 2, toS: 4 }];
    await expect(denoised.read([0], span)).rejects.toThrow('The disk is away.');
    expect(await denoised.read([0], span)).toEqual(await source({ traces }).read([0], span));
  });

  it('takes any beats on any leads', async () => {
    const faults = fc.array(fc.constantFrom(null, 0, NaN), { minLength: 2, maxLength: 2 });
    const marks = fc.uniqueArray(fc.integer({ min: 0, max: 599 }), { maxLength: 30 });
    await fc.assert(
      fc.asyncProperty(faults, marks, async (fills, hundredths) => {
        const { channels, fetal, denoise } = scene({ durationS: 6, leads: 2 });
        fills.forEach((fill, c) => fill !== null && channels[c].fill(fill));
        Object.assign(fetal, certainBeats(hundredths.map((t) => t / 100).sort((a, b) => a - b)));
        const trace = await denoise();
        expect(trace).toHaveLength(6 * RATE_HZ);
        expect(trace.some((value) => Math.abs(value) > 1000)).toBe(false);
      }),
      { numRuns: 40 },
    );
  });
});
