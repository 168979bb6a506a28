import FFT from 'fft.js';
import { channelMean } from '../kernels/covariance.ts';
import { mean } from '../math/statistics.ts';
import { bridgeMissing } from './gaps.ts';

export interface Spectrum {
  /** Entry i of `power` is at i · `stepHz`, from 0 to half the rate. */
  stepHz: number;
  /** One-sided power density, in the samples' unit squared per hertz. */
  power: Float64Array;
}

const powerOfTwoFrom = (count: number): number => 2 ** Math.ceil(Math.log2(Math.max(4, count)));

/**
 * Welch's estimate: Hann windows that overlap by half, each with its mean removed. The step is
 * `resolutionHz` or finer, if the signal is long enough. Missing samples are bridged.
 */
export function welchSpectrum(samples: Float32Array, rateHz: number, resolutionHz = 0.5): Spectrum {
  const bridged = bridgeMissing(samples);
  const size = powerOfTwoFrom(Math.min(rateHz / resolutionHz, samples.length));
  const length = Math.min(size, samples.length);
  const power = new Float64Array(size / 2 + 1);
  if (length < 2) return { stepHz: rateHz / size, power };

  const window = Float64Array.from({ length }, (_, t) => Math.sin((Math.PI * t) / length) ** 2);
  const fft = new FFT(size);
  const frame = new Float64Array(size);
  const bins = new Float64Array(2 * size);
  let frames = 0;
  for (let start = 0; start + length <= bridged.length; start += Math.ceil(length / 2), frames++) {
    const centre = mean(bridged.subarray(start, start + length));
    for (let t = 0; t < length; t++) frame[t] = (bridged[start + t] - centre) * window[t];
    fft.realTransform(bins, frame);
    for (let k = 0; k < power.length; k++) power[k] += bins[2 * k] ** 2 + bins[2 * k + 1] ** 2;
  }
  const unit = frames * rateHz * window.reduce((sum, weight) => sum + weight * weight, 0);
  for (let k = 0; k < power.length; k++) power[k] *= (k === 0 || k === size / 2 ? 1 : 2) / unit;
  return { stepHz: rateHz / size, power };
}

/**
 * Σ x(t)·x(t + lag) / Σ x(t)² of the centred samples, for lags 0 to `maxLagSamples`. All zeros for
 * a constant signal. Missing samples are bridged.
 */
export function autocorrelation(samples: Float32Array, maxLagSamples: number): Float64Array {
  const bridged = bridgeMissing(samples);
  const centre = channelMean(bridged);
  const reach = Math.min(maxLagSamples, samples.length);
  // Block by block, so that memory follows the longest lag and not the signal's length.
  const size = powerOfTwoFrom(Math.min(Math.max(1024, 4 * reach), samples.length + reach + 1));
  const fft = new FFT(size);
  const frame = new Float64Array(size);
  const [block, extended, cross] = [0, 1, 2].map(() => new Float64Array(2 * size));
  const transform = (bins: Float64Array, start: number, length: number): void => {
    const count = Math.min(length, bridged.length - start);
    for (let t = 0; t < count; t++) frame[t] = bridged[start + t] - centre;
    fft.realTransform(bins, frame.fill(0, count));
  };
  for (let start = 0; start < bridged.length; start += size - reach) {
    transform(block, start, size - reach);
    transform(extended, start, size);
    for (let k = 0; k <= size; k += 2) {
      cross[k] += block[k] * extended[k] + block[k + 1] * extended[k + 1];
      cross[k + 1] += block[k] * extended[k + 1] - block[k + 1] * extended[k];
    }
  }
  fft.completeSpectrum(cross);
  fft.inverseTransform(block, cross);
  const result = new Float64Array(maxLagSamples + 1);
  if (block[0] > 0) for (let lag = 0; lag <= reach; lag++) result[lag] = block[2 * lag] / block[0];
  return result;
}
