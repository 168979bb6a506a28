import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { openRecording, RateNeededError } from '../open.ts';
import { floats, folderWith, loadFiles, refusal, wave } from '../testing/files.ts';
import { iso, jitter } from '../testing/time-stamps.ts';

const open = (text: string | Uint8Array, rateHz?: number) =>
  loadFiles({ 't.csv': text }, { rateHz });
const repeat = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');
const lead = (i: number) => (7 * i * i) % 13;

describe('names and units', () => {
  test.each([
    ["'Time','A 1','B'\n'seconds','uV','mV'", ['A 1', 'uV', 'B', 'mV']],
    ['t,A 1 (µV),B [mV]', ['A 1', 'uV', 'B', 'mV']],
    ['t,A/uV,"B, left (2)"', ['A', 'uV', 'B, left (2)', '']],
    ['time,I,V', ['I', '', 'V', '']],
    ['time,1,2', ['1', '', '2', '']],
    ['time,"two\nlines",B', ['two lines', '', 'B', '']],
  ])('%j', async (header, expected) => {
    const { channels } = await open(`${header}\n0,1,5\n0.004,2,4\n0.008,0,3\n`);
    expect(channels.flatMap(({ name, unit }) => [name, unit])).toEqual(expected);
  });

  test.each([
    ['cp1252', 'Dérivation'],
    ['cp1251', 'Отведение брюшное'],
    ['shift_jis', '腹部誘導のデータ'],
  ])('in %s', async (encoding, name) => {
    const read = await open(iconv.encode(`time,${name}\n0,1\n0.004,2\n`, encoding));
    expect(read.channels[0].name).toBe(name);
    expect(read.warnings).toEqual([expect.stringMatching(/not Unicode/)]);
  });
});

describe('the rate', () => {
  test('is asked for, with the channels for a preview', async () => {
    const failure = await openRecording(
      folderWith({ 't.csv': 'A (uV),B\n1,2\n3,1\n' })('t.csv'),
    ).catch((error) => error);
    expect(failure).toBeInstanceOf(RateNeededError);
    expect(failure.recording.channels).toEqual([
      { name: 'A', unit: 'uV', sampleCount: 2 },
      { name: 'B', unit: '', sampleCount: 2 },
    ]);
  });

  test.each([
    ['a time column without a unit', `time,A\n${repeat(20, (i) => `${4 * i},${lead(i)}`)}`],
    ['the same without a header', repeat(20, (i) => `${4 * i}\t${lead(i)}`)],
    ['sample numbers', `sample,A\n${repeat(20, (i) => `${i},${lead(i)}`)}`],
  ])('is not guessed from %s, which is no channel', async (_, text) => {
    expect(await refusal(open(text))).toMatch(/^rate-needed/);
    expect((await open(text, 250)).samples).toEqual(
      floats(Array.from({ length: 20 }, (_, i) => lead(i))),
    );
  });

  test('of the file wins over the one given', async () => {
    expect(await open('time_s,A\n0,1\n0.004,2\n', 500)).toMatchObject({
      channels: [{ rateHz: 250 }],
      warnings: [expect.stringMatching(/250 Hz was used, not the 500/)],
    });
  });

  test.each([128, 256, 360, 512, 800, 960, 999, 1024, 2048, 333])(
    'of %i Hz is found from whole milliseconds',
    async (rateHz) => {
      const read = await open(
        `time_s,A\n${repeat(6000, (i) => `${(i / rateHz).toFixed(3)},${lead(i)}`)}`,
      );
      expect(read).toMatchObject({ channels: [{ rateHz, sampleCount: 6000 }], gaps: [] });
    },
  );

  test('is found from stamps in whole seconds', async () => {
    const read = await open(
      `time,A\n${repeat(15_000, (i) => `${iso(i / 250).slice(11, 19)},${lead(i)}`)}`,
    );
    expect(read).toMatchObject({ channels: [{ rateHz: 250, sampleCount: 15_000 }], gaps: [] });
  });

  test('a lead that happens to rise is not time', async () => {
    const read = await open(`ch1,ch2\n${repeat(100, (i) => `${i / 250},${lead(i)}`)}`, 250);
    expect(read.channels).toHaveLength(2);
  });
});

