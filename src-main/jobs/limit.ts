/** Starts the work on each item in order, with at most `limit` under way. */
export function mapLimited<Item, Result>(
  items: readonly Item[],
  limit: number,
  work: (item: Item) => Promise<Result>,
): Promise<Result>[] {
  const starts: (() => void)[] = [];
  let next = 0;
  const startNext = (): void => starts[next++]?.();
  const results = items.map((item) =>
    new Promise<void>((start) => starts.push(start)).then(() => work(item)).finally(startNext),
  );
  while (next < limit) startNext();
  return results;
}
