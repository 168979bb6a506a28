import ExcelJS from 'exceljs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { emptyBin, putInBin } from '../../../store/bin.ts';
import { readHistory } from '../../../store/history.ts';
import { listParticipants } from '../../../store/participants.ts';
import { updateSession } from '../../../store/sessions.ts';
import { listColumns } from '../../../store/study-columns.ts';
import { ramp, scratchLibrary, storeRecording } from '../../../store/testing/scratch.ts';
import { originOfPath } from '../../library/origin.ts';
import { editParticipant } from '../edit-study.ts';
import { applySheet, previewSheet } from './apply-sheet.ts';
import { readDate } from './dates.ts';

/** A library with a recording for each path, in a session of its own, as an import leaves them. */
async function libraryOf(...paths) {
  const library = await scratchLibrary();
  const { db, folder } = library;
  for (const { sourceName, sourceFolder } of paths.map(originOfPath)) {
    const name = sourceName.replace(/\.\w+$/, '');
    const fields = { participantCode: name };
    const { recordingId } = await storeRecording(library, [ramp(4)], { fields });
    const sql = 'UPDATE recordings SET name = ?, source_name = ?, source_folder = ? WHERE id = ?';
    db.run(sql, name, sourceName, sourceFolder, recordingId);
  }
  const input = (content, options) => {
    writeFileSync(join(folder, 'lab'), content);
    return { sheet: join(folder, 'lab'), roles: {}, coming: [], ...options };
  };
  const named = (values) =>
    listColumns(db).flatMap(({ id, name }) => (values[id] ? `${name}=${values[id]}` : []));
  return {
    db,
    preview: (content, options) => previewSheet(db, input(content, options)),
    apply: (content, options) => applySheet(db, input(content, options)),
    /** A line for each visit. */
    study: () =>
      listParticipants(db).flatMap(({ code, group, values, visits }) =>
        visits.map((visit) =>
          [code, group, visit.number, `#${visit.sessionId}`, visit.gestationalAgeDays]
            .concat(named(values), named(visit.values))
            .join(' '),
        ),
      ),
  };
}

const FILES = ['Rec_A.edf', 'Rec_B.edf', 'Rec_C.edf'];
const TYPED = [
  ['File', 'ID', 'Group', 'GA', 'BMI', 'Größe'],
  ['rec_b', '007', 'Diabète', '32w1d', '24,5', '1,6'],
  ['REC_A.EDF', '007', 'diabète', '28+3', '24,5', '1,65'],
  ['Rec_C.edf', '12', 'control', '28', '31', 'n/a'],
];
const UNDERSTOOD = [
  '007 Diabète 1 #1 199 BMI=24.5 Größe=1.65',
  '007 Diabète 2 #2 225 BMI=24.5 Größe=1.6',
  '12 control 1 #3 196 BMI=31',
];

