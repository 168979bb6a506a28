import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { applyPatch } from '../../contract/patch.ts';
import { encodeWire } from '../../contract/wire.ts';
import {
  inspect,
  scratchFolder,
  sharedService,
  simulatedFile,
  testService,
} from '../testing/harness.ts';

const service = sharedService();
let seed = 0;

async function imported({ end = 'edf', ...simulation } = {}, item = {}) {
  const path = join(service.folder, `r${++seed}.${end}`);
  return service.importFile(
    await simulatedFile(path, {
      durationS: 20,
      fetalUv: 50,
      fetalBpm: 140,
      maternalBpm: 82,
      seed,
      ...simulation,
    }),
    item,
  );
}

/** Holds a value that arrives as patches, as a window does. */
function follower(runId) {
  const held = { bytes: 0 };
  held.take = async (name, input = {}) => {
    const update = await service.ask(name, { runId, since: held.revision, ...input });
    held.value = applyPatch(update.since ? held.value : undefined, update.patch);
    Object.assign(held, { revision: update.revision, bytes: encodeWire(update).length });
    return held.value;
  };
  return held;
}

const beatLists = async (recordingId) =>
  (await service.ask('recordings.get', { recordingId })).beatLists;

test('patches add up to the run, whoever else edits it, and an edit sends few bytes', async () => {
  const run = await service.run((await imported()).recordingId);
  const [runId, { timesS }] = [run.id, run.findings.fetal];
  const [beats, measures] = [follower(runId), follower(runId)];
  const expectWhole = async () => {
    const shown = {
      ...beats.value,
      ...(await measures.take('review.measures')),
    };
    expect(shown).toEqual({
      ...(await service.ask('runs.get', { runId })),
      original: null,
      stretches: beats.value.stretches,
    });
  };
  await beats.take('review.beats');
  await expectWhole();
  await beats.take('review.correct', { steps: [{ kind: 'delete', timeS: timesS[5] }] });
  await service.ask('runs.edit', { runId, edit: { kind: 'delete', timeS: timesS[30] } });
  await beats.take('review.correct', { steps: [{ kind: 'add', timeS: timesS[30] }] });
  await expectWhole();
  await beats.take('review.correct', { steps: [{ kind: 'undo' }] });
  expect(beats.bytes).toBeLessThan(2500);
  await expectWhole();

  const together = (...steps) => beats.take('review.correct', { steps });
  const [gone, moved] = [
    { kind: 'delete', timeS: timesS[7] },
    { kind: 'move', timeS: timesS[9], toS: timesS[9] + 0.01 },
  ];
  await expect(together(gone, gone)).rejects.toThrow('no fetal beat');
  const { findings } = await together(gone, moved, { kind: 'undo' }, { kind: 'redo' });
  expect(findings.fetal.timesS.slice(5, 8)).toEqual([timesS[6], timesS[8], moved.toS]);
  await expectWhole();

  const component = run.findings.components.findIndex(({ label }) => label === 'fetal');
  await beats.take('review.correct', { steps: [{ kind: 'label', component, label: 'noise' }] });
  expect(beats.value.findings.components[component].label).toBe('noise');
  await expectWhole();
  beats.revision = 'forgotten';
  await beats.take('review.correct', { steps: [{ kind: 'reset' }] });
  await expectWhole();
});

test('deleting a false beat leaves its true neighbours in no doubt', async () => {
  const run = await service.run((await imported()).recordingId);
  const { timesS } = run.findings.fetal;
  const edit = (edit) => service.ask('runs.edit', { runId: run.id, edit });
  const falseS = timesS[10] - 0.15;
  expect((await edit({ kind: 'move', timeS: timesS[10], toS: falseS })).doubtfulS).toEqual([
    timesS[11],
  ]);
  expect((await edit({ kind: 'delete', timeS: falseS })).doubtfulS).toEqual([]);
});

