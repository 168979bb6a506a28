import { doublesAt, heap, kernels, reserve } from './workspace.ts';

/** In the order that the kernel reads them. */
const MODEL_FIELDS = [
  ...['shortestS', 'longestS', 'restart', 'optimismPerS', 'jitters'],
  ...['steadySlope', 'driftSlope', 'swingSlope'],
  ...['steady', 'drift', 'swing', 'skipped', 'alternating', 'compensating'],
  ...['irregular', 'anyInterval'],
] as const;

/** Limits and prices, then the slopes and the heights of the log densities of a log interval. */
export type ChainModel = Record<(typeof MODEL_FIELDS)[number], number>;

/** Beats that follow one another without a break. */
export interface Run {
  /** Indices into the peaks. */
  peaks: number[];
  /** What each beat added to the score. */
  gains: number[];
  score: number;
}

/** The usual log interval, once `interval` has followed `last`. */
export const nextUsual = kernels.nextUsual;

/** The runs of the chain that scores most, through peaks at ascending times. */
export function likeliestChain(
  timesS: readonly number[],
  evidence: readonly number[],
  model: ChainModel,
): Run[] {
  const count = timesS.length;
  if (count === 0) return [];
  const [times, odds, fields, chains, links] = reserve(
    ...[8 * count, 8 * count, 8 * MODEL_FIELDS.length],
    ...[count * kernels.chainBytesPerPeak(), 24 * count],
  );
  heap.doubles.set(timesS, times / 8);
  heap.doubles.set(evidence, odds / 8);
  heap.doubles.set(
    MODEL_FIELDS.map((field) => model[field]),
    fields / 8,
  );
  const length = kernels.likeliestChain(times, odds, count, fields, chains, links);
  return runsOf(doublesAt(links, 3 * length));
}

function runsOf(links: Float64Array): Run[] {
  const runs: Run[] = [];
  for (let at = links.length - 3; at >= 0; at -= 3) {
    if (links[at + 2]) runs.push({ peaks: [], gains: [], score: 0 });
    const run = runs[runs.length - 1];
    run.peaks.push(links[at] | 0);
    run.gains.push(links[at + 1]);
    run.score += links[at + 1];
  }
  return runs;
}
