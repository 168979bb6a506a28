// Most tables hold nothing but plain numbers. The JSON parser reads those sooner than going cell by
// cell, and refuses whatever else it meets.

/** Any run of spaces and tabs. */
export const SPACES = ' ';

/** The lines' numbers, if each has `width` finite ones with decimal points and nothing else. */
export function plainRows(
  lines: readonly string[],
  delimiter: string,
  width: number,
): number[][] | undefined {
  const stray = new RegExp(String.raw`[^-+.\deE \t${delimiter}]`);
  if (stray.test(lines.join(''))) return undefined;
  const between = delimiter === SPACES ? /\b[ \t]+(?=[-\d])/g : delimiter;
  try {
    const rows: number[][] = JSON.parse(`[[${lines.join('],[').replaceAll(between, ',')}]]`);
    const fits = (row: number[]): boolean =>
      row.length === width && !row.includes(Infinity) && !row.includes(-Infinity);
    return rows.every(fits) ? rows : undefined;
  } catch {
    return undefined;
  }
}
