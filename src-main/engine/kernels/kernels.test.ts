import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { multiply, multiplyVector, normalise, transpose } from '../math/matrix.ts';
import { Random } from '../math/random.ts';
import { mean } from '../math/statistics.ts';
import { bandPass, highPass, notch } from '../signal/filter-design.ts';
import { expectClose } from '../testing/closeness.ts';
import { choleskySolver } from './cholesky.ts';
import { channelMean, covariance, laggedCovariance } from './covariance.ts';
import { filterBothWays, interpolate } from './filtering.ts';
import { project } from './projection.ts';
import { bucketExtremes } from './reductions.ts';
import { correlateChannels, laggedProducts } from './space-time.ts';
import { autocorrelationSweep, independenceSweep } from './sweeps.ts';
import { spoilMemory } from './testing/memory.ts';
import * as plain from './testing/plain.ts';
import { kernels } from './workspace.ts';

/** Lengths around the vector width and the block sizes, and any other. */
const lengths = fc.oneof(
  fc.integer({ min: 2, max: 40 }),
  fc.constantFrom(1023, 1024, 1025, 2047, 2048, 2049, 4096),
  fc.integer({ min: 41, max: 6000 }),
);

function forAnyShape(check, numRuns = 30) {
  const counts = fc.integer({ min: 1, max: 10 });
  const property = fc.property(counts, counts, lengths, fc.nat(), (size, units, length, seed) => {
    const random = new Random(seed);
    const channels = Array.from({ length: size }, () => random.normalSamples(length));
    const rows = random.normalMatrix(units, size).map(normalise);
    // Whatever an earlier call left in the kernels' memory must not reach the result.
    spoilMemory();
    check({ channels, rows, random, length });
  });
  fc.assert(property, { numRuns });
}

