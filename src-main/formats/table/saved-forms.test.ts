import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { hasSharedData, sharedData } from '../../testing/shared-data.ts';
import { floats, loadFiles, wave } from '../testing/files.ts';
import { iso, jitter } from '../testing/time-stamps.ts';

/** A clean table: seconds, then the channels, with `-` for a missing sample. */
interface Cut {
  rateHz: number;
  rows: string[][];
}

const linesOf = (path: string, from: number): string[] =>
  readFileSync(sharedData(path), 'utf8')
    .split('\n')
    .slice(from, from + 300);

const CUTS: [string, boolean, () => Cut][] = [
  [
    'a made table',
    true,
    () => {
      const leads = [wave(300, 1), wave(300, 2), wave(300, 3)];
      const cell = (i: number, c: number) => (i === 40 && c === 1 ? '-' : leads[c][i].toFixed(3));
      return {
        rateHz: 500,
        rows: Array.from(leads[0], (_, i) => [
          (i / 500).toFixed(3),
          ...leads.map((_, c) => cell(i, c)),
        ]),
      };
    },
  ],
  [
    'a01.csv',
    hasSharedData,
    () => ({
      rateHz: 1000,
      rows: linesOf('formats/text/a01.csv', 1700).map((line) => line.split(',')),
    }),
  ],
  [
    'DaISy',
    hasSharedData,
    () => ({
      rateHz: 250,
      rows: linesOf('daisy/foetal_ecg.dat', 200).map((line) => line.trim().split(/ +/)),
    }),
  ],
];

const join = (rows: string[][], delimiter = ',', end = '\n'): string =>
  rows.map((row) => row.join(delimiter) + end).join('');
const namesOf = (rows: string[][]): string[] => rows[0].slice(1).map((_, c) => `Lead ${c + 1}`);
const headed = (rows: string[][], time = 'Time (s)', unit = ''): string[][] => [
  [time, ...namesOf(rows).map((name) => name + unit)],
  ...rows,
];
const eachCell = (rows: string[][], change: (cell: string) => string) =>
  rows.map((row) => row.map(change));
const commas = (rows: string[][]) => eachCell(rows, (cell) => cell.replace('.', ','));
const missingAs = (rows: string[][], text: string) =>
  eachCell(rows, (cell) => (cell === '-' ? text : cell));
const retimed = (rows: string[][], stamp: (timeS: number, i: number) => string) =>
  rows.map(([time, ...rest], i) => [stamp(Number(time), i), ...rest]);

