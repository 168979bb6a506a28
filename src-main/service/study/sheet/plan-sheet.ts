/** What a spreadsheet would do to the library. The preview shows it, and applying follows it. */
import { groupBy } from '../../../engine/group-by.ts';
import { PinardError } from '../../../engine/errors.ts';
import { writeGestation } from '../../../engine/study/gestation.ts';
import { stemOf } from '../../../formats/io/folder.ts';
import type { Connection } from '../../../store/connection.ts';
import { listParticipants } from '../../../store/participants.ts';
import type { Participant, StudyColumn } from '../../../store/records.ts';
import { listColumns } from '../../../store/study-columns.ts';
import { listOrigins, type RecordingOrigin } from '../../../store/study-recordings.ts';
import type { CheckedInput, SheetMatch, SheetRole } from '../../contract/index.ts';
import { originOfPath } from '../../library/origin.ts';
import { readEntries } from './entries.ts';
import { FileIndex, keyOf, shortNames } from './file-index.ts';
import { namesVisit } from './headings.ts';
import { byFile, byParticipant, matchRows, type Known, type MatchedEntry } from './match-rows.ts';
import type { Grid } from './read-grid.ts';
import { assignRoles } from './roles.ts';

export interface SheetPlan {
  match: SheetMatch;
  /** All the rows of a participant hold the same facts about her. */
  entries: MatchedEntry[];
  /** By the place of the sheet's column: the library's column of that name. */
  existing: (StudyColumn | undefined)[];
}

type Options = Omit<CheckedInput<'sheets.preview'>, 'sheet'>;

/** A file that the library already holds will be skipped by the import, and counts once. */
function withComing(files: RecordingOrigin[], paths: string[]): RecordingOrigin[] {
  const held = new Set(files.map((file) => `${file.sourceFolder}/${file.sourceName}`));
  const coming = paths
    .map(originOfPath)
    .filter(({ sourceFolder, sourceName }) => !held.has(`${sourceFolder}/${sourceName}`))
    .filter(({ sourceName }) => !held.has(`/${sourceName}`))
    .map((origin) => {
      const name = stemOf(origin.sourceName);
      return { ...origin, id: 0, sessionId: 0, name, participantCode: name };
    });
  return [...files, ...coming];
}

const codeOf = (entry: MatchedEntry): string =>
  entry.participant ?? entry.files[0]?.participantCode ?? '';

/** A fact typed in one of her rows holds for all. Rows that disagree settle nothing. */
function shareParticipantFacts(entries: MatchedEntry[], grid: Grid, roles: SheetRole[]): string[] {
  const warnings: string[] = [];
  for (const [code, rows] of groupBy(entries, codeOf)) {
    const agreed = (name: string, typed: (string | null)[]): string | null => {
      const values = new Set(typed.filter((value) => value !== null));
      if (code === '') return null;
      if (values.size < 2) return [...values][0] ?? null;
      const said = [...values].join(' and ');
      warnings.push(`The rows of ${code} disagree on her ${name} (${said}), which was left out.`);
      return null;
    };
    for (const [field, name] of [['group', 'group'] as const, ['dueDate', 'due date'] as const]) {
      const typed = rows.map((row) => row[field]);
      const value = agreed(name, typed);
      for (const row of rows) row[field] = value;
    }
    roles.forEach((role, column) => {
      if (role !== 'participantColumn') return;
      const typed = rows.map(({ values }) => values[column]);
      const value = agreed(grid.headings[column], typed);
      for (const row of rows) row.values[column] = value;
    });
  }
  return warnings;
}

