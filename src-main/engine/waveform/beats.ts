/** The trusted fetal beats, with what their rhythm says about each. */
import { beatBefore, intervalsOf } from '../fetal/beat-train.ts';
import { TRUSTED_CONFIDENCE, type Findings } from '../fetal/extraction.ts';
import { runningMedian } from '../kernels/ranks.ts';
import { clamp } from '../math/statistics.ts';
import { gapFinder } from '../measures/intervals.ts';
import type { Span } from '../signal/signal.ts';

/** Its span is the part of the trace that it may be drawn over. */
export interface TrustedBeat extends Span {
  timeS: number;
  /** The usual interval around it. */
  intervalS: number;
  /** Only beats of one kind are averaged. An early beat's P wave differs, whatever its QRS does. */
  kind: 'usual' | 'early' | 'ectopic';
}

/** A beat is early when it comes this much sooner than those around it. */
const EARLY = 0.15;
const NEIGHBOURS = 4;

/** A cycle starts at this share of the interval before its beat, which is ahead of the P wave. */
export const SHARE_BEFORE = 0.42;
export const LONGEST_BEFORE_S = 0.3;

/** An interval this many times the usual may hide a beat, so its middle is not drawn. */
const LONG_INTERVAL = 1.35;

/** Of 240 and 30 bpm. */
const INTERVAL_RANGE_S = [0.25, 2] as const;
const LONE_INTERVAL_S = 0.43;

const leadInS = (intervalS: number): number => Math.min(LONGEST_BEFORE_S, SHARE_BEFORE * intervalS);

/** Times count from `originS`. Beats that touch a gap are left out. */
export function trustedBeats(
  { fetal, gaps }: Pick<Findings, 'fetal' | 'gaps'>,
  originS: number,
): TrustedBeat[] {
  const { timesS, confidence, ectopic } = fetal;
  const intervalsS = intervalsOf(timesS);
  const usualS = runningMedian(intervalsS, NEIGHBOURS);
  const inGap = gapFinder(gaps);
  return timesS.flatMap((atS, beat) => {
    if (confidence[beat] < TRUSTED_CONFIDENCE || inGap({ fromS: atS, toS: atS })) return [];
    const aroundS = usualS[Math.max(0, beat - 1)] ?? LONE_INTERVAL_S;
    const intervalS = clamp(aroundS, ...INTERVAL_RANGE_S);
    const [beforeS, afterS] = [beat - 1, beat].map((i) =>
      intervalsS[i] <= LONG_INTERVAL * intervalS ? intervalsS[i] : intervalS,
    );
    // In bigeminy every other interval is short, and so may their median be.
    const besideS = Math.min(intervalsS[beat - 2], intervalsS[beat]) || 0;
    const isEarly = intervalsS[beat - 1] < (1 - EARLY) * Math.max(aroundS, besideS);
    const timeS = atS - originS;
    return {
      timeS,
      fromS: timeS - leadInS(beforeS),
      toS: timeS + afterS - leadInS(afterS),
      intervalS,
      kind: ectopic?.[beat] ? 'ectopic' : isEarly ? 'early' : 'usual',
    } as const;
  });
}

/** Those of `trustedBeats` within a span, found without going through the rest of a long run. */
export function trustedBeatsIn(
  { fetal, gaps }: Pick<Findings, 'fetal' | 'gaps'>,
  originS: number,
  { fromS, toS }: Span,
): TrustedBeat[] {
  const reach = NEIGHBOURS + 2;
  const [first, last] = [fromS, toS].map((timeS) => beatBefore(fetal.timesS, originS + timeS));
  const near = <Item>(list: Item[]): Item[] =>
    list.slice(Math.max(0, first - reach), last + reach + 1);
  const beats = {
    timesS: near(fetal.timesS),
    confidence: near(fetal.confidence),
    ectopic: fetal.ectopic && near(fetal.ectopic),
  };
  return trustedBeats({ fetal: beats, gaps }, originS).filter(
    ({ timeS }) => timeS > fromS && timeS <= toS,
  );
}