const FORMS: Record<string, (rows: string[][], rateHz: number) => string | Uint8Array> = {
  commas: (rows) => join(headed(rows)),
  'no header': (rows) => join(rows),
  'tabs and Windows line ends': (rows) => join(headed(rows), '\t', '\r\n'),
  'old Mac line ends': (rows) => join(headed(rows), ',', '\r'),
  'aligned with spaces': (rows) =>
    join(
      eachCell(headed(rows), (cell) => cell.padStart(12)),
      '',
    ),
  'spaces and decimal commas': (rows) => join(commas(rows), ' '),
  'semicolons and decimal commas': (rows) => join(commas(headed(rows)), ';'),
  'semicolons, decimal commas and no header': (rows) => join(commas(rows), ';'),
  'tabs and decimal commas': (rows) => join(commas(headed(rows)), '\t'),
  'quoted decimal commas': (rows) => join(eachCell(commas(headed(rows)), (cell) => `"${cell}"`)),
  'a byte-order mark': (rows) => `\ufeff${join(rows)}`,
  'UTF-16': (rows) => iconv.encode(join(headed(rows), '\t'), 'utf16le', { addBOM: true }),
  'UTF-16 without its mark': (rows) => iconv.encode(join(rows), 'utf16le'),
  'big-endian UTF-16': (rows) => iconv.encode(join(rows), 'utf16be', { addBOM: true }),
  'UTF-32': (rows) => iconv.encode(join(rows), 'utf32le', { addBOM: true }),
  'a legacy code page': (rows) => iconv.encode(join(headed(rows, 'Durée (s)', ' (µV)')), 'cp1252'),
  'a title above the header': (rows) =>
    `Visit 2, ward 3\nExported,2024-01-31\n\n${join(headed(rows))}`,
  'a title and no header': (rows) => `Abdominal recording\n${join(rows)}`,
  'a units row': (rows) =>
    join([headed(rows, 'Elapsed')[0], ['s', ...namesOf(rows).map(() => 'µV')], ...rows]),
  'a header as a comment': (rows) =>
    `# ${join(headed(rows, 'time'), ',').split('\n')[0]}\n${join(rows, ' ')}`,
  "pandas' numbered rows and columns": (rows) =>
    join([['', ...rows[0].map((_, c) => `${c}`)], ...rows.map((row, i) => [`${i}`, ...row])]),
  "R's row names": (rows) =>
    join([headed(rows)[0], ...rows.map((row, i) => [`"${i + 1}"`, ...row])]),
  'blank rows': (rows) => `\n${join(headed(rows), ',', '\n\n')}`,
  'a row of bare separators': (rows) =>
    join(headed([...rows.slice(0, 9), rows[0].map(() => ''), ...rows.slice(9)])),
  'a repeated header and a comment': (rows) =>
    `${join(headed(rows.slice(0, 99)))}# moved\n${join(headed(rows.slice(99)))}`,
  'a footer': (rows) => `${join(headed(rows))}End of export\n`,
  'a cut-off last line': (rows) => `${join(headed(rows))}99.5,1`,
  'a separator ending each row': (rows) => join(headed(rows), ',', ',\n'),
  'a column of text': (rows) =>
    join(headed(rows).map((row, i) => [...row, i ? 'on her side' : 'Posture'])),
  'NaN for missing': (rows) => join(headed(missingAs(rows, 'NaN'))),
  'empty cells for missing': (rows) => join(missingAs(rows, ''), '\t'),
  'typographic minus signs': (rows) =>
    join(headed(eachCell(rows, (cell) => cell.replace('-', '−')))),
  exponents: (rows) =>
    join(
      eachCell(rows, (cell) => (cell === '-' ? 'nan' : Number(cell).toExponential(18))),
      ' ',
    ),
  'time in the last column': (rows) => join(headed(rows).map(([time, ...rest]) => [...rest, time])),
  milliseconds: (rows) =>
    join(
      headed(
        retimed(rows, (t) => (1000 * t).toFixed(0)),
        'time_ms',
      ),
    ),
  'clock time past midnight': (rows) => join(retimed(rows, (t) => iso(t).slice(11, 23))),
  'dates and clock time': (rows) =>
    join(
      headed(
        retimed(rows, (t) => iso(t).slice(0, 23).replace('T', ' ')),
        'Stamp',
      ),
    ),
  "PhysioNet's minutes and seconds": (rows) =>
    join(
      headed(
        retimed(rows, (t) => `'0:${t.toFixed(3).padStart(6, '0')}'`),
        'Elapsed time',
      ),
    ),
  "rdsamp's sample intervals": (rows, rateHz) =>
    join([
      headed(rows, "'sample interval'")[0],
      [`'${1 / rateHz} sec'`, ...namesOf(rows).map(() => "'uV'")],
      ...retimed(rows, (_, i) => `${i}`),
    ]),
  'Unix milliseconds': (rows) =>
    join(
      headed(
        retimed(rows, (t) => `${Date.parse(iso(t))}`),
        'timestamp',
      ),
    ),
  'jittery stamps': (rows, rateHz) =>
    join(headed(retimed(rows, (t, i) => (t + jitter(i) / rateHz).toFixed(6)))),
  'jittery stamps and no header': (rows, rateHz) =>
    join(retimed(rows, (t, i) => (t + jitter(i) / rateHz).toFixed(6))),
  'stamps rounded to 10 ms': (rows) => join(headed(retimed(rows, (t) => t.toFixed(2)))),
  'a stated rate and no time': (rows, rateHz) =>
    `Sampling rate: ${rateHz} Hz\n${join(headed(rows).map((row) => row.slice(1)))}`,
  gzip: (rows) => gzipSync(join(headed(rows))),
};

for (const [source, present, makeCut] of CUTS) {
  describe.skipIf(!present)(`${source}, saved with`, () => {
    test.each(Object.keys(FORMS))('%s', async (form) => {
      const { rows, rateHz } = makeCut();
      const read = await loadFiles({ 'TABLE.CSV': FORMS[form](rows, rateHz) });
      expect(read.channels.map((channel) => channel.rateHz)).toEqual(
        namesOf(rows).map(() => rateHz),
      );
      expect(read.samples).toEqual(
        floats(...namesOf(rows).map((_, c) => rows.map((row) => Number(row[c + 1])))),
      );
    });
  });
}
