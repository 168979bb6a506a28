import { createHash } from 'node:crypto';
import { PinardError } from '../../engine/errors.ts';
import { accelerationRule } from '../../engine/heart-rate/course/events.ts';
import { readUterine } from '../../engine/heart-rate/uterus/activity.ts';
import { measureRun, type MeasuredRun } from '../../engine/measures/measure-run.ts';
import type { MeasureValues, RunMeasures } from '../../engine/measures/results.ts';
import { VERSIONS, withFirstValues } from '../../engine/measures/table/table.ts';
import { traceInfo, type TraceLayout } from '../../engine/measures/traces.ts';
import type { RecordingSource } from '../../engine/recording.ts';
import type { Connection } from '../../store/connection.ts';
import { countCorrections, readCorrections } from '../../store/corrections.ts';
import { derived } from '../../store/derived.ts';
import { gestationAt } from '../../store/participants.ts';
import { readRecording } from '../../store/recordings.ts';
import {
  readResults,
  readRun,
  readValues,
  saveValues,
  type RunResults,
  type StoredRun,
} from '../../store/runs.ts';
import { readWindow, storedSource } from '../../store/sample-reader.ts';
import type { CallResult, CheckedInput, RunSummary, TraceName } from '../contract/index.ts';
import type { MeasureContext } from '../extraction/analyse.ts';
import { applyCorrections, type Corrected, type Step } from './corrections.ts';
import { artefactsOf, withoutArtefacts } from './marks.ts';
import { measureSettings } from './measure-settings.ts';

export interface CorrectedRun extends Corrected {
  run: StoredRun;
  /** As the method gave them. */
  results: RunResults;
}

export interface LoadedRun extends CorrectedRun {
  /** What the measures of `findings` are taken from. */
  measured: MeasuredRun & ReturnType<typeof contextOf>;
}

export interface OpenRun extends LoadedRun {
  /** Of `findings`. */
  measures: RunMeasures;
  traces: RecordingSource;
}

/** The measures of a longer run are kept, so that it opens at once the next time. */
const QUICKLY_MEASURED_S = 600;

type Samples = Pick<StoredRun, 'traces' | 'sampleSetId' | 'fetalSampleSetId'>;

const firstComponentOf = ({ leads }: TraceLayout): number => 1 + leads.length;

function sampleSetOf(run: Samples, channel: number): number {
  return channel < firstComponentOf(run.traces) ? run.fetalSampleSetId : run.sampleSetId;
}

export function tracesOf(db: Connection, run: Samples): RecordingSource {
  return storedSource(db, traceInfo(run.traces), (channel) => sampleSetOf(run, channel));
}

export function summariseRun(run: StoredRun): RunSummary {
  const { id, recordingId, recordingName, sessionId, label, settings } = run;
  const { createdAt, elapsedMs, engineVersion, corrected, reviewedAt, partial } = run;
  return {
    ...{ id, recordingId, recordingName, sessionId, method: settings.method, label, settings },
    ...{ createdAt, elapsedMs, engineVersion, corrected, reviewedAt, partial },
    ...run.outcome,
  };
}

/** What a run's measures rest on besides its beats. `basis` changes whenever they may. */
export function contextOf(
  db: Connection,
  run: Pick<StoredRun, 'sessionId'> & Partial<StoredRun>,
): MeasureContext & { basis: string } {
  const days = gestationAt(db, run.sessionId);
  const gestationalAgeWeeks = days === null ? null : days / 7;
  // The age acts only through this, so a spreadsheet of ages leaves most runs' measures standing.
  const rule = accelerationRule(gestationalAgeWeeks);
  const settings = measureSettings(db).values;
  const stepCount = run.corrected ? countCorrections(db, run.id!) : 0;
  const basis = createHash('sha256')
    .update(JSON.stringify([VERSIONS, rule, settings, stepCount]))
    .digest('hex');
  return { basis, settings, gestationalAgeWeeks };
}

