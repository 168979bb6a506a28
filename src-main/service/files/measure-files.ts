/** `pinard measure`: the measures of beat lists, intervals and monitor traces, file by file. */
import { basename, join } from 'node:path';
import { PinardError } from '../../engine/errors.ts';
import { valuesByName, VERSIONS } from '../../engine/measures/table/table.ts';
import { naturally } from '../../engine/natural-order.ts';
import type { Span } from '../../engine/signal/signal.ts';
import { writeFiles } from '../../formats/atomic.ts';
import { statIfThere } from '../../formats/io/locate.ts';
import { findRhythms } from '../../formats/rhythm/find.ts';
import { withinTest } from '../../system/identity.ts';
import type { Measuring } from '../cohort/extract-file.ts';
import { uniqueBaseNames, type CohortEntry } from '../cohort/plan.ts';
import { SUMMARY_NAME } from '../cohort/summary.ts';
import { measureWindows, spansTable } from '../export/spans.ts';
import { csvText, eventsTable, heartRateTable, measuresTable } from '../export/tables.ts';
import { selectSpan } from '../extraction/selection.ts';
import { measureRhythmOf, withRhythm, type RhythmRequest } from './measure-findings.ts';

export interface MeasureOptions extends Measuring, Pick<RhythmRequest, 'heart'>, Partial<Span> {
  rateHz?: number;
  unit?: string;
  output?: { folder: string; overwrite: boolean };
}

export interface MeasuredFile {
  file: string;
  /** `none` when the file holds no fetal heart rate. */
  status: 'found' | 'none';
  input: 'beats' | 'trace';
  /** By the ids of the measures export. Null is "not measurable". */
  measures: Record<string, number | null>;
  /** The reason for each null. */
  notMeasurable: Record<string, string>;
  measureVersions: Record<string, number>;
  warnings: string[];
  /** The names of the files written in the output folder. */
  outputs: string[];
}

/** What an export holds besides its beats and heart rate. In a folder, these are passed over. */
const OTHER_EXPORTS =
  /_(events|measures|windows|stretches|averaged_beat|fetal|components|denoised)\.csv$/;

/** A file that is named outright stands for itself, even if it lies beside a recording. */
export async function planMeasuring(
  inputs: readonly string[],
  out?: string,
): Promise<CohortEntry[]> {
  const found: Omit<CohortEntry, 'baseName'>[] = [];
  for (const input of inputs) {
    const isFolder = statIfThere(input)?.isDirectory();
    if (!isFolder && !/\.zip$/i.test(input)) {
      found.push({ file: input });
      continue;
    }
    const { recordings, problems } = await findRhythms([input], true);
    const isInOut = out === undefined ? () => false : withinTest(out);
    const isOutput = (file: string): boolean =>
      OTHER_EXPORTS.test(file) ||
      SUMMARY_NAME.test(basename(file)) ||
      (isInOut(file) && (!isInOut(input) || file.endsWith('_heart_rate.csv')));
    found.push(
      ...recordings
        .filter((file) => !isOutput(file))
        .sort(naturally)
        .map((file) => ({ file })),
      ...problems.map(({ path, problem }) => ({ file: path, problem })),
    );
  }
  const entries = [...new Map(found.map((entry) => [entry.file, entry])).values()];
  const baseNames = uniqueBaseNames(entries.map(({ file }) => file));
  return entries.map((entry, i) => ({ ...entry, baseName: baseNames[i] }));
}

export async function measureFile(
  { file, baseName, problem }: CohortEntry,
  options: MeasureOptions,
): Promise<MeasuredFile> {
  if (problem) throw PinardError.from(problem);
  const { rateHz, unit, heart, settings, windowS, output } = options;
  return withRhythm(file, { rateHz, unit, expected: true }, async (source) => {
    const isPart = options.fromS !== undefined || options.toS !== undefined;
    const span = isPart ? selectSpan(source.info, options) : undefined;
    const gestationalAgeDays = options.gestationalAgeDays ?? source.info.gestationalAgeDays;
    const gestationalAgeWeeks = gestationalAgeDays === undefined ? null : gestationalAgeDays / 7;
    const context = { gestationalAgeWeeks, settings };
    const run = await measureRhythmOf(source, { ...context, heart, span });
    const { findings, measures } = run;

    const outputs: string[] = [];
    if (output) {
      const measured = { ...context, findings, span: measures.span, uterine: measures.uterine };
      const tables = {
        heart_rate: heartRateTable(run),
        events: eventsTable(run),
        measures: measuresTable(run),
        ...(windowS && { windows: spansTable(measureWindows(measured, windowS)) }),
      };
      await writeFiles(output, async (batch) => {
        for (const [suffix, table] of Object.entries(tables)) {
          outputs.push(`${baseName}_${suffix}.csv`);
          await batch.add(join(output.folder, `${baseName}_${suffix}.csv`), csvText(table));
        }
      });
    }
    const reasons = Object.entries(measures.values).flatMap(([id, { reason }]) =>
      reason ? [[id, reason]] : [],
    );
    return {
      file,
      status: findings.status,
      input: findings.input!,
      measures: valuesByName(measures),
      notMeasurable: Object.fromEntries(reasons),
      measureVersions: VERSIONS,
      warnings: [...source.info.warnings, ...findings.warnings],
      outputs,
    };
  });
}
