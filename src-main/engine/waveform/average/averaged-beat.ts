/** The averaged fetal beat of a run, and of each stretch of a long one. */
import { beatBefore } from '../../fetal/beat-train.ts';
import type { Findings } from '../../fetal/extraction.ts';
import { clamp, median } from '../../math/statistics.ts';
import {
  ectopicTimesS,
  lengthOf,
  trustedIntervals,
  type Interval,
} from '../../measures/intervals.ts';
import { rounded } from '../../measures/measurement.ts';
import { traceLayout } from '../../measures/traces.ts';
import { ignoreProgress, type Progress } from '../../progress.ts';
import { sampleRange, type RecordingSource } from '../../recording.ts';
import type { FilterSettings, Span } from '../../signal/signal.ts';
import { frameOf, type Frame } from '../stack.ts';
import { describeLead, finishPosition, morphologyOf } from './describe.ts';
import { FEWEST_BEATS, readyPiece, type Piece } from './piece.ts';
import { Positions } from './positions.ts';
import type { AveragedBeat, IntervalReading } from './results.ts';

export interface AveragingInput {
  findings: Pick<Findings, 'fetal' | 'gaps' | 'components'> & Partial<Pick<Findings, 'maternal'>>;
  span: Span;
  /** Laid out as `measures/traces.ts` says. */
  traces: RecordingSource;
  /** The user's filters: intervals that they would distort are not measured. */
  filters?: FilterSettings;
}

/** The waves move with the rate, so only beats near the usual rate are averaged. */
const RATE_DEPARTURE = 0.15;

const PIECE_S = 30;
/** Lets the filters settle. */
const MARGIN_S = 1;

/** An hour of beats leaves a hundredth of the noise; more would only take longer. */
const MOST_PIECES = 120;

/** A run is read in stretches that are at least this long, and at most this many. */
const SHORTEST_STRETCH_S = 120;
const MOST_STRETCHES = 30;

interface Beat {
  timeS: number;
  /** The time since the beat before. */
  intervalS: number;
}

const isNear = (intervalS: number, usualS: number): boolean =>
  Math.abs(intervalS / usualS - 1) <= RATE_DEPARTURE;

const usualIntervalS = (beats: Beat[]): number => median(beats.map(({ intervalS }) => intervalS));

/** Beats with like intervals on both sides, which leaves out early beats and their neighbours. */
function regularBeats({ findings: { fetal, gaps }, span }: AveragingInput): Beat[] {
  const intervals = trustedIntervals(fetal, span, gaps);
  const ectopicS = new Set(ectopicTimesS(fetal));
  const isRegular = (before: Interval, after?: Interval): boolean =>
    after?.fromS === before.toS &&
    isNear(lengthOf(after), lengthOf(before)) &&
    ![before.fromS, before.toS, after.toS].some((timeS) => ectopicS.has(timeS));
  return intervals
    .filter((interval, i) => isRegular(interval, intervals[i + 1]))
    .map((interval) => ({ timeS: interval.toS, intervalS: lengthOf(interval) }));
}

/** Equal parts of a span, each with its beats. */
function divide(beats: Beat[], { fromS, toS }: Span, count: number): (Span & { beats: Beat[] })[] {
  const lengthS = (toS - fromS) / count;
  const parts = Array.from({ length: count }, (_, i) => ({
    fromS: fromS + i * lengthS,
    toS: fromS + (i + 1) * lengthS,
    beats: [] as Beat[],
  }));
  for (const beat of beats) {
    parts[clamp(Math.floor((beat.timeS - fromS) / lengthS), 0, count - 1)].beats.push(beat);
  }
  return parts;
}

/** At most `most`, evenly spread over those with enough beats. */
function piecesOf(stretch: Span & { beats: Beat[] }, most: number): Beat[][] {
  const pieces = divide(stretch.beats, stretch, Math.ceil(lengthOf(stretch) / PIECE_S))
    .map(({ beats }) => beats)
    .filter((beats) => beats.length >= FEWEST_BEATS);
  const count = Math.min(pieces.length, most);
  return Array.from({ length: count }, (_, i) => pieces[Math.floor((i * pieces.length) / count)]);
}