/** Gives the function that lists the library's values which a row would replace. */
function replacements(
  participants: Participant[],
  existing: SheetPlan['existing'],
): (entry: MatchedEntry) => string[] {
  const byCode = new Map(participants.map((participant) => [participant.code, participant]));
  const visits = new Map(participants.flatMap((each) => each.visits).map((v) => [v.sessionId, v]));
  const age = (days: number | null | undefined): string | null =>
    days == null ? null : writeGestation(days);
  return (entry) => {
    const her = byCode.get(codeOf(entry));
    const pairs = entry.files.flatMap((file) => {
      const visit = visits.get(file.sessionId);
      const statedDays = visit?.ageSource === 'stated' ? visit.gestationalAgeDays : null;
      const own = existing.flatMap((column, place) => {
        const values = column?.level === 'visit' ? visit?.values : her?.values;
        return column ? [[column.name, values?.[column.id], entry.values[place]]] : [];
      });
      // The code that an import gives, the file's name, only stands in for one.
      const code = file.participantCode === file.name ? null : file.participantCode;
      return [
        ['participant', code, entry.participant],
        ['group', her?.group, entry.group],
        ['due date', her?.dueDate, entry.dueDate],
        ['date', visit?.date, entry.date],
        ['gestation', age(statedDays), age(entry.gestationalAgeDays)],
        ...own,
      ];
    });
    const changed = pairs.filter(([, before, after]) => before && after && before !== after);
    return [...new Set(changed.map(([name, before, after]) => `${name}: ${before} → ${after}`))];
  };
}

export function planSheet(db: Connection, grid: Grid, options: Options): SheetPlan {
  const files = withComing(listOrigins(db), options.coming);
  const participants = listParticipants(db);
  const columns = listColumns(db);
  const index = new FileIndex(files);
  const known: Known = { files, index, names: shortNames(files), participants };

  const roles = assignRoles(grid, options.roles, { files: index, columns });
  // Not those that an import took from a file's name, whose case the sheet knows better.
  const given = files.filter((file) => file.participantCode !== file.name);
  const { entries, needsDateOrder, warnings } = readEntries(grid, roles, {
    codes: given.map(({ participantCode }) => participantCode),
    groups: participants.map(({ group }) => group),
    dateOrder: options.dateOrder,
    files: index,
  });
  const matcher = roles.includes('file')
    ? byFile(known)
    : byParticipant(known, grid.headings.findIndex(namesVisit));
  const matched = matchRows(entries, matcher, known);
  const disagreements = shareParticipantFacts(matched, grid, roles);
  const existing = grid.headings.map((heading) =>
    columns.find(({ name }) => keyOf(name) === keyOf(heading)),
  );
  const replacedBy = replacements(participants, existing);
  const used = new Set(matched.flatMap((entry) => entry.files));

  const match: SheetMatch = {
    name: grid.name,
    worksheets: grid.worksheets,
    headerRow: grid.headerRow,
    columns: grid.headings.map((heading, column) => {
      const example = grid.rows.find(({ cells }) => cells[column])?.cells[column] ?? '';
      return { heading, role: roles[column], example: example.replace(/T00:00:00\.0+$/, '') };
    }),
    rows: matched.map((entry) => {
      const { number, problem, participant, group, dueDate, date, gestationalAgeDays } = entry;
      return {
        ...{ number, problem, participant, group, dueDate, date, gestationalAgeDays },
        key: entry.file ?? participant ?? '',
        files: entry.files.map((file) => known.names.get(file)!),
        replaces: replacedBy(entry),
      };
    }),
    unmatchedFiles: files.filter((file) => !used.has(file)).map((file) => known.names.get(file)!),
    needsDateOrder,
    warnings: [...grid.warnings, ...warnings, ...disagreements],
  };
  return { match, entries: matched, existing };
}

export function requireMatch({ name, columns, rows }: SheetMatch): void {
  if (rows.some(({ problem }) => problem === null)) return;
  const hasKey = columns.some(({ role }) => role === 'file' || role === 'participant');
  const reason = hasKey
    ? `No row of ${name} matches a recording. Row ${rows[0].number} ${rows[0].problem}.`
    : `${name} has no column of files or participants, among ${columns.map((c) => c.heading).join(', ')}.`;
  const remedy = 'Import the recordings with it or before it, and head their column "File".';
  throw new PinardError('not-found', reason, remedy);
}
