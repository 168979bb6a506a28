// The evidence for peaks of `fetal/ranked-peaks.ts` and `fetal/sized-peaks.ts`. `maxima` lists
// samples; all other lists hold doubles.
import { doubleAt, integerAt, setDouble, singleAt } from './arrays';
import { positionOf } from './peaks';
import { countUpTo, sortAscending } from './ranks';

/**
 * Lists the time of each maximum, and how many per second reach its height above the noise, if that
 * is at most `mostPerS`. `work` holds `count` doubles.
 */
export function rankPeaks(
  samples: usize,
  noise: usize,
  maxima: usize,
  count: usize,
  rateHz: f64,
  durationS: f64,
  mostPerS: f64,
  work: usize,
  times: usize,
  ranks: usize,
): usize {
  for (let peak: usize = 0; peak < count; peak++) {
    const t = integerAt(maxima, peak);
    setDouble(ranks, peak, <f64>singleAt(samples, t) / singleAt(noise, t));
  }
  memory.copy(work, ranks, 8 * count);
  sortAscending(work, count);
  let kept: usize = 0;
  for (let peak: usize = 0; peak < count; peak++) {
    const rankPerS = <f64>(count + 1 - countUpTo(work, count, doubleAt(ranks, peak))) / durationS;
    setDouble(times, kept, positionOf(samples, integerAt(maxima, peak)) / rateHz);
    setDouble(ranks, kept, rankPerS);
    kept += <usize>(rankPerS <= mostPerS);
  }
  return kept;
}

/** Each time's distance from the beat before it (`side` 0) or after it (1), or NaN. */
function offsetsFrom(
  beats: usize,
  beatCount: usize,
  times: usize,
  count: usize,
  side: usize,
  offsets: usize,
): void {
  for (let peak: usize = 0; peak < count; peak++) {
    const timeS = doubleAt(times, peak);
    // Without a sign, the beat before the first counts as far beyond the last.
    const beat = countUpTo(beats, beatCount, timeS) + side - 1;
    setDouble(offsets, peak, beat < beatCount ? timeS - doubleAt(beats, beat) : NaN);
  }
}

/**
 * How many times likelier than chance, and at least once, a tall peak is within `toleranceS` of
 * each time's distance from the beats, going by the other peaks. `work` holds 2 · `count` doubles.
 */
export function lockingFactors(
  times: usize,
  ranks: usize,
  count: usize,
  tallPerS: f64,
  beats: usize,
  beatCount: usize,
  toleranceS: f64,
  durationS: f64,
  work: usize,
  factors: usize,
): void {
  let tallCount = 0;
  for (let peak: usize = 0; peak < count; peak++) {
    tallCount += <i32>(doubleAt(ranks, peak) < tallPerS);
    setDouble(factors, peak, 1);
  }
  const expected = (2 * toleranceS * <f64>beatCount * tallCount) / durationS;
  const tall = work + 8 * count;
  for (let side: usize = 0; side < 2; side++) {
    offsetsFrom(beats, beatCount, times, count, side, work);
    let listed: usize = 0;
    for (let peak: usize = 0; peak < count; peak++) {
      setDouble(tall, listed, doubleAt(work, peak));
      listed += (<usize>(doubleAt(ranks, peak) < tallPerS)) & (<usize>!isNaN(doubleAt(work, peak)));
    }
    sortAscending(tall, listed);
    for (let peak: usize = 0; peak < count; peak++) {
      const offsetS = doubleAt(work, peak);
      if (isNaN(offsetS)) continue;
      const others =
        <f64>countUpTo(tall, listed, offsetS + toleranceS) -
        <f64>countUpTo(tall, listed, offsetS - toleranceS) -
        <f64>(doubleAt(ranks, peak) < tallPerS);
      const factor = (others - sqrt(expected)) / expected;
      if (factor > doubleAt(factors, peak)) setDouble(factors, peak, factor);
    }
  }
}

/**
 * Replaces each locking factor by the log of the density of its peak's rank over it. `parts` holds
 * three doubles for each part of that density: its height, its scale and its power.
 */
export function weighRanks(
  ranks: usize,
  count: usize,
  parts: usize,
  partCount: usize,
  factors: usize,
): void {
  for (let peak: usize = 0; peak < count; peak++) {
    let density: f64 = 0;
    for (let part = parts; part < parts + 24 * partCount; part += 24) {
      const tail = Math.pow(doubleAt(ranks, peak) / doubleAt(part, 1), doubleAt(part, 2));
      density += doubleAt(part, 0) / (1 + tail);
    }
    setDouble(factors, peak, Math.log(density / doubleAt(factors, peak)));
  }
}

/** Student's log density, less a constant. Its tails forgive the odd artefact. */
function logDensity(offset: f64, scale: f64, degrees: f64): f64 {
  const ratio = offset / scale;
  return (-(degrees + 1) / 2) * Math.log(1 + (ratio * ratio) / degrees) - Math.log(scale);
}

/**
 * Lists the time of each maximum, and the evidence that it is a beat of the height expected at the
 * nearest known one, if its log odds against noise are at least `leastOdds`.
 */
export function weighHeights(
  samples: usize,
  noise: usize,
  maxima: usize,
  count: usize,
  rateHz: f64,
  known: usize,
  heights: usize,
  knownCount: usize,
  heightSpread: f64,
  degrees: f64,
  leastOdds: f64,
  noisePeaksPerS: f64,
  times: usize,
  evidence: usize,
): usize {
  let kept: usize = 0;
  for (let peak: usize = 0; peak < count; peak++) {
    const t = integerAt(maxima, peak);
    const timeS = positionOf(samples, t) / rateHz;
    const after = min(countUpTo(known, knownCount, timeS), knownCount - 1);
    const before = after - <usize>(after > 0);
    const isEarlier = timeS - doubleAt(known, before) < doubleAt(known, after) - timeS;
    const expected = doubleAt(heights, isEarlier ? before : after);
    const height = singleAt(samples, t) / expected;
    const spread = singleAt(noise, t) / expected;
    const asBeat = logDensity(height - 1, Math.hypot(spread, heightSpread), degrees);
    const odds = asBeat - logDensity(height, spread, degrees);
    if (odds < leastOdds) continue;
    setDouble(times, kept, timeS);
    setDouble(evidence, kept++, odds - Math.log(noisePeaksPerS));
  }
  return kept;
}
