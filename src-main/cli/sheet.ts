/** The flags and the report of `import --sheet`. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { writeGestation } from '../engine/study/gestation.ts';
import type { CallInput, SheetMatch, SheetRole } from '../service/contract/index.ts';
import { note, print, printJson, printTable, warn } from './output.ts';

export interface SheetFlags {
  sheet?: string;
  worksheet?: string;
  column?: Record<string, SheetRole>;
  dateOrder?: 'dmy' | 'mdy';
  dryRun?: boolean;
  json?: boolean;
}

const ROLE_NAMES: Record<SheetRole, string> = {
  file: 'file',
  participant: 'participant',
  group: 'group',
  date: 'date',
  dueDate: 'due-date',
  gestation: 'gestation',
  gestationDays: 'gestation-days',
  participantColumn: 'own-participant',
  visitColumn: 'own-visit',
  ignored: 'ignored',
};

function addRole(text: string, earlier: SheetFlags['column']): SheetFlags['column'] {
  const at = text.lastIndexOf('=');
  const roles = Object.keys(ROLE_NAMES) as SheetRole[];
  const role = roles.find((each) => ROLE_NAMES[each] === text.slice(at + 1));
  if (at > 0 && role) return { ...earlier, [text.slice(0, at)]: role };
  const names = Object.values(ROLE_NAMES).join(', ');
  throw new InvalidArgumentError(`Give HEADING=ROLE, with one of the roles ${names}.`);
}

export const withSheet = (command: Command): Command =>
  command
    .option('--sheet <file>', 'take participants, groups, ages and more from a CSV or xlsx file')
    .option('--worksheet <name>', "which of a workbook's sheets to read")
    .option('--column <heading=role>', "say what a sheet's column holds; may be repeated", addRole)
    .addOption(
      new Option('--date-order <order>', "of a sheet's dates such as 03/04/2024").choices([
        'dmy',
        'mdy',
      ]),
    )
    .option('--dry-run', 'show how the sheet matches, and change nothing');

export function sheetInput(flags: SheetFlags): CallInput<'sheets.apply'> {
  const { sheet, worksheet, column, dateOrder } = flags;
  return { sheet: sheet!, worksheet, roles: column, dateOrder };
}

export function noteColumns({ name, headerRow, columns }: SheetMatch): void {
  const roles = columns.map(({ heading, role }) => `${heading} = ${ROLE_NAMES[role]}`);
  note(`${name}, with its header in row ${headerRow}: ${roles.join(', ')}`);
}

function printRows({ rows }: SheetMatch): void {
  printTable([
    ['Row', 'File', 'Participant', 'Group', 'Due date', 'Date', 'Gestation', 'Replaces'],
    ...rows
      .filter(({ problem }) => !problem)
      .map(({ gestationalAgeDays: days, ...row }) => [
        ...[row.number, row.files.join(', ')],
        ...[row.participant, row.group, row.dueDate, row.date].map((cell) => cell ?? '-'),
        ...[days === null ? '-' : writeGestation(days), row.replaces.join('; ') || '-'],
      ]),
  ]);
}

export function reportSheet(match: SheetMatch, flags: SheetFlags): void {
  const { sheet, dateOrder, dryRun, json } = flags;
  const unmatched = match.rows.filter(({ problem }) => problem);
  const warnings = [
    ...match.warnings,
    ...unmatched.map(({ number, problem }) => `Row ${number} ${problem}.`),
    ...match.unmatchedFiles.map((file) => `No row is about ${file}.`),
  ];
  warn(warnings, sheet);
  if (match.needsDateOrder && !dateOrder) note('The order of dates is --date-order dmy or mdy.');
  if (json) return printJson({ sheet, status: dryRun ? 'matched' : 'applied', ...match, warnings });
  printRows(match);
  const count = `${match.rows.length - unmatched.length} of ${match.rows.length} rows`;
  print(`${sheet}: ${dryRun ? `${count} match, and nothing was changed` : `applied ${count}`}`);
}