async function readPiece(run: AveragingInput, beats: Beat[], frame: Frame): Promise<Piece> {
  const { findings, span, traces } = run;
  const [firstS, lastS] = [beats[0].timeS - MARGIN_S, beats[beats.length - 1].timeS + MARGIN_S];
  const reach = { fromS: Math.max(0, firstS - span.fromS), toS: lastS - span.fromS };
  const originS = span.fromS + sampleRange(traces.info.channels[0], reach).start / frame.rateHz;
  const channels = await traces.read(traceLayout(traces, findings).fetal, reach);
  const motherS = findings.maternal?.timesS ?? [];
  const nearS = motherS.slice(beatBefore(motherS, firstS) + 1, beatBefore(motherS, lastS) + 1);
  return readyPiece(
    { rateHz: frame.rateHz, channels },
    beats.map((beat) => ({ ...beat, timeS: beat.timeS - originS })),
    nearS.map((timeS) => timeS - originS),
    frame,
  );
}

/** The average of the beats that come at about one rate. */
class Average {
  readonly frame: Frame;
  readonly positions: Positions;
  readonly #usualS: number;

  constructor(beats: Beat[], rateHz: number) {
    const usualS = usualIntervalS(beats);
    this.frame = frameOf(rateHz, clamp(0.47 * usualS, 0.12, 0.3), clamp(0.72 * usualS, 0.15, 0.5));
    this.positions = new Positions(this.frame);
    this.#usualS = usualS;
  }

  add({ signal, groups }: Piece): void {
    for (const group of groups) {
      const usual = group.filter(({ intervalS }) => isNear(intervalS, this.#usualS));
      if (usual.length >= FEWEST_BEATS) this.positions.add(signal, usual);
    }
  }

  finish(filters: FilterSettings = {}): ReturnType<typeof finishPosition> {
    return this.positions.main ? finishPosition(this.positions.main, this.frame, filters) : null;
  }
}

function readingOf(average: Average, { fromS, toS }: Span, run: AveragingInput): IntervalReading[] {
  const averages = average.finish(run.filters);
  if (!averages) return [];
  const { pMs, prMs, qrsWidthMs, qtMs, qtcMs, tQrsRatio } = morphologyOf(averages);
  const beatCount = average.positions.main!.count;
  return [{ fromS, toS, beatCount, pMs, prMs, qrsWidthMs, qtMs, qtcMs, tQrsRatio }];
}

/** Reads the traces a piece at a time. Null with too few trusted beats. */
export async function averageBeats(
  run: AveragingInput,
  progress: Progress = ignoreProgress,
): Promise<AveragedBeat | null> {
  const beats = regularBeats(run);
  if (beats.length < FEWEST_BEATS) return null;
  const { channels } = run.traces.info;
  const { rateHz } = channels[0];
  const whole = new Average(beats, rateHz);
  const count = clamp(Math.floor(lengthOf(run.span) / SHORTEST_STRETCH_S), 1, MOST_STRETCHES);
  const overTime: IntervalReading[] = [];
  const snrsDb: number[] = [];
  for (const [done, stretch] of divide(beats, run.span, count).entries()) {
    progress(done / count, 'Averaging beats');
    const own = count > 1 && stretch.beats.length > 0 ? new Average(stretch.beats, rateHz) : null;
    for (const pieceBeats of piecesOf(stretch, Math.floor(MOST_PIECES / count))) {
      const piece = await readPiece(run, pieceBeats, whole.frame);
      whole.add(piece);
      own?.add(piece);
      if (Number.isFinite(piece.snrDb)) snrsDb.push(piece.snrDb);
    }
    if (own) overTime.push(...readingOf(own, stretch, run));
  }

  const averages = whole.finish(run.filters);
  if (!averages) return null;
  const together = morphologyOf(averages);
  const [best, ...leads] = averages.leads.map((_, c) =>
    describeLead(averages, c, channels[c], together),
  );
  return {
    ...together,
    rateHz,
    startS: -whole.frame.before / rateHz,
    intervalS: averages.frame.intervalS,
    best,
    leads,
    positionShare: rounded(whole.positions.main!.count / whole.positions.count, 3),
    notchHz: averages.ringing?.hz ?? null,
    traceSnrDb: snrsDb.length > 0 ? rounded(median(snrsDb), 2) : null,
    overTime,
    moved: [],
  };
}
