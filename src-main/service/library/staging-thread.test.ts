import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Random } from '../../engine/math/random.ts';
import { sourceInMemory } from '../../engine/recording.ts';
import { openRecording } from '../../formats/open.ts';
import { writeRecording } from '../../formats/write.ts';
import { bytesOf } from '../../store/chunks.ts';
import { describeLibrary } from '../../store/overview.ts';
import { readRecording } from '../../store/recordings.ts';
import { SampleWriter } from '../../store/sample-writer.ts';
import { scratchFolder, scratchLibrary, startJob } from '../../store/testing/scratch.ts';
import { importRecording } from './import-recording.ts';
import { withStagingThread } from './staging-thread.ts';

function noise(length, seed) {
  const random = new Random(seed);
  return Float32Array.from({ length }, () => 200 * random.uniform() - 70);
}

describe('an import of several batches', () => {
  test('gives back every bit of a long EDF, in little more room than the file took', async () => {
    const sampleCount = 2_200_001;
    const samples = [1, 2, 3, 4].map((seed) => noise(sampleCount, seed));
    samples[1].fill(NaN, 100, 50_000);
    const channels = samples.map((_, i) => ({
      ...{ name: `L${i}`, unit: 'uV', rateHz: 1000, sampleCount },
    }));
    const lists = { annotations: [], beatLists: [], gaps: [], warnings: [] };
    const info = { name: 'n', format: 'edf', durationS: sampleCount / 1000, channels, ...lists };
    const address = join(scratchFolder(), 'night.edf');
    await writeRecording(address, sourceInMemory(info, samples));

    const library = await scratchLibrary();
    const context = { db: library.db, jobId: await startJob(library), progress: () => {} };
    await importRecording(context, { kind: 'import', address });

    const all = [[0, 1, 2, 3], { fromS: 0, toS: info.durationS }];
    const inFile = await (await openRecording(address)).read(...all);
    const stored = await readRecording(library.db, 1).source.read(...all);
    expect(inFile[1][100]).toBeNaN();
    expect(stored.map((values, i) => Buffer.compare(bytesOf(values), bytesOf(inFile[i])))).toEqual([
      0, 0, 0, 0,
    ]);
    expect(describeLibrary(library.db).sizeBytes).toBeLessThan(1.35 * 2 * 4 * sampleCount);
  });

  test('is not published when the last batch to be staged has failed', async () => {
    const library = await scratchLibrary();
    const { db } = library;
    const jobId = await startJob(library);
    const gone = join(scratchFolder(), 'gone.sqlite');
    const writer = await withStagingThread(gone, async (stage) => {
      const copy = new SampleWriter(db, jobId, { stage });
      await copy.append([noise(2_200_000, 1)]);
      return copy;
    });
    await expect(writer.publish(() => 'claimed')).rejects.toThrow(/gone\.sqlite/);
    expect(db.value('SELECT count(*) FROM chunks')).toBe(0);
  });
});
