import { doubleAt, setDouble } from './arrays';
import { vertexOf } from './peaks';
import { innerWidened } from './singles';

/** The sum over the channels of the beat times the signal from `start` on, as far as both go. */
function productAt(
  signal: usize,
  length: i32,
  channels: i32,
  start: i32,
  beat: usize,
  width: i32,
): f64 {
  const first = max(0, -start);
  const count = max(0, min(width, length - start) - first);
  let total: f64 = 0;
  for (let c = 0; c < channels; c++, signal += 4 * length, beat += 4 * width) {
    total += innerWidened(beat + 4 * first, signal + 4 * (start + first), count);
  }
  return total;
}

function energyAt(signal: usize, length: i32, channels: i32, start: i32, width: i32): f64 {
  const first = max(0, start);
  const count = max(0, min(length, start + width) - first);
  let total: f64 = 0;
  for (let c = 0; c < channels; c++, signal += 4 * length) {
    total += innerWidened(signal + 4 * first, signal + 4 * first, count);
  }
  return total;
}

/**
 * Finds where, within `slack` of each of `count` starts, a signal is most like a beat. Both have
 * their channels one after another. `matches` holds three doubles for each: the start is given in
 * the first, which becomes the shift from it, and the correlation and the gain follow. `work` holds
 * a double for each shift.
 */
export function matchBeat(
  signal: usize,
  length: i32,
  channels: i32,
  beat: usize,
  width: i32,
  slack: i32,
  work: usize,
  matches: usize,
  count: usize,
): void {
  const energy = energyAt(beat, width, channels, 0, width);
  for (let match = matches; match < matches + 24 * count; match += 24) {
    const first = <i32>doubleAt(match, 0) - slack;
    let best = 0;
    for (let shift = 0; shift <= 2 * slack; shift++) {
      setDouble(work, shift, productAt(signal, length, channels, first + shift, beat, width));
      if (doubleAt(work, shift) > doubleAt(work, best)) best = shift;
    }
    const product = doubleAt(work, best);
    const inside = best > 0 && best < 2 * slack;
    const offset = inside
      ? vertexOf(doubleAt(work, best - 1), product, doubleAt(work, best + 1))
      : 0;
    const size = sqrt(energyAt(signal, length, channels, first + best, width) * energy);
    setDouble(match, 0, offset + (best - slack));
    setDouble(match, 1, product / (size > 0 ? size : Infinity));
    setDouble(match, 2, product / (energy > 0 ? energy : Infinity));
  }
}
