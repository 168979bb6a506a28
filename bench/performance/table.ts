import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, machine, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { format } from 'prettier';
import { ROOT } from './programs.ts';
import type { Finding } from './row.ts';

const COLUMNS = ['Work', 'Time', 'Memory', 'Beside'];

const tableLine = (cells: string[]): string => `| ${cells.join(' | ')} |`;
const head = (columns: string[]): string =>
  [columns, columns.map(() => '---')].map(tableLine).join('\n');
const cellsOf = ({ work, time, memory = '', beside = '' }: Finding): string[] => [
  work,
  time,
  memory,
  beside,
];

export const TABLE_HEAD = head(['Row', ...COLUMNS, 'Target', 'Met']);

export function line(name: string, finding: Finding): string {
  const { target, met } = finding;
  return tableLine([`\`${name}\``, ...cellsOf(finding), target, met ? 'yes' : '**no**']);
}

/** A virtual machine may give one name to processors that differ twofold in speed. */
function processorModel(): string {
  const facts = existsSync('/proc/cpuinfo') ? readFileSync('/proc/cpuinfo', 'utf8') : '';
  const [, family, model] = /^cpu family\s*: (\d+)\nmodel\s*: (\d+)/m.exec(facts) ?? [];
  return cpus()[0].model.trim() + (family ? ` (family ${family}, model ${model})` : '');
}

export function describeMachine(): string {
  const cores = `${availableParallelism()} cores of ${processorModel()}`;
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `Measured on ${cores}, ${memory}, ${type()} ${machine()}, Node ${process.versions.node}.`;
}

/** Without the columns that none of these findings fills. */
function docsTable(findings: Finding[]): string {
  const rows = findings.filter(({ minor }) => !minor).map(cellsOf);
  const filled = (cells: string[]): string[] => cells.filter((_, i) => rows.some((row) => row[i]));
  return [head(filled(COLUMNS)), ...rows.map((row) => tableLine(filled(row)))].join('\n');
}

/** Fills the page from each marker, `<!-- bench: machine -->` or `<!-- bench: ROW... -->`, on. */
export async function writeDocs(
  findings: Record<string, Finding[]>,
  measuredOn: string,
): Promise<void> {
  const path = join(ROOT, 'docs/performance.md');
  const page = readFileSync(path, 'utf8').replace(
    /(<!-- bench: (.+) -->)[^]*?(?=<!-- end -->)/g,
    (_, marker: string, names: string) => {
      if (names === 'machine') return `${marker}\n\n${measuredOn}\n\n`;
      return `${marker}\n\n${docsTable(names.split(' ').flatMap((name) => findings[name]))}\n\n`;
    },
  );
  writeFileSync(path, await format(page, { parser: 'markdown' }));
}
