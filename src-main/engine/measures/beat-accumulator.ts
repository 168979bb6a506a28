import { mean, sum } from '../math/statistics.ts';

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
    for (let i = 0, t = start; i < beat.length; i++, t++) {
      beat[i] = w0 * samples[t - 1] + w1 * samples[t] + w2 * samples[t + 1] + w3 * samples[t + 2];
    }
    const centre = mean(beat);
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

  #shelf(level: number): Shelf {
    const { length } = this.#beat;
    const shelf = this.#shelves.get(level) ?? {
      count: 0,
      sums: new Float64Array(length),
      squares: new Float64Array(length),
    };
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
    const count = sum(kept.map((shelf) => shelf.count));
    if (count < 2) return null;
    const [means, spread] = [0, 1].map(() => new Float64Array(this.#beat.length));
    for (let i = 0; i < means.length; i++) {
      let total = 0;
      let squares = 0;
      for (const shelf of kept) {
        total += shelf.sums[i];
        squares += shelf.squares[i];
      }
      means[i] = total / count;
      spread[i] = Math.sqrt(Math.max(0, squares - count * means[i] * means[i]) / (count - 1));
    }
    return { count, mean: means, spread };
  }
}
