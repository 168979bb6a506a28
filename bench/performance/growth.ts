import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { METHODS } from '../../src-main/engine/fetal/methods.ts';
import { median } from '../../src-main/engine/math/statistics.ts';
import { simulate } from '../../src-main/engine/simulation/simulate.ts';
import type { Trial } from './growth-trial.ts';
import { executeWatched } from './programs.ts';
import { rounded, type Finding } from './row.ts';

/** Tenfold, with room for a sort's logarithm and for data that no longer fit the cache. */
const MOST_GROWTH = 16;

/** A trial this quick can fall wholly within a disturbance of the machine, so it is repeated. */
const QUICK_MS = 1000;
const QUICK_ROUNDS = 5;

/** `time` and `memory` are ten minutes' over one's; the rest is of the ten minutes. */
type Growth = Record<'time' | 'timeMs' | 'memory' | 'memoryMb', number> & { perIteration: boolean };

function compare(file: string, method: string): Growth {
  const [short, long] = [60_000, 600_000].map((length) => {
    const script = join(import.meta.dirname, 'growth-trial.ts');
    const { stdout, peakMb } = executeWatched(script, file, String(length), method);
    const trial: Trial = JSON.parse(stdout);
    return { ...trial, memoryMb: Math.max(1, peakMb - trial.baseMb) };
  });
  // How many iterations a method needs depends on the data, not on their length.
  const perIteration = long.iterations > short.iterations;
  const time = perIteration ? long.iterationMs / short.iterationMs : long.timeMs / short.timeMs;
  return { ...long, time, perIteration, memory: long.memoryMb / short.memoryMb };
}

export async function* growth(folder: string): AsyncIterable<Finding> {
  const file = join(folder, 'samples');
  const { channels } = simulate({ durationS: 600 }).leads;
  writeFileSync(file, Buffer.concat(channels.map(({ buffer }) => Buffer.from(buffer))));

  for (const { id } of METHODS) {
    const pairs = [compare(file, id)];
    while (pairs[0].timeMs < QUICK_MS && pairs.length < QUICK_ROUNDS) pairs.push(compare(file, id));
    const [time, timeMs, memory, memoryMb] = (
      ['time', 'timeMs', 'memory', 'memoryMb'] as const
    ).map((key) => median(pairs.map((pair) => pair[key])));
    const steps = pairs[0].perIteration ? ' per iteration' : '';
    yield {
      work: `\`${id}\``,
      time: `${rounded(timeMs)} ms`,
      memory: `${rounded(memoryMb)} MB`,
      beside: `${rounded(time)}×${steps}, ${rounded(memory)}×`,
      target: `≤ ${MOST_GROWTH}× one minute’s time, and its memory`,
      met: time <= MOST_GROWTH && memory <= MOST_GROWTH,
    };
  }
}
