import { sum } from '../math/statistics.ts';

export interface BeatAverage {
  count: number;
  mean: Float64Array;
  /** The standard deviation across beats. */
  spread: Float64Array;
}

interface Shelf {
  count: number;
  sums: Float64Array;
  squares: Float64Array;
}

function pool(total: Shelf, { count, sums, squares }: Shelf): void {
  total.count += count;
  for (let i = 0; i < sums.length; i++) {
    total.sums[i] += sums[i];
    total.squares[i] += squares[i];
  }
}

function averageOf({ count, sums, squares }: Shelf): BeatAverage {
  const mean = new Float64Array(sums.length);
  const spread = new Float64Array(sums.length);
  for (let i = 0; i < sums.length; i++) {
    mean[i] = sums[i] / count;
    spread[i] = Math.sqrt(Math.max(0, squares[i] - count * mean[i] * mean[i]) / (count - 1));
  }
  return { count, mean, spread };
}

const SHELVES_PER_OCTAVE = 4;

/** A beat over about twice the median size holds an artefact. */
const LOUDEST_OCTAVES = 1;

/**
 * Averages one lead's beats as they come, in bounded memory. They are summed on shelves by size, so
 * that the loud ones can be left out at the end, when the usual size is known.
 */
export class BeatAccumulator {
  readonly #shelves = new Map<number, Shelf>();
  readonly #beat: Float64Array;

  constructor(length: number) {
    this.#beat = new Float64Array(length);
  }

  /** Adds the beat that starts at `position`, unless it is flat, cut off or partly missing. */
  add(samples: Float32Array, position: number): void {
    const beat = this.#beat;
    const start = Math.floor(position);
    if (start < 1 || start + beat.length + 2 > samples.length) return;
    // Catmull-Rom interpolation: a beat's time falls between samples, and rounding it blunts the R wave.
    const u = position - start;
    const v = 1 - u;
    const [w0, w3] = [-0.5 * u * v * v, -0.5 * u * u * v];
    const [w1, w2] = [v - 2 * w0 + w3, u - 2 * w3 + w0];
    let total = 0;
    for (let i = 0, t = start; i < beat.length; i++, t++) {
      beat[i] = w0 * samples[t - 1] + w1 * samples[t] + w2 * samples[t + 1] + w3 * samples[t + 2];
      total += beat[i];
    }
    const centre = total / beat.length;
    let energy = 0;
    for (let i = 0; i < beat.length; i++) energy += (beat[i] - centre) ** 2;
    if (!(energy > 1e-20 * centre * centre)) return;

    const shelf = this.#shelf(Math.round((SHELVES_PER_OCTAVE * Math.log2(energy)) / 2));
    shelf.count++;
    for (let i = 0; i < beat.length; i++) {
      const value = beat[i] - centre;
      shelf.sums[i] += value;
      shelf.squares[i] += value * value;
    }
  }

  #emptyShelf(): Shelf {
    const { length } = this.#beat;
    return { count: 0, sums: new Float64Array(length), squares: new Float64Array(length) };
  }

  #shelf(level: number): Shelf {
    const shelf = this.#shelves.get(level) ?? this.#emptyShelf();
    this.#shelves.set(level, shelf);
    return shelf;
  }

  /** Null with fewer than two beats. */
  finish(): BeatAverage | null {
    const shelves = [...this.#shelves].sort(([a], [b]) => a - b);
    let toMedian = sum(shelves.map(([, shelf]) => shelf.count)) / 2;
    const usual = shelves.find(([, shelf]) => (toMedian -= shelf.count) <= 0)?.[0] ?? 0;
    const kept = shelves
      .filter(([level]) => level <= usual + LOUDEST_OCTAVES * SHELVES_PER_OCTAVE)
      .map(([, shelf]) => shelf);
    const total = this.#emptyShelf();
    for (const shelf of kept) pool(total, shelf);
    return total.count < 2 ? null : averageOf(total);
  }
}