test('the queue has the runs that the study counts, with its doubtful stretches, until it is reviewed', async () => {
  const tags = ['queued'];
  const session = (participantCode) => ({ session: { participantCode, tags } });
  const second = await imported({}, session('P10'));
  const first = await imported({ fetus: false }, session('P2'));
  const whole = await service.run(second.recordingId);
  await service.run(second.recordingId, 'auto', { span: { fromS: 2, toS: 20 } });
  const none = await service.run(first.recordingId);
  const queued = async (label) => (await service.ask('review.queue', { tags, label })).runs;
  expect(await queued()).toMatchObject([
    { id: none.id, participantCode: 'P2', stretchCount: 1, stretchesS: 20, partial: false },
    { id: whole.id, participantCode: 'P10', stretchCount: 0, partial: false, reviewedAt: null },
  ]);
  const { latestRun } = await service.ask('review.recording', { runId: whole.id });
  expect(latestRun).toMatchObject({ partial: true, span: { fromS: 2, toS: 20 } });

  const other = await service.run(second.recordingId, 'pca');
  const { recordings } = await service.ask('study.results', { tags });
  expect((await queued()).map(({ id }) => id)).toEqual(recordings.map(({ run }) => run.id));
  expect(await queued('pca')).toMatchObject([{ id: other.id }]);

  const beats = follower(whole.id);
  const correct = (step) => beats.take('review.correct', { steps: [step] });
  await correct({ kind: 'clear', span: { fromS: 3, toS: 6 } });
  const timeS = whole.findings.fetal.timesS[35];
  const { stretches, doubtfulS } = await correct({ kind: 'move', timeS, toS: timeS - 0.15 });
  expect(stretches).toEqual([
    { fromS: 3, toS: 6 },
    { fromS: doubtfulS[0] - 0.5, toS: doubtfulS[0] + 0.5 },
  ]);
  expect((await queued('auto'))[1]).toMatchObject({ id: whole.id, stretchCount: 2 });
  await correct({ kind: 'mark', mark: { kind: 'artefact', ...stretches[0] } });
  expect((await queued('auto'))[1].stretchCount).toBe(1);

  await service.ask('review.mark', { runIds: [whole.id, none.id], reviewed: true });
  await service.ask('review.mark', { runIds: [none.id], reviewed: false });
  expect((await queued()).map(({ reviewedAt }) => reviewedAt)).toEqual([null, expect.any(String)]);
  const [latest] = await service.ask('sessions.history', { sessionId: second.sessionId });
  expect(latest.text).toBe(`Run ${whole.id}: marked as reviewed.`);
});

describe('a reference', () => {
  test('is edited in a copy, and scores every run again', async () => {
    const { recordingId } = await imported();
    const [run, other] = [await service.run(recordingId), await service.run(recordingId)];
    const [fromFile] = await beatLists(recordingId);
    const { timesS } = fromFile;
    const edit = (edit) =>
      follower(run.id).take('review.editReference', { edit: { heart: 'fetal', ...edit } });
    await edit({ kind: 'delete', timeS: timesS[4] });
    await edit({ kind: 'move', timeS: timesS[8], toS: timesS[8] + 0.01 });
    await expect(edit({ kind: 'add', timeS: timesS[2] + 0.05 })).rejects.toThrow('already a beat');

    const fetal = (await beatLists(recordingId)).filter(({ heart }) => heart === 'fetal');
    expect(fetal).toMatchObject([
      { ...fromFile, isReference: false },
      {
        name: `${fromFile.name} (edited)`,
        isReference: true,
        timesS: timesS.with(8, timesS[8] + 0.01).toSpliced(4, 1),
      },
    ]);
    const { score, corrected } = await service.ask('runs.get', { runId: other.id });
    expect([score.falsePositives, corrected]).toEqual([other.score.falsePositives + 1, false]);
  });

  test("is made of a run's corrected beats, and of the former one's where the run has none", async () => {
    const { recordingId } = await imported();
    const [{ timesS: trueS }] = await beatLists(recordingId);
    const run = await service.run(recordingId, 'auto', { span: { fromS: 4, toS: 20 } });
    const beats = follower(run.id);
    const deletedS = run.findings.fetal.timesS[3];
    await beats.take('review.correct', { steps: [{ kind: 'delete', timeS: deletedS }] });
    await beats.take('review.correct', {
      steps: [{ kind: 'clear', span: { fromS: 12, toS: 15 } }],
    });
    const { fetalReference } = await beats.take('review.makeReference', { heart: 'fetal' });
    expect(fetalReference.name).toBe(`Corrected beats of run ${run.id}`);

    const made = (await beatLists(recordingId)).at(-1);
    const expectedS = trueS.filter((timeS) => Math.abs(timeS - deletedS) > 0.05);
    expect(made.timesS).toEqual(expectedS.map((timeS) => expect.closeTo(timeS, 1)));

    await service.ask('recordings.updateBeatList', { beatListId: made.id, isReference: false });
    await expect(beats.take('review.makeReference', { heart: 'fetal' })).rejects.toThrow(
      'only part',
    );
    const edit = { kind: 'add', heart: 'fetal', timeS: 5 };
    await expect(beats.take('review.editReference', { edit })).rejects.toThrow(
      'no fetal reference',
    );
  });
});

