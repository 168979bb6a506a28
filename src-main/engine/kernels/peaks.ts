import { heap, kernels, numbersAt, reserve } from './workspace.ts';

/** A trace in which beats point up, and the size of its noise at each sample. */
export interface Trace {
  rateHz: number;
  samples: Float32Array;
  noise: Float32Array;
}

export interface Peaks {
  /** Ascending. */
  timesS: number[];
  /** Log of (density of such a peak as a beat ÷ how often per second it arises otherwise). */
  evidence: number[];
}

/** Where the parabola through a maximum and its neighbours peaks, in samples from it. */
export function vertexOffset(samples: ArrayLike<number>, index: number): number {
  if (index <= 0 || index >= samples.length - 1) return 0;
  return kernels.vertexOf(samples[index - 1], samples[index], samples[index + 1]);
}

/** No two neighbours are both maxima. */
const mostMaxima = (samples: Float32Array): number => (samples.length >> 1) + 1;

/** The samples that are above `floor` and the largest within `reach` to each side. */
export function localMaxima(samples: Float32Array, reach: number, floor = 0): number[] {
  const [input, maxima] = reserve(samples.byteLength, 4 * mostMaxima(samples));
  heap.singles.set(samples, input / 4);
  const count = kernels.localMaxima(input, samples.length, reach, floor, maxima);
  return Array.from(heap.integers.subarray(maxima / 4, maxima / 4 + count));
}

/** Loads a trace and finds its maxima. `lists` have a double for each, and `work` two. */
function loadMaxima(trace: Trace, apartS: number, floor: number, given: readonly number[]) {
  const { length, byteLength } = trace.samples;
  const listBytes = 8 * mostMaxima(trace.samples);
  const [samples, noise, maxima, values, work, ...lists] = reserve(
    ...[byteLength, byteLength, listBytes / 2, 8 * given.length, 2 * listBytes],
    ...[listBytes, listBytes, listBytes],
  );
  heap.singles.set(trace.samples, samples / 4);
  heap.singles.set(trace.noise, noise / 4);
  heap.doubles.set(given, values / 8);
  const reach = Math.round(apartS * trace.rateHz);
  const count = kernels.localMaxima(samples, length, reach, floor, maxima);
  return { samples, noise, maxima, count, values, work, lists };
}

/** A peak's rank is how many peaks per second stand as far above the noise. */
export interface RankModel {
  /** Peaks nearer than this are one. */
  apartS: number;
  /** Lower peaks are left out. */
  mostPerS: number;
  /** Higher peaks show which distances from the other heart's beats are likelier than chance. */
  tallPerS: number;
  otherS: readonly number[];
  toleranceS: number;
  /** The density of a beat's rank r is the sum of height ÷ (1 + (r ÷ perS) ^ power). */
  density: { height: number; perS: number; power: number }[];
}

export function peaksByRank(trace: Trace, model: RankModel): Peaks {
  const { apartS, mostPerS, tallPerS, otherS, toleranceS, density } = model;
  const { rateHz } = trace;
  const durationS = trace.samples.length / rateHz;
  const given = otherS.concat(...density.map(({ height, perS, power }) => [height, perS, power]));
  const { samples, noise, maxima, count, values, work, lists } = loadMaxima(
    trace,
    apartS,
    0,
    given,
  );
  const [times, ranks, odds] = lists;
  const kept = kernels.rankPeaks(
    samples,
    noise,
    maxima,
    count,
    rateHz,
    durationS,
    mostPerS,
    work,
    times,
    ranks,
  );
  kernels.lockingFactors(
    times,
    ranks,
    kept,
    tallPerS,
    values,
    otherS.length,
    toleranceS,
    durationS,
    work,
    odds,
  );
  kernels.weighRanks(ranks, kept, values + 8 * otherS.length, density.length, odds);
  return { timesS: numbersAt(times, kept), evidence: numbersAt(odds, kept) };
}

/** Beats and noise both follow Student's law, around the height expected and around zero. */
export interface HeightModel {
  /** Peaks nearer than this are one. */
  apartS: number;
  /** Lower and less likely peaks are left out. */
  leastHeight: number;
  leastOdds: number;
  /** One beat or more, and the height expected near each. */
  knownS: readonly number[];
  heights: readonly number[];
  /** How much a beat's height varies without any noise, as a share of it. */
  heightSpread: number;
  degreesOfFreedom: number;
  noisePeaksPerS: number;
}

export function peaksByHeight(trace: Trace, model: HeightModel): Peaks {
  const { apartS, leastHeight, knownS, heights } = model;
  const loaded = loadMaxima(trace, apartS, leastHeight, knownS.concat(heights));
  const [times, odds] = loaded.lists;
  const kept = kernels.weighHeights(
    loaded.samples,
    loaded.noise,
    loaded.maxima,
    loaded.count,
    trace.rateHz,
    loaded.values,
    loaded.values + 8 * knownS.length,
    knownS.length,
    model.heightSpread,
    model.degreesOfFreedom,
    model.leastOdds,
    model.noisePeaksPerS,
    times,
    odds,
  );
  return { timesS: numbersAt(times, kept), evidence: numbersAt(odds, kept) };
}
