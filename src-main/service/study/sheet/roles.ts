/** Gives each column its role: the user's choice, else by its heading, else by its cells. */
import { PinardError } from '../../../engine/errors.ts';
import { readGestation } from '../../../engine/study/gestation.ts';
import { quoted } from '../../../formats/problems.ts';
import type { StudyColumn } from '../../../store/records.ts';
import type { SheetRole } from '../../contract/index.ts';
import { keyOf, type FileIndex } from './file-index.ts';
import { namesVisit, roleOfHeading } from './headings.ts';
import type { Grid } from './read-grid.ts';

type Roles = (SheetRole | undefined)[];

export const isOwn = (role: SheetRole): boolean =>
  role === 'participantColumn' || role === 'visitColumn';

const cellsIn = ({ rows }: Grid, column: number): string[] =>
  rows.map(({ cells }) => cells[column]).filter(Boolean);

function chosenRoles(grid: Grid, chosen: Record<string, SheetRole>): Roles {
  const roles: Roles = grid.headings.map(() => undefined);
  for (const [heading, role] of Object.entries(chosen)) {
    const column = grid.headings.findIndex((each) => keyOf(each) === keyOf(heading));
    if (column < 0) {
      const reason = `${grid.name} has no column ${quoted(heading)}.`;
      throw new PinardError('bad-parameter', reason, `It has ${grid.headings.join(', ')}.`);
    }
    if (roles.includes(role) && !isOwn(role) && role !== 'ignored') {
      const reason = `Two columns of ${grid.name} are given the role ${role}.`;
      throw new PinardError('bad-parameter', reason, 'Give it to one of them.');
    }
    roles[column] = role;
  }
  return roles;
}

/** The free column in which more than half of the cells pass, and more than in any other. */
function columnWhere(grid: Grid, roles: Roles, passes: (cell: string) => boolean): number {
  const counts = roles.map((role, column) => {
    const cells = role ? [] : cellsIn(grid, column);
    const count = new Set(cells.filter(passes)).size;
    return cells.filter(passes).length > cells.length / 2 ? count : 0;
  });
  const most = Math.max(...counts);
  return most > 0 ? counts.indexOf(most) : -1;
}

/** Only when every row of a participant says the same, so that no visit is given another's value. */
function isOfParticipant({ rows }: Grid, column: number, participant: number): boolean {
  const seen = new Map<string, string>();
  let code = '';
  for (const { cells } of rows) {
    // People type a code once, and leave it out below.
    code = keyOf(cells[participant] ?? '') || code;
    if ((seen.get(code) ?? cells[column]) !== cells[column] || code === '') return false;
    seen.set(code, cells[column]);
  }
  return true;
}

export function assignRoles(
  grid: Grid,
  chosen: Record<string, SheetRole>,
  library: { files: FileIndex; columns: StudyColumn[] },
): SheetRole[] {
  const roles = chosenRoles(grid, chosen);
  const claim = (column: number, role: SheetRole): void => {
    if (column >= 0 && !roles[column] && !roles.includes(role)) roles[column] = role;
  };
  const claims = grid.headings
    .flatMap((heading, column) => {
      const known = roleOfHeading(heading);
      return known ? [{ ...known, column }] : [];
    })
    .sort((a, b) => a.rank - b.rank);
  for (const { column, role } of claims) if (role !== 'file') claim(column, role);

  // `Recording` may head a number or a length, so a heading counts first where its cells match.
  const fileClaims = claims.filter(({ role }) => role === 'file');
  const isFile = (cell: string): boolean => library.files.has(cell);
  claim(fileClaims.find(({ column }) => cellsIn(grid, column).some(isFile))?.column ?? -1, 'file');
  const isNamedFile = (cell: string): boolean => /\D/.test(cell) && isFile(cell);
  claim(columnWhere(grid, roles, isNamedFile), 'file');
  claim(fileClaims[0]?.column ?? -1, 'file');

  // `Days` alone, from 0 to 6 or counted from enrolment, is no gestational age.
  const days = roles.indexOf('gestationDays');
  if (days >= 0 && !roles.includes('gestation')) {
    const heading = grid.headings[days];
    if (/^(days|d|tage)$/i.test(heading) && !chosen[heading]) roles[days] = undefined;
  }
  const atBirth = grid.headings.map((heading) => /birth|deliver|geburt/i.test(heading));
  const unclaimed = roles.map((role, column) => (atBirth[column] ? 'ignored' : role));
  const isAge = (cell: string): boolean => /^\d\d ?[+w]/.test(cell) && !!readGestation(cell);
  if (!roles.includes('gestationDays')) claim(columnWhere(grid, unclaimed, isAge), 'gestation');

  const participant = roles.indexOf('participant');
  const codes = new Set(cellsIn(grid, participant).map(keyOf));
  const listsVisits = (['file', 'date', 'gestation'] as const).some((role) => roles.includes(role));
  const canTell = !listsVisits || codes.size < grid.rows.length;
  return roles.map((role, column) => {
    const heading = grid.headings[column];
    if (role) return role;
    const known = library.columns.find(({ name }) => keyOf(name) === keyOf(heading));
    const mayBeHers = known ? known.level === 'participant' : canTell && !namesVisit(heading);
    return mayBeHers && isOfParticipant(grid, column, participant)
      ? 'participantColumn'
      : 'visitColumn';
  });
}
