/** Which beats and stretches of a run are worth a look. */
import { TRUSTED_CONFIDENCE } from '../../../engine/fetal/extraction.ts';
import { normalIntervals, trustedIntervals } from '../../../engine/measures/intervals.ts';
import type { Span } from '../../../engine/signal/signal.ts';
import { firstFrom } from '../../plots/time-window.ts';
import { without, type Corrected } from '../corrections.ts';
import { artefactsOf, outsideArtefacts } from '../marks.ts';

/** Raise it when the rules here change, so that the kept counts follow. */
export const DOUBTS_VERSION = 1;

/** About one beat to each side of a doubtful one. */
const AROUND_BEAT_S = 0.5;

/** Doubts this close are seen on one screen, and so make one stretch. */
const JOINED_S = 4;

/** What is left of a gap between placed beats, or beside an artefact, holds no further beat. */
const SHORTEST_LOSS_S = 1;

/** The fetal beats of low confidence or out of rhythm, less those that the user has seen to. */
export function doubtfulBeats({ findings, vouchedS, marks }: Corrected, span: Span): number[] {
  const { fetal, gaps } = findings;
  const intervals = trustedIntervals(fetal, span, gaps);
  const normal = normalIntervals(intervals);
  const editedS = [...vouchedS].sort((a, b) => a - b);
  // An edit inside an interval took a beat away. That says nothing against the next beat.
  const isEdited = ({ fromS, toS }: Span): boolean => editedS[firstFrom(editedS, toS) - 1] > fromS;
  const outOfRhythmS = new Set<number>();
  let next = 0;
  for (const interval of intervals) {
    if (normal[next] === interval) next++;
    else if (!isEdited(interval)) outOfRhythmS.add(interval.toS);
  }
  const doubtfulS = fetal.timesS.filter(
    (timeS, beat) =>
      (fetal.confidence[beat] < TRUSTED_CONFIDENCE || outOfRhythmS.has(timeS)) &&
      !vouchedS.has(timeS),
  );
  return outsideArtefacts(doubtfulS, marks);
}

export function doubtfulStretches(
  { findings, marks }: Corrected,
  doubtfulS: readonly number[],
  span: Span,
): Span[] {
  const artefacts: Span[] = artefactsOf(marks);
  const lost = artefacts
    .reduce(without, findings.status === 'none' ? [span] : findings.gaps)
    .filter(({ fromS, toS }) => toS - fromS >= SHORTEST_LOSS_S);
  const aroundBeats = doubtfulS.map((timeS) => ({
    fromS: Math.max(span.fromS, timeS - AROUND_BEAT_S),
    toS: Math.min(span.toS, timeS + AROUND_BEAT_S),
  }));
  const stretches: Span[] = [];
  for (const doubt of [...lost, ...aroundBeats].sort((a, b) => a.fromS - b.fromS)) {
    const last = stretches.at(-1);
    if (last && doubt.fromS - last.toS <= JOINED_S) last.toS = Math.max(last.toS, doubt.toS);
    else stretches.push({ ...doubt });
  }
  return stretches;
}
