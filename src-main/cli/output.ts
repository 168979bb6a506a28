import { type ErrorCode, PinardError, type Problem, toProblem } from '../engine/errors.ts';
import type { Progress } from '../engine/progress.ts';
import { StandardStream } from './standard-streams.ts';

export const EXIT_FAILED = 1;
export const EXIT_USAGE = 2;

const PROGRESS_INTERVAL_MS = 100;
/** In a log file, one line this often. */
const LOGGED_PROGRESS_INTERVAL_MS = 5000;

/** The flag that a problem's remedy speaks of. */
const FLAG_FOR: Partial<Record<ErrorCode, string>> = {
  'rate-needed': '--rate',
  'file-exists': '--overwrite',
};

// A reader such as `head` may leave early.
export const stdout = new StandardStream('stdout', (error) => {
  if (error.code !== 'EPIPE') {
    const reason = `The output cannot be written (${error.message}).`;
    reportFailure(new PinardError('write-failed', reason, 'Send it elsewhere, or make room.'));
  }
  process.exit();
});

// Work goes on when its remarks have nowhere to go.
export const stderr = new StandardStream('stderr', () => {});

let progressShown = false;

/** A name from a file must not be able to send the terminal commands. */
const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, ' ');

function write(stream: StandardStream, line: string): void {
  clearProgress();
  stream.write(`${line}\n`);
}

/** A result, on standard output. */
export const print = (text: string): void => write(stdout, printable(text));

export const printJson = (value: unknown): void => write(stdout, JSON.stringify(value));

/** A remark that is not a result, on standard error. */
export const note = (text: string): void => write(stderr, printable(text));

export function warn(warnings: readonly string[], file?: string): void {
  for (const warning of warnings) note(`warning: ${file ? `${file}: ` : ''}${warning}`);
}

/** Rows in aligned columns. */
export function printTable(rows: readonly (readonly (string | number)[])[]): void {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, String(cell).length)));
  }
  for (const row of rows) {
    print(
      row
        .map((cell, i) => String(cell).padEnd(widths[i]))
        .join('  ')
        .trimEnd(),
    );
  }
}

export const describeProblem = ({ reason, remedy }: Problem): string => `${reason} ${remedy}`;

/** Says what went wrong and sets the exit status. Only a bug gets a stack trace. */
export function reportFailure(error: unknown, file?: string): Problem {
  const problem = toProblem(error);
  const flag = FLAG_FOR[problem.code];
  const hint = flag && !problem.remedy.includes(flag) ? ` (${flag})` : '';
  note(`error: ${file ? `${file}: ` : ''}${describeProblem(problem)}${hint}`);
  if (problem.code === 'internal' && error instanceof Error) {
    note(String((error instanceof PinardError ? error.cause : error.stack) ?? ''));
  }
  process.exitCode = EXIT_FAILED;
  return problem;
}

/** Reports an input that could not be processed, also as its line of JSON. */
export function reportFailedInput(error: unknown, file: string, json?: boolean): void {
  const problem = reportFailure(error, file);
  if (json)
    printJson({ file, status: 'error', error: describeProblem(problem), code: problem.code });
}

export function clearProgress(): void {
  if (progressShown) stderr.write('\r\x1b[K');
  progressShown = false;
}

/** The first use of `performance` loads a module, which a quick command would feel. */
const uptimeMs = (): number => 1000 * process.uptime();

/** Progress on standard error: one changing line in a terminal, an occasional line in a log. */
export function showProgress(label: string): Progress {
  const intervalMs =
    stderr.columns === undefined ? LOGGED_PROGRESS_INTERVAL_MS : PROGRESS_INTERVAL_MS;
  let shownAtMs = uptimeMs();
  return (fraction, stage) => {
    const nowMs = uptimeMs();
    if (nowMs - shownAtMs < intervalMs) return;
    shownAtMs = nowMs;
    const line = printable(`${Math.floor(fraction * 100)}% ${label}${stage ? `: ${stage}` : ''}`);
    const { columns } = stderr;
    if (columns === undefined) return note(line);
    stderr.write(`\r\x1b[K${line.slice(0, columns - 1)}`);
    progressShown = true;
  };
}

process.on('exit', clearProgress);