const text = (delimiter, end = '\n') =>
  TYPED.map((row) =>
    row.map((cell) => (cell.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter),
  ).join(end);

async function workbook() {
  const book = new ExcelJS.Workbook();
  book.addWorksheet('Codebook').addRows(TYPED[0].map((heading) => [heading, 'As in the protocol']));
  const sheet = book.addWorksheet('Visits');
  sheet.addRows([['Our study'], [], TYPED[0]]);
  sheet.addRow(['rec_b', 7, 'Diabète', '32w1d', 24.5, 1.6]).getCell(2).numFmt = '000';
  sheet.addRow(['REC_A.EDF', '007', null, '28+3', 24.5, 1.65]);
  sheet.addRow(['Rec_C.edf', 12, 'control', 28, 31]);
  return Buffer.from(await book.xlsx.writeBuffer());
}

test.each([
  ['commas', () => text(',')],
  [
    'a title, semicolons and Windows-1252',
    () => iconv.encode(`Study 4, Lyon;;\r\nDate;2024\r\n\r\n${text(';', '\r\n')}`, 'windows-1252'),
  ],
  ['tabs and UTF-16', () => iconv.encode(text('\t'), 'utf-16le', { addBOM: true })],
  ['bars, a mark and a sep line', () => `\ufeffsep=|\n${text('|')}\n|||\n`],
  ['a workbook', workbook],
])('a sheet is understood with %s', async (_, content) => {
  const { preview, apply, study } = await libraryOf(...FILES);
  const before = study();
  const shown = await preview(await content());
  expect(study()).toEqual(before);
  expect(await apply(await content())).toEqual(shown);
  expect(study()).toEqual(UNDERSTOOD);
  expect(shown.columns.map(({ role }) => role)).toEqual([
    ...['file', 'participant', 'group', 'gestation'],
    ...['participantColumn', 'visitColumn'],
  ]);
});

test('applying it again changes only what is new, and says what that replaces', async () => {
  const { db, apply, study } = await libraryOf(...FILES);
  await apply(text(';'));
  const [history, participants] = [readHistory(db, 1), listParticipants(db)];
  await apply(text(';'));
  expect([readHistory(db, 1), listParticipants(db)]).toEqual([history, participants]);

  const { rows } = await apply('file,participant,GA,bmi\nrec_a,007,28+4,\nrec_b,007,,26\n');
  expect(rows.map(({ replaces }) => replaces)).toEqual([
    ['gestation: 28+3 → 28+4'],
    ['BMI: 24.5 → 26'],
  ]);
  expect(study().slice(0, 2)).toEqual([
    '007 Diabète 1 #1 200 BMI=24.5 Größe=1.65',
    '007 Diabète 2 #2 225 BMI=26 Größe=1.6',
  ]);
  // A list of participants alone, from a program that has dropped the zeros.
  await apply('Subject ID,Arm\n7,treated\n');
  expect(listParticipants(db)[0]).toMatchObject({
    ...participants[0],
    group: 'treated',
    values: {},
    visits: [{}, {}],
  });
});

test('rows, files and cells that cannot be used are named', async () => {
  const { apply, study } = await libraryOf('a.edf', 'b.edf', 'x/c.edf', 'y/c.edf', 'd.edf');
  const { rows, unmatchedFiles, warnings } = await apply(
    'file,code,group,GA\na,P1,A,28+9\nb,P1,B,28.3\nc,P2,A,30\ngone,P3,A,30\nA.edf,P4,A,30\nd,P5,A,28,5\n',
  );
  expect(rows.map(({ problem }) => problem)).toEqual([
    ...[null, null, 'names "c", which matches 2 files (x/c.edf, y/c.edf)'],
    ...['names "gone", which matches no file', 'is about a.edf, like row 2'],
    'has cells that do not line up with the header',
  ]);
  expect(unmatchedFiles).toEqual(['x/c.edf', 'y/c.edf', 'd.edf']);
  expect(warnings).toEqual([
    expect.stringContaining('Row 2: "28+9" is not a gestational age'),
    expect.stringContaining('28.3 were read as decimal weeks'),
    expect.stringContaining('P1 disagree on her group (A and B)'),
  ]);
  expect(study().filter((line) => line.startsWith('P'))).toEqual(['P1  1 #2 198', 'P1  2 #1 ']);
  await expect(apply('file,code\nz,P9\n')).rejects.toThrow(/No row of lab matches.*"z"/);
  await expect(apply('')).rejects.toThrow(/holds no table/);
});

test("another of a workbook's sheets can be asked for", async () => {
  const { preview } = await libraryOf(...FILES);
  const sheetsRead = async (worksheet) =>
    (await preview(await workbook(), { worksheet })).worksheets;
  expect(await sheetsRead()).toEqual(['Visits', 'Codebook']);
  expect(await sheetsRead('codebook')).toEqual(['Codebook', 'Visits']);
  await expect(sheetsRead('Births')).rejects.toThrow('has no sheet "Births"');
});

test('files of one name are told apart by their folders', async () => {
  const { apply, study } = await libraryOf('s/P1/v1.edf', 's/P2/v1.edf', 's/other/v1.edf');
  await apply('Woman;Datei;Weeks;Days\nP2;v1;30;2\nP1;V1.edf;31;0\nP3;D:\\s\\Other\\v1.edf;32;6');
  expect(study()).toEqual(['P1  1 #1 217', 'P2  1 #2 212', 'P3  1 #3 230']);
});

test('recordings of one session part, and a code typed once holds for the rows below', async () => {
  const { db, apply, study } = await libraryOf('a.edf', 'b.edf', 'c.edf');
  db.run('UPDATE recordings SET session_id = 1');
  const { warnings } = await apply('Code,Trace,When\nP1,a,28+0\n,b,32+0\n,c,32+0\n,Total,\n');
  expect(study().filter((line) => line.startsWith('P'))).toEqual(['P1  1 #1 196', 'P1  2 #4 224']);
  expect(warnings).toEqual(['Rows 3, 4 have no participant, and took the one of the row above.']);
});

test('the user can say what a column is, and names and dates are told as identifying', async () => {
  const { db, apply } = await libraryOf('a.edf');
  const sheet = 'file,Who,Name,Born,Birth weight,Room\na,P1,Ann Lee,12.03.1990,35000,4\n';
  await apply(sheet, { roles: { who: 'participant', Room: 'ignored' } });
  expect(listParticipants(db)[0].code).toBe('P1');
  expect(listColumns(db).map(({ name, identifying }) => [name, identifying])).toEqual([
    ['Name', true],
    ['Born', true],
    ['Birth weight', false],
  ]);
});

describe('dates', () => {
  test('a due date, or the age at one visit, gives the age at the others', async () => {
    const { db, apply, study } = await libraryOf('a.edf', 'b.edf', 'c.edf', 'd.edf', 'e.edf');
    await apply(
      'file,id,date,EDD,GA\na,P1,2024-03-01,2024-06-07,\nb,P1,15 Feb 2024,,\n' +
        'c,P2,45352,,\nd,P2,29.03.24,,30+1\ne,P2,2026-01-01,,\n',
    );
    expect(study()).toEqual([
      'P1  1 #2 167',
      'P1  2 #1 182',
      'P2  1 #3 183',
      'P2  2 #4 211',
      'P2  3 #5 ',
    ]);
    // An edit of something else must not fix the age that was worked out.
    await db.write(() => updateSession(db, 1, { notes: 'Tired.' }));
    const participantId = listParticipants(db)[0].id;
    const edit = { participantId, dueDate: '2024-06-06', values: {}, visits: [] };
    await db.write(() => editParticipant(db, edit));
    expect(study()[1]).toBe('P1  2 #1 183');
  });

  test('the order of day and month is learnt or asked for, never guessed', async () => {
    const { preview } = await libraryOf('a.edf', 'b.edf');
    const read = async (a, b, options) => {
      const match = await preview(`file,id,date,GA\na,P1,${a}\nb,P1,${b}\n`, options);
      return [match.rows[0].date, match.needsDateOrder];
    };
    expect(await read('03/04/2024,', '04/25/2024,')).toEqual(['2024-03-04', false]);
    expect(await read('03/04/2024,28', '01/05/2024,32')).toEqual(['2024-04-03', false]);
    expect(await read('03/04/2024,', '01/05/2024,')).toEqual([null, true]);
    const given = await read('03/04/2024,', '01/05/2024,', { dateOrder: 'mdy' });
    expect(given).toEqual(['2024-03-04', true]);
  });

  test('a day reads the same as any locale writes it', () => {
    const day = fc.date({ min: new Date('1990'), max: new Date('2060'), noInvalidDate: true });
    const style = fc.constantFrom('short', 'medium', 'long');
    const locale = fc.constantFrom(['en-GB', 'dmy'], ['en-US', 'mdy']);
    fc.assert(
      fc.property(day, style, locale, (date, dateStyle, [name, order]) => {
        const typed = date.toLocaleDateString(name, { dateStyle, timeZone: 'UTC' });
        expect(readDate(typed, order)).toBe(date.toISOString().slice(0, 10));
      }),
    );
  });
});

test('a participant keeps her facts under a new code, and goes with her last session', async () => {
  const { db, apply, study } = await libraryOf(...FILES);
  await apply(text(';'));
  const [first, second] = listParticipants(db);
  const recode = (participantId, code) =>
    db.write(() => editParticipant(db, { participantId, code, values: {}, visits: [] }));
  await recode(first.id, 'P7');
  expect(listParticipants(db)[1]).toEqual({ ...first, code: 'P7' });
  await recode(second.id, 'P7');
  expect(study()[0]).toBe('P7 Diabète 1 #3 196 BMI=24.5');
  await db.write(() => [1, 2, 3].forEach((id) => putInBin(db, { kind: 'session', id })));
  await emptyBin(db);
  const left = 'SELECT count(*) + (SELECT count(*) FROM participant_values) FROM participants';
  expect(db.value(left)).toBe(0);
});

test('a column is hers also when her code is typed only once', async () => {
  const { preview } = await libraryOf(...FILES);
  const { columns } = await preview('file,ID,Height,Pulse\nrec_a,007,1.7,80\nrec_b,,1.7,84\n');
  expect(columns.slice(2).map(({ role }) => role)).toEqual(['participantColumn', 'visitColumn']);
});
