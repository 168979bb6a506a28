import { checkLimit } from '../limits.ts';
import { ambiguous, noSamples, unsupported } from '../problems.ts';
import { commonest, filledCells, isBlank, kindsOfRow, type CellKind, type Row } from './cells.ts';
import type { Table } from './text-rows.ts';

/** Where a table's values lie, as far as its first rows show. */
export interface Shape {
  /** What each column holds. */
  kinds: CellKind[];
  /** The number of columns up to the last of numbers or clock times. */
  width: number;
  /** The rows above the values, without blank ones. */
  above: Row[];
  /** The sample's rows of values. */
  body: Row[];
}

const isValue = (kind: CellKind): boolean => kind === 'number' || kind === 'clock';

export function findShape({ name, sample }: Table): Shape {
  const rows = sample.filter((row) => !isBlank(row));
  if (rows.length === 0) throw noSamples(name, 'is empty');
  const cellKinds = new Map(rows.map((row) => [row, kindsOfRow(row)]));
  const kindsOf = (row: Row): CellKind[] => cellKinds.get(row) ?? [];
  const valued = rows.filter((row) => kindsOf(row).some(isValue));
  if (valued.length === 0 && rows.length <= 3) throw noSamples(name, 'has no rows of numbers');
  if (valued.length < rows.length / 20) {
    const remedy = 'A table needs a row for each instant and a column for each channel.';
    throw unsupported(name, 'is text, but not a table of numbers', remedy);
  }

  const later = valued.slice(valued.length >> 2);
  const usualLength = commonest(later.map((row) => row.cells.length).reverse()) ?? 0;
  if (usualLength > 64 && usualLength > 4 * valued.length && rows.length <= 64) {
    const remedy = 'Transpose it, so that each channel is a column.';
    throw ambiguous(
      name,
      `has ${usualLength} columns and few rows, as if each row were a channel`,
      remedy,
    );
  }
  checkLimit(name, 'channels', usualLength - 1);
  const lastFirst = later.map(kindsOf).reverse();
  const kinds = Array.from({ length: usualLength }, (_, column): CellKind => {
    const seen = lastFirst.map((own) => own[column] ?? 'missing');
    return commonest(seen.filter((kind) => kind !== 'missing')) ?? 'missing';
  });

  let width = kinds.length;
  while (width > 0 && !isValue(kinds[width - 1])) width--;

  const fits = (row: Row): boolean => {
    const own = kindsOf(row);
    const agrees = (kind: CellKind, c: number): boolean =>
      !isValue(kind) || own[c] === kind || own[c] === 'missing';
    // A row of dashes under a header is a rule, not a row of missing values.
    return (
      kinds.every(agrees) &&
      !(own.includes('missing') && row.cells.some((cell) => /^-{3,}$/.test(cell)))
    );
  };
  let start = rows.findIndex(fits);
  // A number or two among the notes at the top are not yet the table.
  for (
    let index = start + 1, fitting = 1;
    width > 1 && fitting <= 2 && index < rows.length / 2;
    index++
  ) {
    if (fits(rows[index])) fitting++;
    else if (
      filledCells(rows[index].cells).length >= width &&
      kindsOf(rows[index]).every((k) => k === 'text')
    ) {
      start = index + 1;
    }
  }
  const body = rows.slice(start).filter(fits);
  if (width === 0 || start < 0 || body.length === 0)
    throw noSamples(name, 'has no rows of numbers');
  return { kinds, width, above: rows.slice(0, start), body };
}
