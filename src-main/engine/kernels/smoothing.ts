import { heap, kernels, reserve, rowBytes, singlesAt } from './workspace.ts';

/** The root of the channels' summed power, smoothed over `reach` samples to each side. */
export function envelope(channels: readonly Float32Array[], reach: number): Float32Array {
  const { length } = channels[0];
  const [samples, power] = reserve(rowBytes(length), rowBytes(length));
  singlesAt(power, length).fill(0);
  for (const channel of channels) {
    heap.singles.set(channel, samples / 4);
    kernels.addSquares(samples, length, power);
  }
  kernels.rootOfMovingMean(power, length, reach, samples);
  return singlesAt(samples, length).slice();
}

/** The median of the levels that are not next to nothing, as those of a blanked stretch are. */
export function typicalLevel(levels: readonly number[]): number {
  const [address] = reserve(8 * levels.length);
  heap.doubles.set(levels, address / 8);
  return kernels.typicalLevel(address, levels.length);
}

/** The typical level of the RMS of the blocks between these borders. */
export function typicalBlockRms(samples: Float32Array, borders: readonly number[]): number {
  const count = borders.length - 1;
  const [input, places, work] = reserve(samples.byteLength, 4 * borders.length, 8 * count);
  heap.singles.set(samples, input / 4);
  heap.integers.set(borders, places / 4);
  return kernels.typicalRms(input, places, count, work);
}

/** In samples. */
export interface NoiseModel {
  /** The samples' sizes are averaged this far to each side, twice. */
  reach: number;
  /** Noise never counts as less than this share of its typical level. */
  floorShare: number;
  /** Within `centreReach` of these it is raised by as much as the sizes exceed it on average. */
  centres: readonly number[];
  centreReach: number;
  /** From a mean size to a deviation. */
  scale: number;
}

/** The deviation of the noise at each sample. */
export function noiseLevels(samples: Float32Array, model: NoiseModel): Float32Array {
  const { reach, floorShare, centres, centreReach, scale } = model;
  const { length } = samples;
  const [sizes, noise, places, work] = reserve(
    ...[rowBytes(length), rowBytes(length), 4 * centres.length],
    2 * rowBytes(Math.max(length, 2 * centreReach + 1)),
  );
  heap.singles.set(samples, sizes / 4);
  heap.integers.set(centres, places / 4);
  kernels.smoothSizes(sizes, length, reach, floorShare, work, noise);
  const blur = Math.round(centreReach / 6);
  kernels.raiseAround(sizes, noise, length, places, centres.length, centreReach, blur, work);
  kernels.scaleSingles(noise, length, scale);
  return singlesAt(noise, length).slice();
}
