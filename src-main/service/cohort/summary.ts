import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PinardError } from '../../engine/errors.ts';
import { naturally } from '../../engine/natural-order.ts';
import { writeWholeFile } from '../../formats/atomic.ts';
import { writeFailure } from '../../formats/problems.ts';
import { type CsvCell, csvTable } from '../../formats/table/write.ts';
import { type FileResult, resultsFolder, type Shard, storedResults } from './results.ts';

export const SUMMARY_NAME = /^summary(?:-(\d+)-of-(\d+))?\.csv$/;

export type SummaryRow = Record<string, CsvCell> & { file: string };

const FIRST_COLUMNS = ['file', 'status', 'method'];
const LAST_COLUMNS = ['channels', 'reference', 'warnings', 'error'];

export function summaryRow(result: FileResult): SummaryRow {
  const { file, status, method } = result;
  if (result.status === 'error') return { file, status, method, error: result.error };
  const { measures, channels, reference, warnings } = result;
  return {
    file,
    status,
    method,
    ...measures,
    fetuses: result.fetuses,
    channels: channels.join(', '),
    reference,
    warnings: warnings.join(' '),
  };
}

export function summaryPath(out: string, shard?: Shard): string {
  return join(out, shard ? `summary-${shard.number}-of-${shard.count}.csv` : 'summary.csv');
}

function headerOf(path: string): string {
  try {
    return existsSync(path) ? readFileSync(path, 'utf8').split('\n', 1)[0] : '';
  } catch (error) {
    throw writeFailure(path, error);
  }
}

/** An earlier summary is brought up to date. Any other file of that name needs `overwrite`. */
export async function writeSummary(
  path: string,
  rows: SummaryRow[],
  overwrite: boolean,
): Promise<void> {
  const sorted = [...rows].sort((a, b) => naturally(a.file, b.file));
  const measures = sorted.flatMap(Object.keys).filter((column) => !LAST_COLUMNS.includes(column));
  const columns = [...new Set([...FIRST_COLUMNS, ...measures, ...LAST_COLUMNS])];
  const header = headerOf(path);
  const isOurs = header.startsWith(FIRST_COLUMNS.join()) && header.endsWith(LAST_COLUMNS.join());
  const table = csvTable(
    columns,
    sorted.map((row) => columns.map((column) => row[column])),
  );
  await writeWholeFile(path, table, { overwrite: overwrite || isOurs });
}

/** Everything the folders hold, one row per file. A success outranks a failure. */
export function storedRows(folders: readonly string[]): Map<string, SummaryRow> {
  const rows = new Map<string, SummaryRow>();
  for (const folder of folders) {
    for (const result of storedResults(folder)) {
      if (result.status !== 'error' || !rows.has(result.file))
        rows.set(result.file, summaryRow(result));
    }
  }
  return rows;
}

/** A shard writes its summary last, so one without a summary has not finished. */
function requireAllShards(folders: readonly string[]): void {
  const shards = folders
    .flatMap((folder) => readdirSync(folder).map((name) => SUMMARY_NAME.exec(name)))
    .flatMap((match) => (match?.[1] ? { number: Number(match[1]), count: Number(match[2]) } : []));
  const unfinished = [...new Set(shards.map(({ count }) => count))].map((count) => {
    const numbers = Array.from({ length: count }, (_, i) => i + 1);
    return numbers
      .filter((number) => !shards.some((shard) => shard.count === count && shard.number === number))
      .map((number) => `${number}/${count}`);
  });
  const hasSummary = folders.some((folder) => existsSync(summaryPath(folder)));
  if (shards.length === 0 ? hasSummary : unfinished.some((missing) => missing.length === 0)) return;
  throw new PinardError(
    'not-found',
    shards.length === 0
      ? 'No shard has finished.'
      : `These shards have not finished: ${unfinished[0].join(', ')}.`,
    'Run them again, which resumes them, then merge.',
  );
}

/** Joins the shards in one or more output folders into one summary. Gives its rows. */
export async function mergeSummaries(
  folders: readonly string[],
  path: string,
  overwrite: boolean,
): Promise<SummaryRow[]> {
  const stray = folders.find((folder) => !existsSync(resultsFolder(folder)));
  if (stray !== undefined) {
    throw new PinardError(
      'not-found',
      `${stray} holds no results.`,
      'Give the folder that `pinard extract --out` wrote, whole.',
    );
  }
  requireAllShards(folders);
  const rows = [...storedRows(folders).values()];
  await writeSummary(path, rows, overwrite);
  return rows;
}
