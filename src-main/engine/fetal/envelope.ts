import { mean, median, rootMeanSquare } from '../math/statistics.ts';

/** The mean over `reach` samples to each side, or as many of them as exist. */
export function movingMean(samples: Float32Array, reach: number): Float32Array {
  const count = samples.length;
  const means = new Float32Array(count);
  let total = 0;
  for (let t = 0; t < Math.min(reach, count); t++) total += samples[t];
  for (let t = 0; t < count; t++) {
    if (t + reach < count) total += samples[t + reach];
    if (t > reach) total -= samples[t - reach - 1];
    means[t] = total / (Math.min(count - 1, t + reach) - Math.max(0, t - reach) + 1);
  }
  return means;
}

export function scaled(samples: Float32Array, factor: number): Float32Array {
  const output = new Float32Array(samples.length);
  for (let t = 0; t < output.length; t++) output[t] = factor * samples[t];
  return output;
}

export function difference(a: Float32Array, b: Float32Array): Float32Array {
  const output = new Float32Array(a.length);
  for (let t = 0; t < output.length; t++) output[t] = a[t] - b[t];
  return output;
}

/** The root of the channels' summed power, smoothed over `reach` samples to each side. */
export function envelope(channels: readonly Float32Array[], reach: number): Float32Array {
  const power = new Float32Array(channels[0].length);
  for (const channel of channels) {
    for (let t = 0; t < power.length; t++) power[t] += channel[t] * channel[t];
  }
  const smooth = movingMean(power, reach);
  for (let t = 0; t < smooth.length; t++) smooth[t] = Math.sqrt(Math.max(0, smooth[t]));
  return smooth;
}

/** Cuts `count` samples into about-equal blocks, and gives their borders. */
export function blockBorders(count: number, blockSamples: number): number[] {
  const blocks = Math.max(1, Math.round(count / blockSamples));
  return Array.from({ length: blocks + 1 }, (_, block) => Math.round((block * count) / blocks));
}

/** The median of the levels that are not next to nothing, as those of a blanked stretch are. */
export function typicalLevel(levels: readonly number[]): number {
  const floor = 1e-3 * mean(levels);
  const live = levels.filter((level) => level > floor);
  return live.length > 0 ? median(live) : 0;
}

/** The RMS of a typical two seconds: unmoved by bursts and by blanked stretches. */
export function typicalRms(samples: Float32Array, rateHz: number): number {
  const borders = blockBorders(samples.length, 2 * rateHz);
  const levels = borders
    .slice(1)
    .map((end, block) => rootMeanSquare(samples.subarray(borders[block], end)));
  return typicalLevel(levels);
}

/** Each channel divided by its typical RMS, so that no unit or gain matters. */
export function equalised(channels: readonly Float32Array[], rateHz: number): Float32Array[] {
  return channels.map((channel) => scaled(channel, 1 / (typicalRms(channel, rateHz) || Infinity)));
}

/** Every `step`th sample of a signal that holds nothing above the new half rate. */
export function decimate(samples: Float32Array, step: number): Float32Array {
  const output = new Float32Array(Math.ceil(samples.length / step));
  for (let t = 0; t < output.length; t++) output[t] = samples[t * step];
  return output;
}

/** Where the parabola through a maximum and its neighbours peaks, in samples from it. */
export function vertexOffset(samples: ArrayLike<number>, index: number): number {
  if (index <= 0 || index >= samples.length - 1) return 0;
  const bend = samples[index - 1] - 2 * samples[index] + samples[index + 1];
  return bend < 0 ? (samples[index - 1] - samples[index + 1]) / (2 * bend) : 0;
}

/** The samples that are above `floor` and the largest within `reach` to each side. */
export function localMaxima(samples: Float32Array, reach: number, floor = 0): number[] {
  const maxima: number[] = [];
  for (let t = 1; t < samples.length - 1; t++) {
    const value = samples[t];
    if (!(value > floor && value > samples[t - 1] && value >= samples[t + 1])) continue;
    const stop = Math.min(samples.length, t + reach + 1);
    let near = Math.max(0, t - reach);
    while (near < stop && samples[near] <= value) near++;
    if (near === stop) maxima.push(t);
  }
  return maxima;
}

/** The median of each value and `reach` neighbours to each side. */
export function runningMedian(values: readonly number[], reach: number): number[] {
  return values.map((_, at) => median(values.slice(Math.max(0, at - reach), at + reach + 1)));
}
