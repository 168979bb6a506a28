/**
 * How each beat's QRS complex may depart from the template.
 *
 * The departure is fitted along the template, its slope and the direction in which the beats vary
 * most. Any fit also takes some of the fetal signal, so each direction has a Wiener gain: it is used
 * only as far as the beats vary more along it than the quiet part of the cycle does.
 */
import type { QrsFit } from '../kernels/cycles.ts';
import { clamp } from '../math/statistics.ts';

/** The fit has full weight this far from the R wave, and none beyond `REACH_S`. */
const FLAT_S = 0.05;
const REACH_S = 0.075;
/** Where a cycle holds no QRS complex, and so shows what a fit would take for one. */
const QUIET_OFFSETS_S = [-0.17, 0.17, 0.25];
/** A direction learnt from fewer beats would be that of one fetal complex. */
const FEWEST_TO_LEARN = 15;

/** For beats in rows of `width`, with the R wave at `centre`. Null when the complex does not fit. */
export function qrsFit(
  beatCount: number,
  centre: number,
  width: number,
  rateHz: number,
): QrsFit | null {
  const reach = Math.round(REACH_S * rateHz);
  const taper = new Float32Array(2 * reach + 1);
  const start = centre - reach;
  if (start < 1 || start + taper.length >= width) return null;
  for (let k = 0; k < taper.length; k++) {
    const share = (REACH_S - Math.abs(k - reach) / rateHz) / (REACH_S - FLAT_S);
    taper[k] = Math.sqrt(clamp(share, 0, 1));
  }
  const quietStarts = QUIET_OFFSETS_S.map((offsetS) => start + Math.round(offsetS * rateHz)).filter(
    (quiet) => quiet >= 0 && quiet + taper.length <= width,
  );
  return { taper, start, quietStarts, directions: beatCount >= FEWEST_TO_LEARN ? 3 : 2 };
}
