import { setTimeout as pause } from 'node:timers/promises';
import { damaged, explain, isBusy, tooNew } from './faults.ts';
import { openSqlite, type Database, type Statement } from './sqlite.ts';

/** Readers wait only while another program recovers or closes the write-ahead log. */
const READ_WAIT_MS = 10_000;

/** Long enough for the bin of a large library to be emptied. */
const WRITE_WAIT_MS = 600_000;

/** Tries until SQLite is not busy. Unlike SQLite's own waiting, this leaves the thread free. */
export async function whenFree<T>(attempt: () => T): Promise<T> {
  const deadline = Date.now() + WRITE_WAIT_MS;
  for (let waitMs = 1; ; waitMs = Math.min(2 * waitMs, 16)) {
    try {
      return attempt();
    } catch (error) {
      if (!isBusy(error) || Date.now() > deadline) throw error;
    }
    await pause(waitMs);
  }
}

/** Without case or accents, for searching. SQLite's own folding covers only ASCII. */
export function fold(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

/** `words` is already folded. */
function hasWords(text: string, words: string): number {
  const folded = fold(text);
  return Number(words.split(/\s+/).every((word) => folded.includes(word)));
}

/** Sorts `P2` before `p10`. */
function naturalKey(text: string): string {
  return fold(text).replace(/\d+/g, (digits) => digits.padStart(20, '0'));
}

/** One thread's connection to a library that `openLibrary` has checked. */
export class Connection {
  readonly path: string;
  readonly sqlite: Database;
  readonly formatVersion: number;
  private readonly statements = new Map<string, Statement>();

  constructor(path: string) {
    this.path = path;
    this.sqlite = this.explained(() =>
      openSqlite(path, { fileMustExist: true, timeout: READ_WAIT_MS }),
    );
    // FULL, because in WAL mode the default can lose the last commits when the power fails.
    this.exec(`
      PRAGMA synchronous = FULL;
      PRAGMA fullfsync = ON;
      PRAGMA foreign_keys = ON;
      PRAGMA secure_delete = ON;
      PRAGMA trusted_schema = OFF;
      PRAGMA journal_size_limit = 67108864;`);
    this.formatVersion = this.value<number>('PRAGMA user_version');
    this.sqlite.function('has_words', { deterministic: true }, hasWords);
    this.sqlite.function('natural_key', { deterministic: true }, naturalKey);
  }

  get<Row>(sql: string, ...values: unknown[]): Row | undefined {
    return this.explained(() => this.prepared(sql).get(...values) as Row | undefined);
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.explained(() => this.prepared(sql).all(...values) as Row[]);
  }

  /** The first column of every row. */
  column<Value>(sql: string, ...values: unknown[]): Value[] {
    return this.explained(() => this.prepared(sql, true).all(...values) as Value[]);
  }

  /** The first column of the first row. */
  value<Value>(sql: string, ...values: unknown[]): Value {
    return this.column<Value>(sql, ...values)[0];
  }

  /** Returns how many rows changed. Only within `write`. */
  run(sql: string, ...values: unknown[]): number {
    return this.prepared(sql).run(...values).changes;
  }

  /** Returns the new row's id. Only within `write`. */
  insert(table: string, row: Record<string, unknown>): number {
    const names = Object.keys(row);
    const sql = `INSERT INTO ${table} (${names}) VALUES (${names.map(() => '?')})`;
    return Number(this.prepared(sql).run(...Object.values(row)).lastInsertRowid);
  }

  exec(sql: string): void {
    this.explained(() => this.sqlite.exec(sql));
  }

  /** Runs several reads on one state of the library. */
  read<T>(work: () => T): T {
    return this.explained(() => this.sqlite.transaction(work).deferred());
  }

  /** Runs `work` as one transaction, as soon as no one else is writing. */
  write<T>(work: () => T): Promise<T> {
    const transaction = this.sqlite.transaction(() => {
      // A newer Pinard may have migrated the library since this one opened it.
      const version = this.value<number>('PRAGMA user_version');
      if (version > this.formatVersion) throw tooNew(this.path, version);
      return work();
    });
    return this.patiently(() => transaction.immediate());
  }

  /** For what needs the write lock. `attempt` is repeated while SQLite reports that it is busy. */
  async patiently<T>(attempt: () => T): Promise<T> {
    try {
      return await whenFree(() => {
        this.sqlite.pragma('busy_timeout = 0');
        try {
          return attempt();
        } finally {
          this.sqlite.pragma(`busy_timeout = ${READ_WAIT_MS}`);
        }
      });
    } catch (error) {
      throw explain(error, this.path);
    }
  }

  close(): void {
    this.sqlite.close();
  }

  private prepared(sql: string, firstColumn = false): Statement {
    const statement = this.statements.get(sql) ?? this.sqlite.prepare(sql);
    this.statements.set(sql, statement);
    return statement.reader ? statement.pluck(firstColumn) : statement;
  }

  private explained<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw explain(error, this.path);
    }
  }
}

/** For `WHERE id IN ${LISTED}`, given the JSON of a list of any length. */
export const LISTED = '(SELECT value FROM json_each(?))';

export function now(): string {
  return new Date().toISOString();
}

/** For a column of JSON, whose text SQLite's own checks do not look into. */
export function fromJson<Value>(text: string | null): Value {
  try {
    return JSON.parse(text ?? 'null');
  } catch {
    throw damaged(null, 'a saved entry is not as it was written');
  }
}
