export type CsvCell = string | number | boolean | null | undefined;

/** Samples of two rates that are nearer than this share a row. */
export const SAME_ROW_S = 1e-8;

// Also after a semicolon, tab or line break, where a spreadsheet in another locale starts a cell.
const FORMULA_START = /(?<=^|[;\t\r\n])(?=[ "]*[-=+@＝＋－＠])|^(?=[\t\r])/g;

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. NaN is empty. */
function csvCell(cell: CsvCell): string {
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(cell) : '';
  const text = String(cell ?? '').replace(FORMULA_START, "'");
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvLine = (cells: readonly CsvCell[]): string => `${cells.map(csvCell).join(',')}\n`;

export function csvTable(header: readonly string[], rows: Iterable<readonly CsvCell[]>): string {
  return csvLine(header) + Array.from(rows, csvLine).join('');
}
