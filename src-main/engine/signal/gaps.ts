import { missingRuns, type SampleRun } from '../kernels/scanning.ts';

export { missingRuns, type SampleRun };

/**
 * Draws a straight line across each missing stretch, and holds the nearest value at the ends. A
 * channel with no sample at all becomes zeros. With nothing missing, `samples` itself is returned.
 */
export function bridgeMissing(samples: Float32Array): Float32Array {
  const runs = missingRuns(samples);
  if (runs.length === 0) return samples;
  const bridged = samples.slice();
  for (const { start, end } of runs) {
    const before = samples[start - 1] ?? samples[end] ?? 0;
    const after = samples[end] ?? before;
    const step = (after - before) / (end - start + 1);
    for (let t = start; t < end; t++) bridged[t] = before + step * (t - start + 1);
  }
  return bridged;
}
