/** The study as the view and the table both see it: who, which visit, which run, and what counts. */
import { groupBy } from '../../engine/group-by.ts';
import { naturally } from '../../engine/natural-order.ts';
import type { Connection } from '../../store/connection.ts';
import { listParticipants, readVisits } from '../../store/participants.ts';
import type { Participant, RecordingSummary, Visit } from '../../store/records.ts';
import { listRuns, type StoredRun } from '../../store/runs.ts';
import { readSetting } from '../../store/settings.ts';
import { readLeftOut } from '../../store/study-recordings.ts';
import type { StudyRecording } from '../contract/index.ts';
import { listRecordings } from '../library/recording-detail.ts';

export const SIGNAL_LOSS_SETTING = 'maxSignalLossPercent';

export interface Member {
  recording: RecordingSummary;
  /** Undefined for a session without a code. */
  participant: Participant | undefined;
  visit: Visit;
  /** Newest first. */
  runs: StoredRun[];
  /** Whatever the run. */
  leftOut: StudyRecording['leftOut'];
}

export interface LoadedStudy {
  /** By participant, visit and import. */
  members: Member[];
  maxSignalLossPercent: number | null;
}

export function loadStudy(db: Connection, tags: string[], corrected: boolean): LoadedStudy {
  return db.read(() => {
    const visitsByCode = readVisits(db);
    const visits = new Map([...visitsByCode.values()].flat().map((each) => [each.sessionId, each]));
    const participants = listParticipants(db, visitsByCode);
    const places = new Map(participants.map(({ code }, place) => [code, place]));
    const recordings = listRecordings(db, { search: '', tags });
    const recordingIds = tags.length > 0 ? recordings.map(({ id }) => id) : undefined;
    const runs = groupBy(listRuns(db, { recordingIds }, corrected), (run) => run.recordingId);
    const byHand = readLeftOut(db);
    const hasReal = recordings.some(({ simulated }) => !simulated);

    function leftOutOf({ id, simulated, participantCode }: RecordingSummary): Member['leftOut'] {
      if (byHand.has(id)) return { kind: 'by hand', detail: byHand.get(id)! };
      if (simulated && hasReal) return { kind: 'simulated', detail: 'among real recordings' };
      return participantCode === '' ? { kind: 'no participant code', detail: '' } : null;
    }
    const placeOf = ({ participantCode }: RecordingSummary): number =>
      places.get(participantCode) ?? participants.length;
    const members = recordings
      .map((recording) => ({
        recording,
        participant: participants.at(placeOf(recording)),
        visit: visits.get(recording.sessionId)!,
        runs: runs.get(recording.id) ?? [],
        leftOut: leftOutOf(recording),
      }))
      .sort(
        (a, b) =>
          placeOf(a.recording) - placeOf(b.recording) ||
          a.visit.number - b.visit.number ||
          a.recording.id - b.recording.id,
      );
    return { members, maxSignalLossPercent: readSetting<number>(db, SIGNAL_LOSS_SETTING) };
  });
}

/** A run's label without what is put right recording by recording: leads, time and which heart. */
export const analysisOf = ({ label }: StoredRun): string =>
  label.replace(/ (?:channels|chest|from|to|swapHearts)=\S+/g, '');

/** The one with the most recordings first. That is the study's own, until the user chooses. */
export function analysesOf(members: Member[]): string[] {
  const used = members.flatMap(({ runs }) => [...new Set(runs.map(analysisOf))]);
  return [...groupBy(used, (analysis) => analysis)]
    .sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || naturally(a, b))
    .map(([analysis]) => analysis);
}

/** The latest, though a look at a part does not displace a run of the whole. */
export function runFor({ runs }: Member, analysis: string): StoredRun | undefined {
  const ofAnalysis = runs.filter((run) => analysisOf(run) === analysis);
  return ofAnalysis.find(({ partial }) => !partial) ?? ofAnalysis[0];
}

/** Whatever the measure. */
export function omissionOf(
  { leftOut, runs }: Member,
  run: StoredRun | undefined,
  { maxSignalLossPercent: most }: LoadedStudy,
): Member['leftOut'] {
  if (leftOut) return leftOut;
  if (!run) return { kind: 'no run', detail: runs.length > 0 ? 'only by other methods' : '' };
  if (run.outcome.status === 'none') return { kind: 'no fetal ECG', detail: '' };
  const isLost = most !== null && 100 * run.outcome.signalLoss > most + 1e-9;
  return isLost ? { kind: 'signal loss', detail: `above ${most}%` } : null;
}
