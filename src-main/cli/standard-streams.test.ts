import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { PINARD, scratchFolder } from './testing/run-pinard.ts';

const OUTPUT = pathToFileURL(join(import.meta.dirname, 'output.ts'));
const LINE_COUNT = 20_000;
const lineOf = (n) => `${n} µV`.padEnd(99, '.');

/** Prints far more than a pipe holds, and says on the other stream when it has. */
function talker(prelude) {
  const program = `import { note, print } from '${OUTPUT}'; ${prelude};
    for (let n = 0; n < ${LINE_COUNT}; n++) print((${lineOf})(n)); note('done');`;
  return spawn(process.execPath, ['--no-warnings', '--input-type=module', '--eval', program]);
}

const expected = Array.from({ length: LINE_COUNT }, (_, n) => `${lineOf(n)}\n`).join('');

test('a pipe gets every line in order', async () => {
  expect(await text(talker('').stdout)).toBe(expected);
});

// Touching Node's stream, as starting a worker does, stops the pipe from waiting.
test.skipIf(process.platform === 'win32')('so does a full one that will not wait', async () => {
  const child = talker('process.stdout');
  await once(child.stderr, 'data');
  expect(await text(child.stdout)).toBe(expected);
});

test.each(['', 'process.stdout'])('a reader may leave early, after %j', async (prelude) => {
  const child = talker(prelude);
  const remarks = text(child.stderr);
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(await remarks).not.toMatch(/error/i);
});

test('a file gets the output, and one that cannot be written is an error', () => {
  const path = join(scratchFolder(), 'out.txt');
  const runInto = (flags) => {
    const descriptor = openSync(path, flags);
    const stdio = ['ignore', descriptor, 'pipe'];
    const finished = spawnSync(process.execPath, [PINARD, '--version'], {
      stdio,
      encoding: 'utf8',
    });
    closeSync(descriptor);
    return finished;
  };
  expect(runInto('w').status).toBe(0);
  expect(readFileSync(path, 'utf8')).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(runInto('r')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('error: The output cannot be written'),
  });
});

test.skipIf(process.platform === 'win32')("`info` into a pipe loads none of Node's streams", () => {
  const folder = scratchFolder();
  const [table, spy] = ['t.csv', 'spy.cjs'].map((name) => join(folder, name));
  writeFileSync(table, 'time_s,A\n0,1\n0.004,2\n0.008,0\n');
  writeFileSync(
    spy,
    "process.on('exit', () => require('fs').writeSync(2, process.moduleLoadList.join('\\n')))",
  );
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ['--require', spy, PINARD, 'info', table],
    { encoding: 'utf8' },
  );
  expect(stdout).toContain('250');
  expect(stderr).toMatch(/^NativeModule fs$/m);
  expect(stderr).not.toMatch(/^NativeModule (net|child_process)$/m);
});
