import { z } from 'zod';
import { handle, takes } from './declare.ts';

const sheetRole = z.enum([
  'file',
  'participant',
  'group',
  'date',
  'dueDate',
  'gestation',
  /** The days of the age, where the weeks have a column to themselves. */
  'gestationDays',
  'participantColumn',
  'visitColumn',
  'ignored',
]);

export type SheetRole = z.infer<typeof sheetRole>;

export interface SheetColumn {
  heading: string;
  role: SheetRole;
  /** Its first cell that is not empty. */
  example: string;
}

/** A row of the spreadsheet, as it was understood. What it leaves as it is, is null. */
export interface SheetRow {
  /** From 1, as a spreadsheet counts. */
  number: number;
  /** Its file or, without one, its participant, as typed. */
  key: string;
  /** The files that it is about. Empty when it has a `problem`. */
  files: string[];
  /** Why it is not used, continuing "Row 4 ". */
  problem: string | null;
  participant: string | null;
  group: string | null;
  dueDate: string | null;
  date: string | null;
  gestationalAgeDays: number | null;
  /** The values of the library that it replaces, such as `group: A → B`. */
  replaces: string[];
}

export interface SheetMatch {
  name: string;
  /** A workbook's, with the one that was read first. */
  worksheets: string[];
  headerRow: number;
  columns: SheetColumn[];
  rows: SheetRow[];
  /** The files that no row is about. */
  unmatchedFiles: string[];
  /** Whether dates such as 03/04/2024 need a `dateOrder`. Without one they are left out. */
  needsDateOrder: boolean;
  warnings: string[];
}

const sheet = {
  sheet: handle,
  /** Of a workbook. Without it, the one with the most known headings. */
  worksheet: z.string().max(1000).optional(),
  /** By heading, in place of those told from the headings and cells. */
  roles: z.record(z.string().max(1000), sheetRole).default({}),
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
};

/** The paths of files about to be imported. They are only compared as text, never opened. */
const coming = z.array(z.string().max(32_768)).max(100_000).default([]);

export const sheetCalls = {
  /** How the spreadsheet's columns and rows match the library. Changes nothing. */
  'sheets.preview': takes({ ...sheet, coming }).gives<SheetMatch>(),

  /** All of it or nothing. An empty cell leaves what the library has. */
  'sheets.apply': takes(sheet).gives<SheetMatch>(),
};
