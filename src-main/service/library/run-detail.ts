import { dirname } from 'node:path';
import type { RunMeasures } from '../../engine/measures/results.ts';
import { matchBeats, scoreBeats } from '../../engine/measures/score.ts';
import { listMeasures } from '../../engine/measures/table/table.ts';
import { traceInfo } from '../../engine/measures/traces.ts';
import type { Span } from '../../engine/signal/signal.ts';
import type { Heart } from '../../store/beat-lists.ts';
import type { Connection } from '../../store/connection.ts';
import { readRecording } from '../../store/recordings.ts';
import type { ReferenceMatch, RunDetail, RunMeasured, StoredBeatList } from '../contract/index.ts';
import { commandLineOf } from './command-line.ts';
import { outsideArtefacts } from './marks.ts';
import { openRun, summariseRun, type CorrectedRun } from './open-run.ts';
import { doubtfulBeats } from './review/doubts.ts';

export function within(timesS: readonly number[], { fromS, toS }: Span): number[] {
  return timesS.filter((timeS) => timeS >= fromS && timeS < toS);
}

function matchReference(
  lists: StoredBeatList[],
  open: CorrectedRun,
  heart: Heart,
): ReferenceMatch | null {
  const reference = lists.find((list) => list.isReference && list.heart === heart);
  if (!reference) return null;
  const { span } = open.run.settings;
  const referenceS = outsideArtefacts(reference.timesS, open.marks);
  const foundS = outsideArtefacts(open.findings[heart].timesS, open.marks);
  const pairs = matchBeats(referenceS, foundS);
  const unmatched = (timesS: number[], side: 0 | 1): number[] => {
    const matched = new Uint8Array(timesS.length);
    for (const pair of pairs) matched[pair[side]] = 1;
    return within(
      timesS.filter((_, beat) => !matched[beat]),
      span,
    );
  };
  const saved = heart === 'fetal' ? open.run.outcome.score : null;
  const score = saved ?? scoreBeats(referenceS, foundS, { span });
  return {
    name: reference.name,
    timesS: within(reference.timesS, span),
    score,
    listed: listMeasures({ values: {}, score }),
    missedS: unmatched(referenceS, 0),
    extraS: unmatched(foundS, 1),
  };
}

export function describeMeasures(measures: RunMeasures): RunMeasured {
  return { measures, listed: listMeasures({ ...measures, score: null }) };
}

export function describeBeats(
  db: Connection,
  state: CorrectedRun,
): Omit<RunDetail, keyof RunMeasured> {
  const { run, findings, marks, canUndo, canRedo } = state;
  const { span } = run.settings;
  const { annotations, beatLists, channels } = readRecording(db, run.recordingId).info;
  return {
    ...summariseRun(run),
    findings,
    original: state.corrected ? state.results.findings : null,
    input: findings.input ?? 'ecg',
    marks,
    annotations: annotations.filter(
      ({ onsetS, durationS }) => onsetS < span.toS && onsetS + durationS >= span.fromS,
    ),
    fetalReference: matchReference(beatLists, state, 'fetal'),
    maternalReference: matchReference(beatLists, state, 'maternal'),
    doubtfulS: doubtfulBeats(state, span),
    canUndo,
    canRedo,
    rateHz: run.traces.rateHz,
    unit: traceInfo(run.traces).channels[0].unit,
    leads: run.traces.leads,
    recordedUnits: run.settings.channels.map(({ index }) => channels[index].unit),
    commandLine: commandLineOf(run, dirname(db.path)),
  };
}

export async function runDetail(
  db: Connection,
  runId: number,
  corrected = true,
): Promise<RunDetail> {
  const open = await openRun(db, runId, corrected);
  return { ...describeBeats(db, open), ...describeMeasures(open.measures) };
}