describe('absent rows', () => {
  const without = (from: number, count: number, stamp = (i: number) => i / 250) =>
    `time_s,A\n${repeat(400 - count, (row) => `${stamp(row < from ? row : row + count).toFixed(6)},1`)}`;

  test.each([
    ['exact', undefined],
    ['jittery', (i: number) => (i + jitter(i)) / 250],
  ])('are a gap among %s stamps', async (_, stamp) => {
    const read = await open(without(100, 50, stamp));
    expect(read).toMatchObject({ durationS: 1.6, gaps: [{ fromS: 0.4, toS: 0.6 }] });
    expect([99, 100, 149, 150].map((i) => read.samples[0][i])).toEqual([1, NaN, NaN, 1]);
  });

  test('are only a warning when very few', async () => {
    expect(await open(without(100, 3))).toMatchObject({
      channels: [{ rateHz: 250, sampleCount: 397 }],
      warnings: [expect.stringMatching(/skips 3 samples, first after sample 100.*12 ms early/)],
    });
  });
});

describe('numbers', () => {
  test.each([
    ['one column with decimal commas', '1,05\n-0,5\n12,25\n', [[1.05, -0.5, 12.25]]],
    [
      'two columns of integers',
      '2048,1990\n2051,1985\n',
      [
        [2048, 2051],
        [1990, 1985],
      ],
    ],
    [
      'grouped thousands',
      'A;B\n1.234,5;7\n2.000;0,5\n',
      [
        [1234.5, 2000],
        [7, 0.5],
      ],
    ],
    [
      'a column that starts empty',
      `${'1,\n'.repeat(2500)}1,5\n`,
      [Array(2501).fill(1), [...Array(2500).fill(NaN), 5]],
    ],
  ])('%s', async (_, text, expected) => {
    expect((await open(text, 250)).samples).toEqual(floats(...expected));
  });
});

test('a column of events becomes annotations', async () => {
  const read = await open('time_s,A,Event\n0,1,\n0.5,2,contraction\n1,3,\n');
  expect(read.annotations).toEqual([{ onsetS: 0.5, durationS: 0, text: 'contraction' }]);
});

test.each([
  [
    'a word among the numbers',
    `A,B\n1,2\n3,oops\n${'5,6\n'.repeat(5)}`,
    /"oops" in line 3, column 2/,
  ],
  ['a word in the first row', `1.5,oops\n${'5.5,6\n'.repeat(5)}`, /line 1 has "oops"/],
  [
    'a short row',
    `A,B,C\n1,2,3\n4,5\n${'6,7,8\n'.repeat(5)}`,
    /line 3 has 2 values where others have 3/,
  ],
  ['a long row', `A,B\n1,2\n3,4,5\n${'6,7\n'.repeat(5)}`, /line 3 has 3 values/],
  [
    'commas for both purposes',
    'time,A\n0,000,1,05\n0,004,2,50\n',
    /^file-ambiguous.*decimal commas/,
  ],
  ['one column or two', '1,5\n2,7\n0,3\n', /^file-ambiguous.*decimal commas/],
  [
    'thousands or decimals',
    'A\tB\n1,234\t987\n987\t1,100\n',
    /^file-ambiguous.*"1,234".*thousands/,
  ],
  ['units in the cells', 'time_s,A,B\n0,1 uV,2\n0.004,2 mV,3\n', /unit in the cell "1 uV"/],
  [
    'time that starts again',
    `time_s,A\n${repeat(200, (i) => `${(i % 100) / 250},1`)}`,
    /go back from 0.396 to 0 at sample 101/,
  ],
  [
    'time that runs backwards',
    `time_s,A\n${repeat(50, (i) => `${(50 - i) / 250},1`)}`,
    /run backwards/,
  ],
  [
    'a change of rate',
    `time_s,A\n${repeat(900, (i) => `${i < 500 ? i / 500 : 1 + (i - 500) / 400},1`)}`,
    /not evenly spaced/,
  ],
  [
    'a mistyped time',
    `time_s,A\n${repeat(200, (i) => `${i === 90 ? 3.6 : i / 250},1`)}`,
    /worst at 3.6 \(sample 91\)/,
  ],
  ['channels in rows', repeat(3, () => Array.from(wave(500)).join()), /each row were a channel/],
  ['only a header', 'time,A\n', /^file-empty.*no rows of numbers/],
  [
    'prose',
    'Dear colleague,\nhere are the files.\nThey are new.\nRegards\n',
    /^file-unsupported.*not a table/,
  ],
  ['a line without end', '1,'.repeat(9e6), /^limit-exceeded.*one line/],
])('a table with %s is refused', async (_, text, message) => {
  expect(await refusal(open(text))).toMatch(message);
});
