import type { ExtractionRequest, Findings } from '../engine/fetal/extraction.ts';
import type { MeasureValues, RunMeasures } from '../engine/measures/results.ts';
import type { TraceLayout } from '../engine/measures/traces.ts';
import type { Span } from '../engine/signal/signal.ts';
import { fromJson, LISTED, now, type Connection } from './connection.ts';
import { notFound } from './faults.ts';
import type { RunOutcome } from './records.ts';

export interface NewRun {
  recordingId: number;
  sampleSetId: number;
  label: string;
  settings: Required<ExtractionRequest> & {
    channels: { index: number; role: 'abdominal' | 'thoracic' }[];
    span: Span;
  };
  traces: TraceLayout;
  engineVersion: string;
  elapsedMs: number;
}

export interface StoredRun extends NewRun {
  id: number;
  sessionId: number;
  recordingName: string;
  createdAt: string;
  outcome: RunOutcome;
  /** Holds the best fetal trace and those of the leads. A change of labels replaces them. */
  fetalSampleSetId: number;
  /** Whether `outcome` is that after corrections. */
  corrected: boolean;
  reviewedAt: string | null;
  /** Whether it leaves out some of its recording's time. */
  partial: boolean;
}

export interface RunResults {
  findings: Findings;
  /** `basis` stands for what they rest on. Runs of format 1 have neither it nor `values`. */
  measures: RunMeasures & { basis?: string };
}

export interface RunFilter {
  runIds?: number[];
  recordingIds?: number[];
  sessionId?: number;
}

export function insertRun(db: Connection, run: NewRun, results: RunResults): number {
  const id = db.insert('runs', {
    recording_id: run.recordingId,
    sample_set_id: run.sampleSetId,
    method: run.settings.method,
    label: run.label,
    settings: JSON.stringify(run.settings),
    traces: JSON.stringify(run.traces),
    engine_version: run.engineVersion,
    elapsed_ms: run.elapsedMs,
    created_at: now(),
  });
  const findings = JSON.stringify(results.findings);
  db.insert('run_results', { run_id: id, findings, measures: JSON.stringify(results.measures) });
  return id;
}

/** Null removes the outcome of the corrected run, when its last correction is undone. */
export function saveOutcome(
  db: Connection,
  runId: number,
  corrected: boolean,
  version: Pick<StoredRun, 'outcome' | 'fetalSampleSetId'> | null,
): void {
  db.run('DELETE FROM run_figures WHERE run_id = ? AND corrected = ?', runId, +corrected);
  if (!version) return;
  db.insert('run_figures', {
    run_id: runId,
    corrected: +corrected,
    fetal_sample_set_id: version.fetalSampleSetId,
    figures: JSON.stringify(version.outcome),
  });
}

type Row = Omit<StoredRun, 'settings' | 'traces' | 'outcome' | 'corrected' | 'partial'> &
  Record<'settings' | 'traces' | 'outcome', string> &
  Record<'corrected' | 'partial', number>;

/** Of a row of `runs`. */
export const IS_PARTIAL = `settings ->> '$.span.fromS' > 0 OR settings ->> '$.span.toS' + 1e-6 <
  (SELECT duration_s FROM recordings WHERE recordings.id = recording_id)`;

/** Newest first. */
export function listRuns(db: Connection, filter: RunFilter, corrected: boolean): StoredRun[] {
  const conditions = [
    [`id IN ${LISTED}`, filter.runIds],
    [`recording_id IN ${LISTED}`, filter.recordingIds],
    [`session_id IN ${LISTED}`, filter.sessionId && [filter.sessionId]],
  ].filter(([, ids]) => ids);
  const rows = db.all<Row>(
    `SELECT id, recording_id AS recordingId, session_id AS sessionId, label, settings, traces,
       recording_name AS recordingName, sample_set_id AS sampleSetId, elapsed_ms AS elapsedMs,
       engine_version AS engineVersion, created_at AS createdAt, figures AS outcome, corrected,
       fetal_sample_set_id AS fetalSampleSetId, ${IS_PARTIAL} AS partial,
       (SELECT reviewed_at FROM run_reviews WHERE run_reviews.run_id = id) AS reviewedAt
     FROM live_runs JOIN run_figures ON run_id = id
     WHERE corrected = (SELECT max(corrected) AND ? FROM run_figures WHERE run_id = id)
     ${conditions.map(([sql]) => `AND ${sql}`).join(' ')} ORDER BY id DESC`,
    +corrected,
    ...conditions.map(([, ids]) => JSON.stringify(ids)),
  );
  return rows.map((row) => ({
    ...row,
    settings: fromJson(row.settings),
    traces: fromJson(row.traces),
    outcome: fromJson(row.outcome),
    corrected: row.corrected === 1,
    partial: row.partial === 1,
  }));
}

export function readRun(db: Connection, id: number, corrected = true): StoredRun {
  const [run] = listRuns(db, { runIds: [id] }, corrected);
  if (!run) throw notFound('run', id);
  return run;
}

/** Of one recording, or of all. Those in the bin too, as they may come back. */
export function allRunsOf(
  db: Connection,
  recordingId: number | null,
): Pick<StoredRun, 'id' | 'recordingId' | 'sampleSetId'>[] {
  const sql = `SELECT id, recording_id AS recordingId, sample_set_id AS sampleSetId FROM runs
    WHERE recording_id = coalesce(?, recording_id)`;
  return db.all(sql, recordingId);
}

/** Results never change, and those of a long run take longer to parse than an edit may. */
const lastRead = new WeakMap<Connection, { id: number; results: RunResults }>();

/** As the method gave them. Each half is read when first used, and is shared: do not change it. */
export function readResults(db: Connection, id: number): RunResults {
  const last = lastRead.get(db);
  if (last?.id === id) return last.results;
  const read = <Name extends keyof RunResults>(name: Name): RunResults[Name] => {
    const text = db.value<string | undefined>(
      `SELECT ${name} FROM run_results WHERE run_id = ?`,
      id,
    );
    if (text === undefined) throw notFound('run', id);
    return fromJson(text);
  };
  const parsed: Partial<RunResults> = {};
  const results: RunResults = {
    get findings() {
      return (parsed.findings ??= read('findings'));
    },
    get measures() {
      return (parsed.measures ??= read('measures'));
    },
  };
  lastRead.set(db, { id, results });
  return results;
}

type RunState = Pick<StoredRun, 'id' | 'corrected'>;

/** Null when none were saved on this basis. */
export function readValues(db: Connection, run: RunState, basis: string): MeasureValues | null {
  const sql = 'SELECT measure_values FROM measure_values WHERE run_id = ? AND basis = ?';
  return fromJson(db.value(sql, run.id, basis));
}

export function saveValues(
  db: Connection,
  run: RunState,
  basis: string,
  values: MeasureValues,
): void {
  const row = [run.id, +run.corrected, basis, JSON.stringify(values)];
  db.run('REPLACE INTO measure_values VALUES (?, ?, ?, ?)', ...row);
}
