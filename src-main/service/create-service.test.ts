import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LIBRARY_FILE } from '../store/migrations.ts';
import { createOrRestore } from './create-service.ts';
import { pathsAsHandles } from './file-access.ts';
import { scratchFolder, testService } from './library/testing/harness.ts';

test('a library too damaged to open is replaced by the first sound backup, and kept', async () => {
  const folder = scratchFolder();
  const [libraryDir, backup, notes] = ['library', 'backup.sqlite', 'notes.txt'].map((name) =>
    join(folder, name),
  );
  const first = await testService(libraryDir);
  await first.ask('sessions.create', { fields: { participantCode: '007' } });
  await first.results(first.ask('library.backup', { folder, name: 'backup.sqlite' }));
  await first.close();
  const ruin = 'No longer a database. '.repeat(100);
  for (const path of [join(libraryDir, LIBRARY_FILE), notes]) writeFileSync(path, ruin);

  const reasons = [];
  const open = (...answers) =>
    createOrRestore({ libraryDir, files: pathsAsHandles }, async ({ reason }) => {
      reasons.push(reason);
      return answers.shift();
    });
  await expect(open()).rejects.toMatchObject({ code: 'cancelled' });
  const service = await open(notes, backup);
  const { sessions } = await service.ask('sessions.list', {});
  await service.close();
  await (await open()).close();

  expect(sessions).toMatchObject([{ participantCode: '007' }]);
  expect(reasons).toEqual(
    [/library .* is damaged/, /library .* is damaged/, /^notes.txt is damaged/].map((pattern) =>
      expect.stringMatching(pattern),
    ),
  );
  const kept = readdirSync(libraryDir).filter((name) => /^replaced-.*sqlite$/.test(name));
  expect(kept.map((name) => readFileSync(join(libraryDir, name), 'utf8'))).toEqual([ruin]);
});
