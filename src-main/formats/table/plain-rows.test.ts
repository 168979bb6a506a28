import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toProblem } from '../../engine/errors.ts';
import { Random } from '../../engine/math/random.ts';
import { Workspace } from '../io/workspace.ts';
import { plainRows } from './plain-rows.ts';
import { readTable } from './read.ts';
import { tableOfText } from './text-rows.ts';

test.each([
  [',', ['1,-2.5', ' 3e2 ,\t4E-1']],
  [';', ['1;-2.5', '300; 0.4']],
  ['|', ['1|-2.5', '300|0.4']],
  ['\t', ['1\t-2.5', '300\t 0.4']],
  [' ', ['  1   -2.5 ', '300\t0.4']],
])('numbers parted by %j are read', (delimiter, lines) => {
  expect(plainRows(lines, delimiter, 2)).toEqual([
    [1, -2.5],
    [300, 0.4],
  ]);
});

test.each([
  '',
  '1',
  '1;2;3',
  '1;',
  '1,5',
  '1;2,5',
  '1 2',
  '1;null',
  '1;"2"',
  '1;[2]',
  '1;2];[3;4',
  '1;1e999',
  '-1e999;1',
])('the line %j is left to the slow way', (line) =>
  expect(plainRows(['1;2', line], ';', 2)).toBeUndefined(),
);

async function outcome(table) {
  const reading = { file: table, workspace: new Workspace(), rateHz: 250, warnings: [] };
  try {
    const { read, ...content } = readTable(table, reading);
    const samples = await read([...content.channels.keys()], { fromS: 0, toS: 99 });
    return { content, samples, warnings: reading.warnings };
  } catch (error) {
    return toProblem(error);
  } finally {
    reading.workspace.close();
  }
}

test('a table reads the same either way, whatever odd cells and lines it has', async () => {
  const oddCell = fc.constantFrom(
    ...'|NaN|1e999|-0|+1|.5|5.|007|1,5|1.234|1d3|x|"2"|"2|1 2'.split('|'),
  );
  const oddLine = fc.constantFrom('', '# note', '1', '"two', 'end of data');
  const property = fc.asyncProperty(
    fc.constantFrom(',', ';', '|', '\t', '  '),
    fc.constantFrom(['A'], ['A', 'B'], ['time_s', 'A', 'B'], ['sample', 'A']),
    fc.array(fc.tuple(fc.nat(799), fc.nat(2), oddCell), { maxLength: 2 }),
    fc.array(fc.tuple(fc.nat(810), oddLine), { maxLength: 2 }),
    fc.nat(),
    async (delimiter, names, cells, lines, seed) => {
      const random = new Random(seed);
      const rows = Array.from({ length: 800 }, (_, n) =>
        names.map(
          (name) => ({ time_s: n / 250, sample: n })[name] ?? random.normal(0, 50).toFixed(2),
        ),
      );
      for (const [row, column, cell] of cells) rows[row][column % names.length] = cell;
      const all = [names, ...rows].map((row) => row.join(delimiter));
      for (const [at, line] of lines) all.splice(at, 0, line);
      const cut = random.integer(all.length);
      const table = tableOfText({
        name: 't.txt',
        blocks: () => [all.slice(0, cut), all.slice(cut)],
      });
      const slowly = await outcome({ ...table, quickRows: undefined });
      expect(slowly.code).not.toBe('internal');
      expect(await outcome(table)).toEqual(slowly);
    },
  );
  await fc.assert(property, { numRuns: 80 });
});

test('after its header, a table of numbers goes the quick way', async () => {
  const lines = ['time_s,A', ...Array.from({ length: 999 }, (_, n) => `${n / 250},${n % 7}`)];
  const table = tableOfText({ name: 't.csv', blocks: () => [lines] });
  let quick = 0;
  function* quickRows(...given) {
    for (const row of table.quickRows(...given)) {
      if (Array.isArray(row)) quick += row.length;
      yield row;
    }
  }
  expect((await outcome({ ...table, quickRows })).samples[0]).toHaveLength(999);
  expect(quick).toBeGreaterThan(900);
});
