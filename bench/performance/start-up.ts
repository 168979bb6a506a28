import { existsSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { PINARD, execute } from './programs.ts';
import { publicRecording } from './recordings.ts';
import { rounded, type Finding } from './row.ts';
import { mediansInTurn } from './timing.ts';

/** Some builds of Node read these certificates as they start, which would flatter the ratio. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

const timed = (command: string[]) => () => execute(command, ENVIRONMENT).elapsedMs;

/** Builds of Node differ threefold in how soon they start, so each is measured. */
function installedNodes(): Set<string> {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'node'));
  const found = [process.execPath, ...onPath].filter((path) => existsSync(path));
  return new Set(found.map((path) => realpathSync(path)));
}

export async function* info(folder: string): AsyncIterable<Finding> {
  const empty = join(folder, 'empty.cjs');
  writeFileSync(empty, '');
  for (const node of installedNodes()) {
    const version = execute([node, '-p', 'process.versions.node']).stdout.trim();
    if (parseInt(version) < 20) continue;
    for (const file of ['cinc2013/a01.hea', 'daisy/foetal_ecg.dat'].map(publicRecording)) {
      const programs = [timed([node, empty]), timed([node, PINARD, 'info', file])];
      const [emptyMs, infoMs] = await mediansInTurn(41, programs);
      yield {
        work: `\`pinard info ${basename(file)}\` on Node ${version}`,
        time: `${rounded(infoMs)} ms`,
        beside: `An empty program: ${rounded(emptyMs)} ms`,
        target: '≤ 3× its time',
        met: infoMs <= 3 * emptyMs,
        minor: node !== realpathSync(process.execPath) || file.endsWith('.dat'),
      };
    }
  }
}