test("a long run's traces are compact, and its corrected measures are kept", async () => {
  const { recordingId } = await imported({ durationS: 610, leads: 2 });
  const run = await service.run(recordingId);
  const exact = await service.run(recordingId, 'auto', { span: { fromS: 0, toS: 600 } });
  const bytesEach = (runId) =>
    inspect(service.libraryDir, (db) =>
      db.value(
        `SELECT sum(length(data)) / 5.0 / (traces ->> '$.sampleCount')
         FROM chunks JOIN runs USING (sample_set_id) WHERE runs.id = ?`,
        runId,
      ),
    );
  expect(bytesEach(run.id)).toBeLessThan(1.2);
  expect(bytesEach(exact.id)).toBeGreaterThan(4);
  expect(
    run.measures.averagedBeat.best.qrsAmplitude.value /
      exact.measures.averagedBeat.best.qrsAmplitude.value,
  ).toBeCloseTo(1, 1);

  const edit = { kind: 'clear', span: { fromS: 100, toS: 161 } };
  const edited = await service.ask('runs.edit', { runId: run.id, edit });
  expect(edited.measures.fetal.signalLoss).toBeGreaterThan(0.1);
  expect(await service.ask('runs.get', { runId: run.id })).toEqual(edited);
  await service.ask('runs.undo', { runId: run.id });
  const shorter = { ...edit, span: { fromS: 100, toS: 110 } };
  const again = await service.ask('runs.edit', { runId: run.id, edit: shorter });
  expect(again.measures.fetal.signalLoss).toBeLessThan(0.05);
}, 120_000);

test.each(['edf', 'hea', 'mat'])(
  'a simulated .%s file is still marked once imported',
  async (end) => {
    const { recordingId } = await imported({ end, durationS: 2 });
    expect((await service.ask('recordings.get', { recordingId })).simulated).toBe(true);
  },
);

test('a backup is restored under an open service, and a bad one changes nothing', async () => {
  const folder = scratchFolder();
  const own = await testService(join(folder, 'library'));
  const create = (participantCode) => own.ask('sessions.create', { fields: { participantCode } });
  const codes = async () =>
    (await own.ask('sessions.list')).sessions.map((s) => s.participantCode).sort();
  await create('before');
  await own.results(own.ask('library.backup', { folder, name: 'backup.sqlite' }));
  await create('after');
  const events = [];
  own.subscribe((event) => events.push(event));

  writeFileSync(join(folder, 'notes.txt'), 'Not a library.');
  await expect(own.ask('library.restore', { file: join(folder, 'notes.txt') })).rejects.toThrow(
    'notes.txt is damaged, or is not a backup',
  );
  const other = await testService(join(folder, 'library'));
  const file = join(folder, 'backup.sqlite');
  await expect(own.ask('library.restore', { file })).rejects.toThrow('is open');
  await other.close();
  expect(await codes()).toEqual(['after', 'before']);

  const [{ replaced }, meanwhile] = await Promise.all([
    own.ask('library.restore', { file }),
    codes(),
  ]);
  expect(meanwhile).toEqual(['before']);
  expect(events.filter(({ type }) => type === 'restored')).toEqual([
    { type: 'restored', replaced },
  ]);
  await own.ask('library.restore', { file: join(folder, 'library', replaced) });
  expect(await codes()).toEqual(['after', 'before']);
});
