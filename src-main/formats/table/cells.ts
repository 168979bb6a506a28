// What one cell of a table means.
import { isoDate } from '../reader.ts';

export interface Row {
  /** The line of a text file or the row of a sheet, from 1. */
  number: number;
  /** Trimmed and unquoted. */
  cells: string[];
  /** The line as it stands, for headers that are not split like the data. */
  text: string;
}

export const isBlank = (row: Row): boolean => !row.cells.some(Boolean);

/** The cells up to the last that is not empty. */
export function filledCells(cells: string[]): string[] {
  let length = cells.length;
  while (length > 0 && cells[length - 1] === '') length--;
  return cells.slice(0, length);
}

const MISSING =
  /^(?:|[-–—−]+|[.?]|[-+]?(?:nan(?:\(ind\))?|inf(?:inity)?|∞)|n\/?a|<na>|null|none|missing|#[a-z/\d]+[!?]|#n\/?[av])$/i;

export const isMissing = (cell: string): boolean => MISSING.test(cell);

/** What a mark is for in a number such as `1,234`, which does not show it. */
type Purpose = 'decimal' | 'grouping' | 'unsure';
export type Marks = Record<'.' | ',', Purpose>;

export const POINT_MARKS: Marks = { '.': 'decimal', ',': 'unsure' };

const PLAIN = /^[-+]?(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:[ed][-+]?\d+)?$/i;
const DOUBTFUL = /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED = /^[-+]?[1-9]\d{0,2}([.,'’ \u00a0\u202f])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;

/** Undoes typographic minus signs, full-width digits and Excel's ways to keep a number as text. */
const plainSpelling = (cell: string): string =>
  cell
    .normalize('NFKC')
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/[−–]/g, '-');

export function looksLikeNumber(cell: string): boolean {
  if (PLAIN.test(cell)) return true;
  const text = plainSpelling(cell);
  return PLAIN.test(text) || GROUPED.test(text);
}

/** NaN for a missing value, and `undefined` for text or for a number with two readings. */
export function readNumber(cell: string, marks: Marks): number | undefined {
  const quick = Number(cell);
  if (marks['.'] === 'decimal' && cell !== '' && Number.isFinite(quick)) return quick;
  if (isMissing(cell)) return NaN;
  const text = PLAIN.test(cell) ? cell : plainSpelling(cell);
  const mark = DOUBTFUL.exec(text)?.[1] as keyof Marks | undefined;
  if (mark && marks[mark] === 'unsure') return undefined;
  const grouped = mark ? marks[mark] === 'grouping' : !PLAIN.test(text);
  const separator = grouped ? GROUPED.exec(text)?.[1] : '';
  if (separator === undefined) return undefined;
  const value = Number(text.replaceAll(separator, '').replace(',', '.').replace(/d/i, 'e'));
  return Number.isFinite(value) ? value : NaN;
}

/** Learns what points and commas are for from the numbers that show it. */
export function learnMarks(cells: string[], delimiter: string): Marks {
  const shown: Partial<Marks> = {};
  let bareIntegers = false;
  const hasCommas = plainSpelling(cells.join(' ')).includes(',');
  for (const cell of cells) {
    if (shown['.'] === 'decimal' && !hasCommas) break;
    const text = PLAIN.test(cell) ? cell : plainSpelling(cell);
    if (DOUBTFUL.test(text)) continue;
    if (PLAIN.test(text)) {
      if (text.includes('.')) shown['.'] = 'decimal';
      else if (text.includes(',')) shown[','] = 'decimal';
      else if (Math.abs(Number(text)) >= 100) bareIntegers = true;
    } else if (GROUPED.test(text)) {
      const separator = GROUPED.exec(text)?.[1];
      for (const mark of ['.', ','] as const) {
        if (mark === separator) shown[mark] ??= 'grouping';
        else if (text.includes(mark)) shown[mark] = 'decimal';
      }
    }
  }
  // Beside 987, 1.234 may well be a thousand and more, where the custom is to write it so.
  const pointInDoubt = shown[','] === 'decimal' || (delimiter === ';' && bareIntegers);
  const commaInDoubt = shown['.'] === 'decimal' || delimiter === ',' || bareIntegers;
  return {
    '.': shown['.'] ?? (pointInDoubt ? 'unsure' : 'decimal'),
    ',': shown[','] ?? (commaInDoubt ? 'unsure' : 'decimal'),
  };
}

const DATE = String.raw`\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}`;
const CLOCK = new RegExp(
  String.raw`^\[?(?:(${DATE})(?:T|,? +))?(?:(\d{1,3}):)?(\d{1,4}):(\d\d?)(?:[.,:](\d+))?` +
    String.raw`(?: ?([AP])M)?(?: ?(?:Z|UTC|([-+]\d\d):?(\d\d)))?(?: +${DATE})?\]?$`,
  'i',
);

export interface Clock {
  /** Since the local midnight. */
  seconds: number;
  /** After how many seconds such a clock starts again. */
  periodS: number;
  /** Only when written year first, which leaves no doubt about day and month. */
  date?: string;
  zoneS: number;
}

/** `hh:mm:ss.fff` or `mm:ss.fff`, with any date before or after. */
export function readClock(cell: string): Clock | undefined {
  const parts = CLOCK.exec(cell);
  if (!parts) return undefined;
  const [, date, hours, minutes, seconds, fraction, half, zoneHours, zoneMinutes] = parts;
  const hour = half ? (Number(hours ?? 0) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours ?? 0);
  const [year, month, day] = date?.split(/\D/).map(Number) ?? [];
  const zoneSign = zoneHours?.startsWith('-') ? -1 : 1;
  return {
    seconds: 3600 * hour + 60 * Number(minutes) + Number(`${seconds}.${fraction ?? 0}`),
    periodS: hours === undefined ? 3600 : 86_400,
    date: year > 1000 ? isoDate(year, month, day) : undefined,
    zoneS: zoneHours ? 3600 * Number(zoneHours) + zoneSign * 60 * Number(zoneMinutes) : 0,
  };
}

export type CellKind = 'missing' | 'number' | 'clock' | 'text';

export function kindOfCell(cell: string): CellKind {
  if (looksLikeNumber(cell)) return 'number';
  if (isMissing(cell)) return 'missing';
  return CLOCK.test(cell) ? 'clock' : 'text';
}

const ALL_PLAIN = /^(?:[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?\n)+$/i;

/** One look at the whole row settles most. */
export function kindsOfRow({ cells }: Row): CellKind[] {
  return ALL_PLAIN.test(`${cells.join('\n')}\n`)
    ? new Array<CellKind>(cells.length).fill('number')
    : cells.map(kindOfCell);
}

/** The value that occurs most often. Of equals, the first to get there. */
export function commonest<T>(values: readonly T[]): T | undefined {
  if (values.every((value) => value === values[0])) return values[0];
  const counts = new Map<T, number>();
  let best: T | undefined;
  let most = 0;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count > most) [best, most] = [value, count];
  }
  return best;
}
