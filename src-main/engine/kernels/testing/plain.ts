// Plain double-precision versions of the kernels, to test them against.
import { matrixOf } from '../../math/matrix.ts';
import type { Matrix, Vector } from '../../math/matrix.ts';
import { mirroredIndex, type Biquad } from '../filtering.ts';

export function covariance(channels: readonly Float32Array[], means?: Vector): Matrix {
  return matrixOf(channels.length, channels.length, (i, j) => {
    const [a, b, meanA, meanB] = [channels[i], channels[j], means?.[i] ?? 0, means?.[j] ?? 0];
    let sum = 0;
    for (let t = 0; t < a.length; t++) sum += (a[t] - meanA) * (b[t] - meanB);
    return sum / a.length;
  });
}

export function laggedCovariance(channels: readonly Float32Array[], lagSamples: number): Matrix {
  return matrixOf(channels.length, channels.length, (i, j) => {
    const [a, b] = [channels[i], channels[j]];
    let sum = 0;
    for (let t = lagSamples; t < a.length; t++) sum += a[t] * b[t - lagSamples];
    return sum / (a.length - lagSamples);
  });
}

export function project(
  matrix: Matrix,
  channels: readonly Float32Array[],
  means?: Vector,
): Float32Array[] {
  return matrix.map((row) => {
    const sums = new Float64Array(channels[0].length);
    channels.forEach((channel, index) => {
      const [weight, centre] = [row[index], means?.[index] ?? 0];
      for (let t = 0; t < sums.length; t++) sums[t] += weight * (channel[t] - centre);
    });
    return new Float32Array(sums);
  });
}

export function laggedProducts(
  channels: readonly Float32Array[],
  maxLagSamples: number,
): Float64Array {
  const products = new Float64Array((maxLagSamples + 1) * channels.length ** 2);
  let entry = 0;
  for (let lag = 0; lag <= maxLagSamples; lag++) {
    for (const a of channels) {
      for (const b of channels) {
        let sum = 0;
        for (let t = 0; t + lag < a.length; t++) sum += a[t] * b[t + lag];
        products[entry++] = sum;
      }
    }
  }
  return products;
}

export function correlateChannels(
  channels: readonly Float32Array[],
  taps: ArrayLike<number>,
): Float32Array {
  const tapCount = taps.length / channels.length;
  const output = new Float32Array(Math.max(0, channels[0].length - tapCount + 1));
  channels.forEach((channel, c) => {
    for (let t = 0; t < output.length; t++) {
      let sum = 0;
      for (let k = 0; k < tapCount; k++) sum += taps[c * tapCount + k] * channel[t + k];
      output[t] += sum;
    }
  });
  return output;
}

function runSection(samples: Float64Array, { b0, b1, b2, a1, a2 }: Biquad): void {
  const steady = (samples[0] * (b0 + b1 + b2)) / (1 + a1 + a2);
  let first = steady - b0 * samples[0];
  let second = b2 * samples[0] - a2 * steady;
  for (let t = 0; t < samples.length; t++) {
    const x = samples[t];
    const y = b0 * x + first;
    first = b1 * x - a1 * y + second;
    second = b2 * x - a2 * y;
    samples[t] = y;
  }
}

export function filterBothWays(samples: Float32Array, sections: readonly Biquad[]): void {
  const work = new Float64Array(samples);
  for (let pass = 0; pass < 2; pass++) {
    for (const section of sections) runSection(work, section);
    work.reverse();
  }
  samples.set(work);
}

export function interpolate(samples, { phases, tapCount, taps }, step, count) {
  return Float64Array.from({ length: count }, (_, index) => {
    const position = Math.round(index * (step * phases));
    const first = Math.floor(position / phases) - tapCount / 2 + 1;
    let sum = 0;
    for (let tap = 0; tap < tapCount; tap++) {
      const sample = samples[mirroredIndex(first + tap, samples.length)];
      sum += taps[(position % phases) * tapCount + tap] * sample;
    }
    return sum;
  });
}

const CONTRASTS = {
  logcosh: { G: (u) => Math.log(Math.cosh(u)), g: Math.tanh, dg: (u) => 1 - Math.tanh(u) ** 2 },
  square: { G: (u) => u * u, g: (u) => 2 * u, dg: () => 2 },
  cube: { g: (u) => u ** 3, dg: (u) => 3 * u * u },
  gauss: { g: (u) => u * Math.exp(-(u * u) / 2), dg: (u) => (1 - u * u) * Math.exp(-(u * u) / 2) },
};

function expectation(from, to, term) {
  let sum = 0;
  for (let t = from; t < to; t++) sum += term(t);
  return sum / (to - from);
}

export function independenceSweep(rows, channels, contrast) {
  const { g, dg } = CONTRASTS[contrast];
  const E = (term) => expectation(0, channels[0].length, term);
  const outputs = project(rows, channels);
  return {
    gradients: outputs.map((y) => channels.map((x) => E((t) => g(y[t]) * x[t]))),
    curvatures: outputs.map((y) => E((t) => dg(y[t]))),
  };
}

export function autocorrelationSweep(rows, channels, contrast, lag) {
  const { G, g, dg } = CONTRASTS[contrast];
  const E = (term) => expectation(lag, channels[0].length, (t) => term(t, t - lag));
  const outputs = project(rows, channels);
  return {
    gradients: outputs.map((y) =>
      channels.map((x) => E((t, s) => g(y[t]) * G(y[s]) * x[t] + G(y[t]) * g(y[s]) * x[s])),
    ),
    curvatures: outputs.map((y) => E((t, s) => dg(y[t]) * G(y[s]) + G(y[t]) * dg(y[s]))),
    slopeProducts: outputs.map((y) => E((t, s) => g(y[t]) * g(y[s]))),
  };
}

export function bucketExtremes(values, width) {
  const pairs = [];
  for (let start = 0; start < values.length; start += width) {
    const present = values.subarray(start, start + width).filter((x) => !Number.isNaN(x));
    pairs.push(...(present.length ? [Math.min(...present), Math.max(...present)] : [NaN, NaN]));
  }
  return Float32Array.from(pairs);
}
