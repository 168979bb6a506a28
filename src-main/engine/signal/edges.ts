import { mirroredIndex } from '../kernels/filtering.ts';
import { timeConstantSamples, type Filter } from './filter-design.ts';

/** How many of a filter's time constants a trend or a hum is fitted over. */
const FIT_TIME_CONSTANTS = 3;

/** The least-squares slope of the first `count` samples. */
function openingSlope(samples: Float64Array, count: number): number {
  let sum = 0;
  for (let t = 0; t < count; t++) sum += (t - (count - 1) / 2) * samples[t];
  return count > 1 ? (12 * sum) / (count * (count * count - 1)) : 0;
}

/** sin(radians · t) for t from 0, by its recurrence. */
function sine(radians: number, count: number): Float64Array {
  const wave = new Float64Array(Math.max(2, count));
  const twiceCosine = 2 * Math.cos(radians);
  wave[1] = Math.sin(radians);
  for (let t = 2; t < count; t++) wave[t] = twiceCosine * wave[t - 1] - wave[t - 2];
  return wave;
}

/**
 * How much of `wave` the first `count` samples hold. The taper keeps other frequencies out, and
 * comparing differences keeps out an offset and a drift, which may be far larger.
 */
function openingAmplitude(samples: Float64Array, wave: Float64Array, count: number): number {
  let product = 0;
  let square = 0;
  for (let t = 1; t < count; t++) {
    const taper = (t * (count - t)) ** 2;
    const step = wave[t] - wave[t - 1];
    product += taper * step * (samples[t] - samples[t - 1]);
    square += taper * step * step;
  }
  return square > 0 ? product / square : 0;
}

function addWave(samples: Float64Array, wave: Float64Array, amplitude: number): void {
  for (let t = 0; t < samples.length; t++) samples[t] += amplitude * wave[t];
}

/**
 * What plausibly came before `opening`: entry t is the sample at time −t.
 *
 * A mirror image suits an ECG, where turning the signal about its first sample would make a step
 * whenever that sample lies in a QRS complex. But a mirror reverses what is odd in time: the
 * baseline's slope and the sine part of a hum. Those are fitted and carried on instead.
 */
function past(opening: Float64Array, filter: Filter, padSamples: number): Float64Array {
  const fitCount = (timeConstant: number): number =>
    Math.min(opening.length, Math.ceil(FIT_TIME_CONSTANTS * timeConstant));
  const odd = new Float64Array(padSamples + 1);
  const rest = opening.slice();

  let slowest = 0;
  for (const section of filter) {
    const timeConstant = timeConstantSamples(section);
    slowest = Math.max(slowest, timeConstant);
    if (section.notchRadians === undefined) continue;
    const wave = sine(section.notchRadians, odd.length);
    const amplitude = openingAmplitude(rest, wave, fitCount(timeConstant));
    addWave(odd, wave, amplitude);
    addWave(rest, wave, -amplitude);
  }
  const slope = openingSlope(rest, fitCount(slowest));
  for (let t = 0; t < odd.length; t++) {
    const source = t < rest.length ? t : mirroredIndex(t, rest.length);
    odd[t] = rest[source] - slope * (source + t) - odd[t];
  }
  return odd;
}

/** The samples with `padSamples` more at each end, on which the filter can settle. */
export function extendEdges(
  samples: Float32Array,
  filter: Filter,
  padSamples: number,
): Float32Array {
  const reach = Math.min(samples.length, padSamples + 1);
  const before = past(new Float64Array(samples.subarray(0, reach)), filter, padSamples);
  const after = past(new Float64Array(samples.subarray(-reach)).reverse(), filter, padSamples);
  const extended = new Float32Array(samples.length + 2 * padSamples);
  extended.set(before.reverse());
  extended.set(after, padSamples + samples.length - 1);
  extended.set(samples, padSamples);
  return extended;
}
