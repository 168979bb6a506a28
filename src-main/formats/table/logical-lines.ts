import type { Row } from './cells.ts';

/** One odd line sends this many the slow way. */
const PLAIN_LINES = 64;

const LONGEST_CELL_LINES = 8;

export type Line = Omit<Row, 'cells'>;

/**
 * Joins the lines of a quoted cell that has line breaks in it. Outside such a cell, `readWhole` is
 * offered many lines at a time, and what it makes of them takes their place.
 */
export function* logicalLines<Whole = never>(
  blocks: Iterable<string[]>,
  readWhole?: (lines: string[], firstNumber: number) => Whole | undefined,
): Generator<Line | Whole> {
  let number = 0;
  let held: Line[] = [];
  for (const block of blocks) {
    for (let first = 0; first < block.length; first += PLAIN_LINES) {
      const lines = block.slice(first, first + PLAIN_LINES);
      const whole = held.length === 0 && readWhole?.(lines, number + 1);
      if (whole) {
        number += lines.length;
        yield whole;
        continue;
      }
      for (const text of lines) {
        const line = { number: ++number, text };
        const oddQuotes = text.includes('"') && text.split('"').length % 2 === 0;
        if (held.length === 0 && !(oddQuotes && /(^|[,;\t|] *)"/.test(text))) {
          yield line;
          continue;
        }
        held.push(line);
        if (held.length > 1 && oddQuotes) {
          yield { number: held[0].number, text: held.map((part) => part.text).join(' ') };
          held = [];
        } else if (held.length > LONGEST_CELL_LINES) {
          yield* held;
          held = [];
        }
      }
    }
  }
  yield* held;
}
