// Splits text into rows of cells, by whichever separator the text turns out to use.
import type { Progress } from '../../engine/progress.ts';
import type { Text } from '../io/text.ts';
import { ambiguous } from '../problems.ts';
import { commonest, kindOfCell, learnMarks, type Marks, type Row } from './cells.ts';
import { logicalLines, type Line } from './logical-lines.ts';
import { plainRows, SPACES } from './plain-rows.ts';

export { SPACES };

/** A table of one column. */
const NONE = '\n';

/** In order of preference. */
export const DELIMITERS = ['\t', ';', '|', ',', SPACES];

export interface Table {
  name: string;
  /** What a row is called in a message. */
  rowNoun: 'line' | 'row';
  delimiter: string;
  marks: Marks;
  /** The first rows, blank ones too, from which the layout is learned. */
  sample: Row[];
  /** Each call starts again from the top. */
  rows(progress?: Progress): Iterable<Row>;
  /** The same, but rows of plain numbers come many at a time, as those numbers. */
  quickRows?(plain: PlainBody, progress?: Progress): Iterable<Row | number[][]>;
}

/** From which row on, and in how many columns, numbers may come. */
export interface PlainBody {
  firstRow: number;
  width: number;
}

const SAMPLE_ROWS = 500;
const SAMPLE_CHARACTERS = 2 ** 20;

export function takeSample<T extends { text: string }>(rows: Iterable<T>): T[] {
  const sample: T[] = [];
  let characters = 0;
  for (const row of rows) {
    sample.push(row);
    characters += row.text.length;
    if (sample.length >= SAMPLE_ROWS || characters > SAMPLE_CHARACTERS) break;
  }
  return sample;
}

const SPACED_CELL = /"(?:[^"]|"")*"|'[^']*'(?!\S)|\d+[-/.]\d+[-/.]\d+ \d+:\S+|\S+/g;

export function splitCells(line: string, delimiter: string): string[] {
  if (delimiter === SPACES) {
    if (!/["':]/.test(line)) return line.match(/\S+/g) ?? [];
    return (line.match(SPACED_CELL) ?? []).map(unquote);
  }
  const pieces = line.split(delimiter);
  if (!line.includes('"') && !line.includes("'")) return pieces.map((piece) => piece.trim());
  const cells: string[] = [];
  let open: string | undefined;
  let quotes = 0;
  for (const piece of pieces) {
    const cell = open === undefined ? piece : open + delimiter + piece;
    if (open !== undefined || /^\s*"/.test(piece)) quotes += piece.split('"').length - 1;
    open = quotes % 2 === 1 ? cell : undefined;
    if (open === undefined) cells.push(unquote(cell.trim()));
  }
  // A quote that never closes is only a character.
  return open === undefined ? cells : pieces.map((piece) => piece.trim());
}

function unquote(cell: string): string {
  const [quote] = cell;
  if ((quote !== '"' && quote !== "'") || cell.length < 2 || !cell.endsWith(quote)) return cell;
  const inner = cell.slice(1, -1).replaceAll('""', '"').trim();
  // PhysioNet's single quotes survive inside the double quotes that a spreadsheet adds.
  return quote === '"' && /^'.*'$/s.test(inner) ? inner.slice(1, -1).trim() : inner;
}

export function tableOfText(text: Text): Table {
  const lines = takeSample(logicalLines(text.blocks()));
  const delimiter = findDelimiter(
    text.name,
    lines.map((line) => line.text),
  );
  const toRow = ({ number, text }: Line): Row => {
    return { number, text, cells: splitCells(text, delimiter) };
  };
  const sample = lines.map(toRow);
  const marks = learnMarks(([] as string[]).concat(...sample.map((row) => row.cells)), delimiter);
  return {
    name: text.name,
    rowNoun: 'line',
    delimiter,
    marks,
    sample,
    *rows(progress) {
      let index = 0;
      for (const line of logicalLines(text.blocks(progress))) yield sample[index++] ?? toRow(line);
    },
    *quickRows({ firstRow, width }, progress) {
      const readPlain = (lines: string[], firstNumber: number): number[][] | undefined =>
        marks['.'] === 'decimal' && firstNumber >= firstRow
          ? plainRows(lines, delimiter, width)
          : undefined;
      for (const item of logicalLines(text.blocks(progress), readPlain)) {
        yield Array.isArray(item) ? item : toRow(item);
      }
    },
  };
}

/** How well a delimiter cuts lines into equally many values, from 0 to 1. */
function score(lines: string[], delimiter: string): number {
  const rows = lines.map((line) => splitCells(line, delimiter));
  const width = commonest(rows.map((cells) => cells.length)) ?? 0;
  if (width < 2 && delimiter !== NONE) return 0;
  const cells = rows.filter((row) => row.length === width).flat();
  const values = cells.filter((cell) => kindOfCell(cell) !== 'text').length;
  return values / (lines.length * width);
}

function findDelimiter(file: string, lines: string[]): string {
  const filled = lines.filter((line) => /[^\s,;|]/.test(line));
  const wordless = filled.filter((line) => /\d/.test(line) && !/\p{L}{4}/u.test(line));
  const likely = wordless.length > filled.length / 4 ? wordless : filled;
  const data = likely.slice(likely.length >> 2).slice(0, 40);
  const candidates = [...DELIMITERS, NONE];
  const splits = (mark: string): boolean =>
    mark === SPACES || mark === NONE || data.some((line) => line.includes(mark));
  const scores: number[] = [];
  for (const mark of candidates) {
    if (!scores.includes(1)) scores.push(splits(mark) ? score(data, mark) : 0);
  }
  const best = Math.max(...scores);
  if (!(best > 0)) return ',';
  const delimiter = candidates[scores.findIndex((value) => value >= 0.9 * best)];
  if (delimiter !== ',' || data.some((line) => /[."]/.test(line))) return delimiter;
  const header = filled.slice(0, filled.indexOf(likely[0])).at(-1);
  return commasInIntegers(file, likely, header);
}

/** With neither points nor quotes, a comma may part two integers or be a decimal comma. */
function commasInIntegers(file: string, lines: string[], header: string | undefined): string {
  const width = commonest(lines.map((line) => line.split(',').length));
  if (header?.split(',').length === width) return ',';
  const fractions = lines.some((line) => /\d,0\d|(^|,)-0,/.test(line) && !line.includes(':'));
  const oneColumn = lines.every((line) => /^\s*[-+]?\d+(,\d+)?\s*$/.test(line));
  if (oneColumn && fractions) return NONE;
  if (!fractions && !(oneColumn && lines.every((line) => !/,\d\d/.test(line)))) return ',';
  if (oneColumn && header !== undefined) return NONE;
  throw ambiguous(
    file,
    'has commas that may be decimal commas or may separate columns',
    'Save it with decimal points, or with semicolons or tabs between the columns.',
  );
}
