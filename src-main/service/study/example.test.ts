import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, simulatedFile, testService } from '../library/testing/harness.ts';

test('the simulated study has six women in two groups, and is made once', async () => {
  const service = await testService(scratchFolder());
  const open = async () => {
    const { tag, jobs } = await service.ask('study.example');
    await service.ask('jobs.cancel', { jobIds: jobs.map(({ id }) => id) });
    return service.ask('study.results', { tags: [tag] });
  };
  const { recordings, simulated } = await open();
  expect([recordings.length, simulated]).toEqual([18, true]);
  expect(new Set(recordings.map(({ participant, group }) => participant + group)).size).toBe(6);
  expect(recordings.slice(-3)).toMatchObject(
    [170, 213, 246].map((gestationalAgeDays, index) => {
      return { group: 'Growth restricted', visit: index + 1, gestationalAgeDays };
    }),
  );
  expect((await open()).recordings).toHaveLength(18);

  // Away from its true beats, a CSV file cannot say that it was simulated, and stands for a real one.
  const real = join(scratchFolder(), 'real.csv');
  copyFileSync(await simulatedFile(join(scratchFolder(), 'made.csv')), real);
  await service.importFile(real);
  const mixed = (await service.ask('study.results')).recordings.map(({ leftOut }) => leftOut.kind);
  expect(mixed).toEqual(['no run', ...Array(18).fill('simulated')]);
});
