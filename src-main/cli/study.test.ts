import ExcelJS from 'exceljs';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { MEASURES, valuesByName } from '../engine/measures/table/table.ts';
import { simulatedFile, testService } from '../service/library/testing/harness.ts';
import { hasSharedData, sharedData } from '../testing/shared-data.ts';
import { pinard, scratchFolder } from './testing/run-pinard.ts';

const readCsv = (path) =>
  Papa.parse(readFileSync(path, 'utf8'), { header: true, skipEmptyLines: true });

const SHEET = `Visits of 2024
File;Code;Group;Date;GA;BMI;Name;Status;Change;Note
LAB7_LATE;007;"=A&B <1>";12.04.2024;;24,5;Ann Lee;new;-1,5;
lab7_early.EDF;007;;01.03.2024;28w3d;24,5;Ann Lee;old;2;see lab7_early
other;008;B;;30;31;Bea Ito;;;
lost;009;B;;30;;;;;
`;

test('a folder and its spreadsheet become the table for statistics', async () => {
  const folder = scratchFolder();
  const [library, visits] = [join(folder, 'library'), join(folder, 'visits')];
  const run = (...words) => pinard(...words, '--library', library);
  mkdirSync(visits);
  for (const [seed, name] of ['lab7_late', 'lab7_early', 'other', 'stray'].entries()) {
    await simulatedFile(join(visits, `${name}.edf`), { seed, durationS: 20 });
  }
  const sheet = join(visits, 'lab.csv');
  writeFileSync(sheet, SHEET);

  const dry = await run('import', visits, '--sheet', sheet, '--dry-run', '--json');
  const imported = await run('import', visits, '--sheet', sheet, '--json');
  expect([imported.status, ...imported.json.map(({ status }) => status)]).toEqual([
    ...[0, 'imported', 'imported', 'imported', 'imported', 'applied'],
  ]);
  expect(dry.json[0].rows).toEqual(imported.json.at(-1).rows);
  expect(imported.stderr).toMatch(/GA = gestation.*Row 6 names "lost".*No row is about stray/s);

  const service = await testService(library);
  const recordings = await service.ask('recordings.list');
  const idOf = (name) => recordings.find((each) => each.name === name).id;
  const runs = [];
  for (const name of ['lab7_early', 'lab7_late', 'other']) runs.push(await service.run(idOf(name)));
  await service.run(idOf('other'), 'auto', { span: { fromS: 0, toS: 12 } });
  const edit = (edit) => service.ask('runs.edit', { runId: 1, edit });
  await edit({ kind: 'clear', span: { fromS: 2, toS: 8 } });
  const corrected = await edit({
    kind: 'mark',
    mark: { kind: 'stretch', fromS: 9, toS: 19, text: 'Rest' },
  });
  await service.ask('study.leaveOut', { recordingIds: [idOf('lab7_late')], reason: 'Ann moved' });
  await service.ask('study.limitSignalLoss', { maxPercent: 20 });

  const study = await service.ask('study.results', { measure: 'fetal_median_bpm' });
  expect(study.recordings.map(({ run, leftOut }) => [run?.id, leftOut?.kind])).toEqual([
    [1, 'signal loss'],
    [2, 'by hand'],
    [3, undefined],
    [undefined, 'no run'],
  ]);
  expect(study.groups).toMatchObject([
    { group: 'B', mean: { count: 1, mean: runs[2].measures.fetal.medianBpm.value } },
  ]);

  const out = join(folder, 'out', 'table.csv');
  const { stderr } = await run('table', '--out', out, '--stretches');
  expect(stderr).toMatch(/Name was withheld.*lacks 1 recording/s);
  const { data, meta } = readCsv(out);
  const leading = 'participant,visit,group,gestation_days,recording,method,status'.split(',');
  const own = ['BMI', 'Status_own', 'Change', 'Note'];
  const promised = [...leading, ...MEASURES.map(({ id }) => id), ...own];
  expect(meta.fields.slice(0, promised.length)).toEqual(promised);
  const flags = ['BMI', 'Change', 'stretch', 'corrected', 'whole_recording', 'latest'];
  expect(data.map((row) => [...leading, ...flags].map((name) => row[name]).join('|'))).toEqual([
    "007|1|'=A&B <1>|199|lab7_early|auto|found|24.5|2||true|true|true",
    "007|1|'=A&B <1>|199|lab7_early|auto|found|24.5|2|Rest|true|false|true",
    "007|2|'=A&B <1>|241|lab7_late|auto|found|24.5|-1.5||false|true|true",
    '008|1|B|210|other|auto|found|31|||false|true|true',
    '008|1|B|210|other|auto to=12|found|31|||false|false|false',
  ]);
  for (const [name, value] of Object.entries(valuesByName(corrected.measures))) {
    expect(data[0][name], name).toBe(String(value ?? ''));
  }
  expect(data.map((row) => row.signal_loss_percent > 20)).toEqual([
    true,
    false,
    false,
    false,
    false,
  ]);
  const dictionary = readCsv(out.replace('.csv', '_dictionary.csv')).data;
  expect(dictionary.map(({ column }) => column)).toEqual(meta.fields);
  expect(readFileSync(out.replace('.csv', '_methods.txt'), 'utf8')).toMatch(
    /3 recordings of 2 participants.*separation = fastna.*1 had corrections.*was 20%.*FastNA: /s,
  );
  expect(readFileSync(out, 'utf8')).not.toMatch(/Ann Lee|2024/);
  expect((await run('table', '--out', out)).stderr).toContain('--overwrite');

  const table = async (name, options) => {
    await service.ask('study.table', { folder, name, latest: true, ...options });
    return join(folder, name);
  };
  const hidden = readFileSync(await table('a.csv', { pseudonyms: true }), 'utf8');
  expect(hidden).not.toMatch(/^00[78]|lab7|Ann|2024/m);
  expect(hidden.match(/^P-[\dA-F]{10},/gm)).toHaveLength(3);
  expect(readFileSync(await table('b.csv', { pseudonyms: true }), 'utf8')).toBe(hidden);

  const path = await table('c.xlsx', { identify: true, corrected: false });
  const book = await new ExcelJS.Workbook().xlsx.readFile(path);
  expect(book.worksheets.map(({ name }) => name)).toEqual(['Table', 'Dictionary', 'Methods']);
  const [, header, first] = book.worksheets[0].getSheetValues();
  expect(Object.fromEntries(header.flatMap((name, i) => [[name, first[i]]]))).toMatchObject({
    ...{ participant: '007', group: '=A&B <1>', gestation_days: 199, BMI: 24.5, corrected: false },
    ...{ Name: 'Ann Lee', date: '2024-03-01', fetal_beats: runs[0].fetalBeatCount },
  });
});

