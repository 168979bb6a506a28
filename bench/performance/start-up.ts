import { existsSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { PINARD, run } from './programs.ts';
import { publicRecording } from './recordings.ts';
import { figure, type Figure } from './row.ts';
import { mediansInTurn } from './timing.ts';

/** Some builds of Node read these certificates as they start, which would flatter the ratio. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

const timed = (command: string[]) => () => run(command, ENVIRONMENT).elapsedMs;

/** Builds differ threefold in how soon they start, and the quickest is the hardest to keep up with. */
async function quickestNode(empty: string): Promise<string> {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'node'));
  const found = [process.execPath, ...onPath].filter((path) => existsSync(path));
  const nodes = [...new Set(found.map((path) => realpathSync(path)))];
  const timesMs = await mediansInTurn(
    5,
    nodes.map((node) => timed([node, empty])),
  );
  return nodes[timesMs.indexOf(Math.min(...timesMs))];
}

export async function* info(folder: string): AsyncIterable<Figure> {
  const empty = join(folder, 'empty.cjs');
  writeFileSync(empty, '');
  const node = await quickestNode(empty);
  const version = run([node, '--version']).stdout.trim().slice(1);
  for (const file of ['cinc2013/a01.hea', 'daisy/foetal_ecg.dat'].map(publicRecording)) {
    const [emptyMs, infoMs] = await mediansInTurn(41, [
      timed([node, empty]),
      timed([node, PINARD, 'info', file]),
    ]);
    yield {
      work: `\`pinard info ${basename(file)}\`, against an empty program, on Node ${version}`,
      measured: `${figure(infoMs / emptyMs)}× (${figure(infoMs)} ms against ${figure(emptyMs)} ms)`,
      target: '≤ 3×',
      met: infoMs <= 3 * emptyMs,
    };
  }
}
