import { setImmediate as nextTurn } from 'node:timers/promises';
import { afterAll, expect, test } from 'vitest';
import { workerFile, WorkerPool } from './worker-pool.ts';

const pool = new WorkerPool(workerFile(import.meta.url, 'testing/trial'), {
  threads: 1,
  maxHeapMb: 64,
});
afterAll(() => pool.close());

function cancelOnceStarted(name, input) {
  const controller = new AbortController();
  return pool.run(name, input, { signal: controller.signal, onProgress: () => controller.abort() });
}

test('runs a task in another thread and reports each stage', async () => {
  const reports = [];
  const onProgress = (...report) => reports.push(report);
  const result = await pool.run('sum', Float32Array.of(1, 2, 3), { onProgress });
  expect(result.total).toBe(6);
  expect(result.threadId).toBeGreaterThan(0);
  expect(reports).toEqual([
    [0.25, 'reading'],
    [0.75, 'adding'],
  ]);
});

test("a user's error keeps its code, and a bug its stack", async () => {
  await expect(pool.run('refuse')).rejects.toMatchObject({
    code: 'bad-signal',
    message: 'It is flat. Pick another.',
  });
  await expect(pool.run('bug')).rejects.toMatchObject({
    code: 'internal',
    cause: expect.stringContaining('trial.worker.ts'),
  });
});

test('a cancelled task cleans up after itself', async () => {
  const cleanedUp = new Int32Array(new SharedArrayBuffer(4));
  await expect(cancelOnceStarted('untilCancelled', cleanedUp)).rejects.toMatchObject({
    code: 'cancelled',
  });
  expect(cleanedUp[0]).toBe(1);
});

test.each([
  ['ignores a cancel', () => cancelOnceStarted('deaf'), 'was cancelled'],
  ['exits', () => pool.run('exit'), 'stopped unexpectedly'],
  ['runs out of memory', () => pool.run('hoard'), 'ran out of memory'],
])('the pool goes on after a task that %s', async (_what, start, message) => {
  await expect(start()).rejects.toThrow(message);
  expect((await pool.run('sum', [4, 5])).total).toBe(9);
});

test('a waiting task is dropped at once, and those behind it still run', async () => {
  const [first, second] = [new AbortController(), new AbortController()];
  const running = pool.run('untilCancelled', new Int32Array(1), { signal: first.signal });
  const dropped = pool.run('exit', null, { signal: second.signal });
  const last = pool.run('sum', [1, 1]);
  second.abort();
  await expect(dropped).rejects.toThrow('was cancelled');
  first.abort();
  await expect(running).rejects.toThrow('was cancelled');
  expect((await last).total).toBe(2);
});

test('a progress listener that throws stops the task', async () => {
  const onProgress = () => {
    throw new RangeError('enough');
  };
  await expect(pool.run('untilCancelled', new Int32Array(1), { onProgress })).rejects.toThrow(
    'enough',
  );
});

test('a worker that cannot start fails each task instead of hanging', async () => {
  const broken = new WorkerPool(workerFile(import.meta.url, 'absent'), { threads: 1 });
  const outcomes = await Promise.allSettled([broken.run('sum', []), broken.run('sum', [])]);
  expect(outcomes.map(({ reason }) => reason.code)).toEqual(['worker-failed', 'worker-failed']);
});

test('a thread started ahead takes the first task, and one that failed to start is replaced', async () => {
  const early = new WorkerPool(workerFile(import.meta.url, 'testing/trial'), { threads: 2 });
  const started = [];
  const record = (worker) => started.push(worker);
  process.on('worker', record);
  early.warmUp();
  early.warmUp();
  await nextTurn();
  expect(started).toHaveLength(1);
  expect((await early.run('sum', [1])).threadId).toBe(started[0].threadId);
  await early.close();

  const broken = new WorkerPool(workerFile(import.meta.url, 'absent'), { threads: 1 });
  broken.warmUp();
  await nextTurn();
  await new Promise((resolve) => started[1].once('exit', resolve));
  await expect(broken.run('sum', [])).rejects.toMatchObject({ code: 'worker-failed' });
  process.off('worker', record);
});