test('a spreadsheet that cannot be read stops the import before it starts', async () => {
  const folder = scratchFolder();
  const file = await simulatedFile(join(folder, 'a.edf'));
  const { status, stdout, stderr } = await pinard(
    ...['import', file, '--sheet', file, '--library', join(folder, 'library')],
  );
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain('a.edf is neither text nor an xlsx workbook');
});

test.skipIf(!hasSharedData)(
  "a session takes the gestational age of its file's header",
  async () => {
    const service = await testService(scratchFolder());
    const ageOf = async (name, session) => {
      const item = { session, selection: { toS: 5 } };
      const { sessionId } = await service.importFile(sharedData(`nifecgdb/${name}.edf`), item);
      return (await service.ask('sessions.get', { sessionId })).gestationalAgeDays;
    };
    expect(await ageOf('ecgca102')).toBe(155);
    expect(await ageOf('ecgca445', { gestationalAgeDays: 200 })).toBe(200);
  },
);

test('a dry run shows how it read a due date', async () => {
  const folder = scratchFolder();
  const [file, sheet] = [await simulatedFile(join(folder, 'a.edf')), join(folder, 'lab.csv')];
  writeFileSync(sheet, 'File,ID,EDD\na,007,03/04/2024\n');
  const { stdout } = await pinard(
    ...['import', file, '--sheet', sheet, '--date-order', 'dmy', '--dry-run'],
    ...['--library', join(folder, 'library')],
  );
  expect(stdout).toMatch(/Group +Due date +Date.*\n2 +a\.edf +007 +- +2024-04-03 /);
});
