import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { sharedService, simulatedFile } from './testing/harness.ts';

const service = sharedService();
let run, runId;

beforeAll(async () => {
  const path = await simulatedFile(join(service.folder, 'a.edf'), { fetalUv: 60 });
  run = await service.run((await service.importFile(path)).recordingId);
  runId = run.id;
});

test('a moved mark is a correction: flagged, exported, in the study, and undone', async () => {
  const tEndS = run.measures.averagedBeat.marks.qrsOnsetS + 0.27;
  const moved = await service.ask('runs.edit', {
    runId,
    edit: { kind: 'calipers', marks: { tEndS } },
  });
  expect(moved.corrected).toBe(true);
  expect(moved.measures.values.qt_ms).toMatchObject({ value: 270, corrected: true });
  expect(moved.measures.values.pr_ms).toEqual(run.measures.values.pr_ms);
  const original = await service.ask('runs.get', { runId, corrected: false });
  expect(original.measures.values.qt_ms).toEqual(run.measures.values.qt_ms);

  const study = await service.ask('compare.study', { metric: 'qt_ms', corrected: true });
  expect(study.columns[0].estimate.mean).toBe(270);
  const folder = join(service.folder, 'out');
  await service.results(service.ask('exports.start', { runIds: [runId], format: 'csv', folder }));
  expect(readFileSync(join(folder, `a_run${runId}_measures.csv`), 'utf8')).toMatch(
    /^qt_ms,270,ms,,2,,1\r?$/m,
  );

  const undone = await service.ask('runs.undo', { runId });
  expect([undone.corrected, undone.measures.values.qt_ms]).toEqual([
    false,
    run.measures.values.qt_ms,
  ]);
});

test('the denoised trace loses a beat that is deleted', async () => {
  const timeS = run.findings.fetal.timesS[10];
  const atBeat = async (corrected) => {
    const { channels, rateHz } = await service.ask('runs.denoised', {
      runId,
      minute: 0,
      corrected,
    });
    return channels[0][Math.round(timeS * rateHz)];
  };
  expect(await atBeat(true)).toBeGreaterThan(20);
  await service.ask('runs.edit', { runId, edit: { kind: 'delete', timeS } });
  expect(await atBeat(true)).toBeNaN();
  expect(await atBeat(false)).toBeGreaterThan(20);
  await service.ask('runs.undo', { runId });
  expect(await atBeat(true)).toBeGreaterThan(20);
});
