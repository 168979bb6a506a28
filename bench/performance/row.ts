/** One line of the table. */
export interface Finding {
  work: string;
  time: string;
  memory?: string;
  /** The peer, or the other work, that it is set against. */
  beside?: string;
  /** Only the benchmark shows it: the docs give what was measured. */
  target: string;
  met: boolean;
  /** Held to its target, but of no use to a reader of the docs. */
  minor?: boolean;
}

/** Measures one kind of work. `folder` is empty, and is removed afterwards. */
export type Row = (folder: string) => AsyncIterable<Finding>;

/** Thrown by a row that needs something this machine lacks. */
export class Unavailable extends Error {}

/** Three significant digits. */
export const rounded = (value: number): string =>
  value.toLocaleString('en', { maximumSignificantDigits: 3 });

export const count = (value: number): string => value.toLocaleString('en');
