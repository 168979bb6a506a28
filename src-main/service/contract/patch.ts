/**
 * What turns one JSON value into another. A run of eight hours has 70,000 beats, and an edit
 * changes one: its answer is a patch to what the caller already has.
 */

export type Patch =
  | { value: unknown }
  /** Of an object. A field whose patch is null is gone. */
  | { fields: Record<string, Patch | null> }
  /** Of a list of objects or lists. */
  | { length: number; entries: Record<number, Patch> }
  /** Of a list of plain values. */
  | { start: number; removed: number; items: Packed };

/** Typed arrays cross threads and the wire many times faster: booleans, or numbers with NaN for null. */
type Packed = unknown[] | Uint8Array | Float64Array;

type Fields = Record<string, unknown>;

const isObject = (value: unknown): value is Fields => typeof value === 'object' && value !== null;

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

const fieldsOf = (value: unknown): Fields =>
  isObject(value) && !Array.isArray(value) ? value : {};

function packed(items: unknown[]): Packed {
  if (items.every((item) => typeof item === 'boolean')) return new Uint8Array(items.map(Number));
  const numbers = new Float64Array(items.length);
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (item !== null && (typeof item !== 'number' || Number.isNaN(item))) return items;
    numbers[i] = item ?? NaN;
  }
  return numbers;
}

function unpacked(items: Packed): unknown[] {
  if (Array.isArray(items)) return items;
  // Quicker than Array.from, and than a loop that may also store null.
  const list = new Array<number>(items.length);
  for (let i = 0; i < items.length; i++) list[i] = items[i];
  if (items instanceof Uint8Array) return list.map(Boolean);
  return items.includes(NaN) ? list.map((item) => (Number.isNaN(item) ? null : item)) : list;
}

function splicePatch(before: unknown[], after: unknown[]): Patch {
  let [start, oldEnd, newEnd] = [0, before.length, after.length];
  while (start < oldEnd && start < newEnd && Object.is(before[start], after[start])) start++;
  while (start < oldEnd && start < newEnd && Object.is(before[oldEnd - 1], after[newEnd - 1])) {
    oldEnd--;
    newEnd--;
  }
  return { start, removed: oldEnd - start, items: packed(after.slice(start, newEnd)) };
}

function listPatch(before: unknown, after: unknown[]): Patch | undefined {
  const old = listOf(before);
  const sameLength = old === before && old.length === after.length;
  if (!after.some(isObject)) {
    const same = sameLength && after.every((item, i) => Object.is(item, old[i]));
    return same ? undefined : splicePatch(old, after);
  }
  const entries: Record<number, Patch> = {};
  after.forEach((item, i) => {
    const patch = patchBetween(old[i], item);
    if (patch) entries[i] = patch;
  });
  if (sameLength && Object.keys(entries).length === 0) return undefined;
  return { length: after.length, entries };
}

/** Undefined when they are the same. */
export function patchBetween(before: unknown, after: unknown): Patch | undefined {
  if (Object.is(before, after)) return undefined;
  if (!isObject(after)) return { value: after };
  if (Array.isArray(after)) return listPatch(before, after);
  const old = fieldsOf(before);
  const fields: Record<string, Patch | null> = {};
  for (const key of new Set([...Object.keys(old), ...Object.keys(after)])) {
    const patch = patchBetween(old[key], after[key]);
    if (patch) fields[key] = after[key] === undefined ? null : patch;
  }
  return old === before && Object.keys(fields).length === 0 ? undefined : { fields };
}

/** `before` stays as it is, and shares with the result every part that did not change. */
export function applyPatch(before: unknown, patch: Patch | undefined): unknown {
  if (!patch) return before;
  if ('items' in patch) {
    const old = listOf(before);
    const { start, removed, items } = patch;
    if (removed === old.length) return unpacked(items);
    return old.slice(0, start).concat(unpacked(items), old.slice(start + removed));
  }
  if ('entries' in patch) {
    return Array.from(patch, (_, i) => applyPatch(listOf(before)[i], patch.entries[i]));
  }
  if (!('fields' in patch)) return patch.value;
  const after = { ...fieldsOf(before) };
  for (const [key, change] of Object.entries(patch.fields)) {
    if (change) after[key] = applyPatch(after[key], change);
    else delete after[key];
  }
  return after;
}