describe('each kernel agrees with its plain version', () => {
  it('mean and covariance, to double precision under a large offset', () => {
    forAnyShape(({ channels }) => {
      const shifted = channels.map((channel) => channel.map((x) => x + 1e5));
      const means = shifted.map(channelMean);
      expectClose(means, shifted.map(mean), 1e-9);
      expectClose(covariance(shifted, means), plain.covariance(shifted, means), 1e-12);
      expectClose(covariance(channels), plain.covariance(channels), 1e-12);
    });
  });

  it('lagged covariance', () => {
    forAnyShape(({ channels, random, length }) => {
      const lag = random.integer(length);
      expectClose(laggedCovariance(channels, lag), plain.laggedCovariance(channels, lag), 1e-5);
    });
  });

  it('projection', () => {
    forAnyShape(({ channels, rows }) => {
      expectClose(project(rows, channels), plain.project(rows, channels), 1e-5);
      const shifted = channels.map((channel) => channel.map((x) => x + 1e5));
      const means = shifted.map(mean);
      expectClose(project(rows, shifted, means), plain.project(rows, shifted, means), 1e-5);
    });
  });

  it.each(['logcosh', 'cube', 'gauss'])('the FastICA sweep with %s', (contrast) => {
    forAnyShape(({ channels, rows }) => {
      const expected = plain.independenceSweep(rows, channels, contrast);
      expectClose(independenceSweep(rows, channels, contrast), expected, 2e-5);
    }, 15);
  });

  it.each(['logcosh', 'gauss'])('%s from far below zero to far above', (contrast) => {
    for (let u = -30; u <= 30; u += 0.037) {
      const input = [[[u]], [Float32Array.of(1)], contrast];
      expectClose(independenceSweep(...input), plain.independenceSweep(...input), 3e-6);
    }
  });

  it.each(['logcosh', 'square'])('the FastNA sweep with %s, at any lag', (contrast) => {
    forAnyShape(({ channels, rows, random, length }) => {
      for (const lag of [1, 1 + random.integer(length - 1)]) {
        const input = [rows.slice(0, 5), channels, contrast, lag];
        expectClose(autocorrelationSweep(...input), plain.autocorrelationSweep(...input), 5e-5);
      }
    }, 15);
  });

  it.each([2047, 2048, 2049, 4500])('the FastNA sweep at a lag of %i, around a block', (lag) => {
    const random = new Random(lag);
    const channels = [random.normalSamples(7001), random.normalSamples(7001)];
    const input = [[[0.6, 0.8]], channels, 'logcosh', lag];
    expectClose(autocorrelationSweep(...input), plain.autocorrelationSweep(...input), 1e-5);
  });

  it('recursive filters', () => {
    const filters = [highPass(4000, 0.05), [...bandPass(500, 3, 100, 3), ...notch(500, 50)]];
    forAnyShape(({ channels, random }) => {
      const sections = filters[random.integer(2)];
      const expected = channels.map((channel) => channel.slice());
      for (const channel of expected) plain.filterBothWays(channel, sections);
      filterBothWays(channels, sections);
      expectClose(channels, expected, 1e-5);
    });
  });

  it('polyphase interpolation', () => {
    forAnyShape(({ channels: [samples], random, length }) => {
      const [phases, tapCount] = [1 + random.integer(50), 8 * (1 + random.integer(4))];
      const taps = random.normalSamples(phases * tapCount).map((tap) => tap / tapCount);
      for (let at = 0; at < taps.length; at += tapCount) {
        taps[at] += 1 - tapCount * mean(taps.subarray(at, at + tapCount));
      }
      const step = 2 ** random.uniform(-3, 4);
      const input = [samples, { phases, tapCount, taps }, step, Math.ceil(length / step)];
      expectClose(interpolate(...input), plain.interpolate(...input), 1e-5);
    });
  });

  it('bucket extremes, which pass over NaN', () => {
    forAnyShape(({ channels, random }) => {
      const holed = channels[0].map((v) => (v > 1 ? NaN : v)).fill(NaN, 20, 90);
      const width = 4 + random.integer(33);
      expect(bucketExtremes(holed, width)).toEqual(plain.bucketExtremes(holed, width));
    }, 15);
  });

  it('the matched filter’s products and correlation', () => {
    forAnyShape(({ channels, random, length }) => {
      const reach = random.integer(30);
      const expected = plain.laggedProducts(channels, reach);
      expectClose(laggedProducts(channels, reach), expected, 2e-6 * length);
      const taps = random.normalSamples(channels.length * (reach + 1));
      expectClose(correlateChannels(channels, taps), plain.correlateChannels(channels, taps), 1e-4);
    }, 15);
  });
});

describe('choleskySolver', () => {
  it.each([1, 2, 7, 100])('solves a system of size %i, after other kernels have run', (size) => {
    const random = new Random(size);
    const factor = random.normalMatrix(size, 2 * size);
    const matrix = multiply(factor, transpose(factor));
    const [x] = random.normalMatrix(1, size);
    const solve = choleskySolver(Float64Array.from(matrix.flat()));
    spoilMemory();
    expectClose(solve(multiplyVector(matrix, x)), x, 1e-10);
  });

  it('gives null for a matrix that is not positive definite', () => {
    expect(choleskySolver(Float64Array.of(1, 2, 2, 1))).toBeNull();
    expect(choleskySolver(Float64Array.of(NaN))).toBeNull();
  });
});

it('keeps the kernels’ memory small, however long the signal or the lag', () => {
  const channels = [new Float32Array(3e6).fill(1), new Float32Array(3e6).fill(2)];
  covariance(project([[1, 1]], channels));
  autocorrelationSweep([[1, 0]], channels, 'logcosh', 1e6);
  laggedCovariance(channels, 1e6);
  laggedProducts(channels, 4);
  filterBothWays(channels, highPass(500, 1));
  expect(kernels.memory.buffer.byteLength).toBeLessThan(2 ** 20);
});
