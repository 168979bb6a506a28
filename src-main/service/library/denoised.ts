import { PinardError } from '../../engine/errors.ts';
import { sampleRange, type RecordingSource } from '../../engine/recording.ts';
import { denoisedSource } from '../../engine/waveform/denoised.ts';
import type { Connection } from '../../store/connection.ts';
import { countCorrections } from '../../store/corrections.ts';
import { readRun } from '../../store/runs.ts';
import type { DenoisedMinute } from '../contract/waveform.ts';
import { artefactsOf } from './marks.ts';
import { correctedRun, tracesOf } from './open-run.ts';

/** A source keeps its latest minutes. */
const lastMade = new WeakMap<Connection, { state: string; source: RecordingSource }>();

function sourceOf(db: Connection, runId: number, corrected: boolean): RecordingSource {
  const state = [runId, corrected, countCorrections(db, runId)].join();
  const last = lastMade.get(db);
  if (last?.state === state) return last.source;
  const { run, findings, marks } = correctedRun(db, runId, corrected);
  if (findings.input) {
    const reason = `Run ${runId} is of a file that holds no ECG.`;
    throw new PinardError('bad-request', reason, 'Choose a run of a recording.');
  }
  const source = denoisedSource({
    findings,
    span: run.settings.span,
    traces: tracesOf(db, run),
    artefacts: artefactsOf(marks),
  });
  lastMade.set(db, { state, source });
  return source;
}

export async function denoisedMinute(
  db: Connection,
  { runId, minute, corrected }: { runId: number; minute: number; corrected: boolean },
): Promise<DenoisedMinute> {
  const { fromS } = readRun(db, runId).settings.span;
  const source = sourceOf(db, runId, corrected);
  const { channels } = source.info;
  const [{ rateHz }] = channels;
  const span = { fromS: 60 * minute, toS: 60 * (minute + 1) };
  return {
    startS: fromS + sampleRange(channels[0], span).start / rateHz,
    rateHz,
    channels: await source.read([...channels.keys()], span),
  };
}