/** Without corrections, a run still has its stretches and notes. */
export function correctedRun(db: Connection, runId: number, corrected: boolean): CorrectedRun {
  const { run, results, steps } = db.read(() => ({
    run: readRun(db, runId, corrected),
    results: readResults(db, runId),
    steps: readCorrections<Step>(db, runId),
  }));
  const edited = applyCorrections(results.findings, steps);
  const state = corrected
    ? edited
    : { ...applyCorrections(results.findings, []), marks: withoutArtefacts(edited.marks) };
  return { ...state, run, results };
}

export async function loadRun(
  db: Connection,
  runId: number,
  corrected: boolean,
): Promise<LoadedRun> {
  const { run, results, context, ...state } = db.read(() => {
    const state = correctedRun(db, runId, corrected);
    return { ...state, context: contextOf(db, state.run) };
  });
  const { span, filters } = run.settings;
  const uterine =
    results.measures.uterine ??
    (await readUterine(readRecording(db, run.recordingId).source, span));
  const input = { findings: state.findings, artefacts: artefactsOf(state.marks), uterine };
  const measured = {
    ...context,
    ...input,
    span,
    filters,
    calipers: state.calipers,
    traces: tracesOf(db, run),
  };
  return { ...state, run, results, measured };
}

function measureAgain(db: Connection, { run, measured }: LoadedRun): Promise<RunMeasures> {
  const { span, basis } = measured;
  if (span.toS - span.fromS <= QUICKLY_MEASURED_S) return measureRun(measured);
  const name = run.corrected ? 'corrected measures' : 'measures';
  return derived(db, { runId: run.id, name, basis }, () => measureRun(measured));
}

/** The measures are those saved with the run, unless what they rest on has changed since. */
export async function openRun(db: Connection, runId: number, corrected: boolean): Promise<OpenRun> {
  const loaded = await loadRun(db, runId, corrected);
  const { run, results, measured } = loaded;
  const { basis, ...saved } = results.measures;
  const now = basis === measured.basis ? saved : await measureAgain(db, loaded);
  const values = withFirstValues(now.values, { ...saved, findings: results.findings });
  const measures = { ...now, values, score: run.outcome.score };
  return { ...loaded, measures, traces: measured.traces };
}

/** Those of `openRun`, without reading the beats while the saved ones still hold. */
export async function measuresOf(db: Connection, run: StoredRun): Promise<RunMeasures> {
  const { basis, ...saved } = readResults(db, run.id).measures;
  if (basis === contextOf(db, run).basis) return { ...saved, score: run.outcome.score };
  return (await openRun(db, run.id, run.corrected)).measures;
}

/** The values that `openRun` gives, kept so that a study's table need not open every run. */
export async function valuesOf(db: Connection, run: StoredRun): Promise<MeasureValues> {
  const { basis } = contextOf(db, run);
  const kept = readValues(db, run, basis);
  if (kept) return kept;
  const { values } = await measuresOf(db, run);
  // A full disk must not keep a study from being read.
  await db.write(() => saveValues(db, run, basis, values)).catch(() => {});
  return values;
}

function channelOf(layout: TraceLayout, trace: TraceName): number {
  if (trace.kind === 'fetal') return 0;
  const isLead = trace.kind === 'lead';
  if (trace.index < (isLead ? layout.leads.length : layout.componentCount)) {
    return (isLead ? 1 : firstComponentOf(layout)) + trace.index;
  }
  const reason = `The run has no ${trace.kind} ${trace.index + 1}.`;
  throw new PinardError('bad-selection', reason, 'Choose one of its own.');
}

export function runWindow(
  db: Connection,
  input: CheckedInput<'runs.window'>,
): CallResult<'runs.window'> {
  return db.read(() => {
    const run = readRun(db, input.runId, input.corrected);
    const startS = run.settings.span.fromS;
    const traces = input.traces.map((trace) => {
      const channel = channelOf(run.traces, trace);
      const sampleSetId = sampleSetOf(run, channel);
      return readWindow(db, { ...run.traces, sampleSetId, channel, startS }, input);
    });
    return { traces };
  });
}
