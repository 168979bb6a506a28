import fc from 'fast-check';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { mapLimited } from './limit.ts';

test('work starts in order, fills the limit without passing it, and outlives failures', async () => {
  const items = fc.array(fc.record({ turns: fc.integer({ min: 1, max: 5 }), fails: fc.boolean() }));
  const property = fc.asyncProperty(items, fc.integer({ min: 1, max: 6 }), async (all, limit) => {
    const started = [];
    let [underWay, most] = [0, 0];
    const results = mapLimited(all, limit, async (item) => {
      started.push(item);
      most = Math.max(most, ++underWay);
      for (let turn = 0; turn < item.turns; turn++) await nextTurn();
      underWay--;
      if (item.fails) throw new Error('failed');
      return item.turns;
    });
    const outcomes = await Promise.allSettled(results);
    expect(outcomes.map(({ value }) => value)).toEqual(
      all.map(({ turns, fails }) => (fails ? undefined : turns)),
    );
    expect(started).toEqual(all);
    expect(most).toBe(Math.min(limit, all.length));
  });
  await fc.assert(property, { numRuns: 50 });
});
