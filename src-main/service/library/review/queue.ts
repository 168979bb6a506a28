import type { Connection } from '../../../store/connection.ts';
import { countCorrections } from '../../../store/corrections.ts';
import { derived } from '../../../store/derived.ts';
import type { StoredRun } from '../../../store/runs.ts';
import type { CallResult, CheckedInput, QueuedRun } from '../../contract/index.ts';
import { analysesOf, loadStudy, runFor } from '../../study/load-study.ts';
import { correctedRun, summariseRun } from '../open-run.ts';
import { doubtfulBeats, DOUBTS_VERSION, doubtfulStretches } from './doubts.ts';

type Doubts = Pick<QueuedRun, 'stretchCount' | 'stretchesS'>;

function doubtsOf(db: Connection, { id: runId, settings }: StoredRun): Promise<Doubts> {
  const basis = `${DOUBTS_VERSION} ${countCorrections(db, runId)}`;
  return derived(db, { runId, name: 'doubts', basis }, () => {
    const state = correctedRun(db, runId, true);
    const stretches = doubtfulStretches(state, doubtfulBeats(state, settings.span), settings.span);
    const stretchesS = stretches.reduce((sum, { fromS, toS }) => sum + toS - fromS, 0);
    return { stretchCount: stretches.length, stretchesS };
  });
}

export async function reviewQueue(
  db: Connection,
  { label, tags }: CheckedInput<'review.queue'>,
): Promise<CallResult<'review.queue'>> {
  const members = loadStudy(db, tags, true).members.map((member) => ({
    ...member,
    // A list of beats or a monitor's trace has no leads to check it against.
    runs: member.runs.filter(({ traces }) => traces.leads.length > 0),
  }));
  const labels = analysesOf(members);
  const analyses = label === undefined ? labels : [label];
  const runs: QueuedRun[] = [];
  for (const member of members) {
    const run = analyses.map((analysis) => runFor(member, analysis)).find(Boolean);
    if (!run) continue;
    const { participantCode } = member.recording;
    runs.push({ ...summariseRun(run), participantCode, ...(await doubtsOf(db, run)) });
  }
  return { runs, labels };
}
