import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { METHODS } from '../../src-main/engine/fetal/methods.ts';
import { simulate } from '../../src-main/engine/simulation/simulate.ts';
import type { Trial } from './growth-trial.ts';
import { runWatched } from './programs.ts';
import { figure, type Figure } from './row.ts';

/** Tenfold, with room for a sort's logarithm and for data that no longer fit the cache. */
const MOST_GROWTH = 16;

export async function* growth(folder: string): AsyncIterable<Figure> {
  const file = join(folder, 'samples');
  const { channels } = simulate({ durationS: 600 }).leads;
  writeFileSync(file, Buffer.concat(channels.map(({ buffer }) => Buffer.from(buffer))));

  for (const { id } of METHODS) {
    const [short, long] = [60_000, 600_000].map((length) => {
      const script = join(import.meta.dirname, 'growth-trial.ts');
      const { stdout, peakMb } = runWatched(script, file, String(length), id);
      const trial: Trial = JSON.parse(stdout);
      return { ...trial, memoryMb: Math.max(1, peakMb - trial.baseMb) };
    });
    // How many iterations a method needs depends on the data, not on their length.
    const tookMore = long.iterations > short.iterations;
    const time = tookMore ? long.iterationMs / short.iterationMs : long.timeMs / short.timeMs;
    const steps = tookMore ? ' per iteration' : '';
    const memory = long.memoryMb / short.memoryMb;
    yield {
      work: `\`${id}\`, 10 minutes against 1`,
      measured:
        `time ${figure(time)}×${steps} (${figure(long.timeMs)} ms), ` +
        `memory ${figure(memory)}× (${figure(long.memoryMb)} MB)`,
      target: `≤ ${MOST_GROWTH}×`,
      met: time <= MOST_GROWTH && memory <= MOST_GROWTH,
    };
  }
}
