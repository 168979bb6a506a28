/** How a series looks. On screen uPlot draws its line; in a file `drawLine` does. */
import { tracePoints } from './draw-lines.ts';
import { diamond, type Ink, type Painter } from './painter.ts';
import type { Frame } from './scene.ts';
import { firstFrom, nearestIndex } from './time-window.ts';
import type { LegendEntry, PlotColour, Series, Values } from './types.ts';

/** A line with no more points than this shows each of them. */
const FEW_POINTS = 30;
const MARKS = { line: 'line', dashed: 'dashed', points: 'point' } as const;

export const showsPoints = ({ x, style = 'line' }: Series): boolean =>
  style === 'points' || (style === 'line' && x.length <= FEW_POINTS);

/** Value `i` lies at `startS + i / rateHz`. */
export function sampledSeries(
  label: string,
  colour: PlotColour,
  { startS, rateHz }: { startS: number; rateHz: number },
  y: Values,
): Series {
  const x = new Float64Array(y.length);
  for (let index = 0; index < x.length; index++) x[index] = startS + index / rateHz;
  return { label, colour, x, y };
}

/** The value of the nearest point, or NaN in a gap and more than a step beyond either end. */
export function valueNear({ x, y }: Series, at: number): number {
  const last = x.length - 1;
  const step = last > 0 ? (x[last] - x[0]) / last : Infinity;
  const inside = at >= x[0] - step && at <= x[last] + step;
  return (inside ? y[nearestIndex(x, at)] : null) ?? NaN;
}

export function legendOf(series: readonly Series[]): LegendEntry[] {
  return series
    .filter(({ label }) => label)
    .map(({ label, colour, style = 'line', mark = MARKS[style] }) => ({ label, colour, mark }));
}

/** The first index in sight and the end, with one point beyond each side. */
export function inSight({ x, style }: Series, frame: Frame): [start: number, end: number] {
  if (style === 'points') return [0, x.length];
  const [start, end] = [0, frame.width].map((px) => firstFrom(x, frame.xAt(frame.left + px)));
  return [Math.max(0, start - 1), Math.min(x.length, end + 1)];
}

export function lineInk(series: Series, frame: Frame): Ink {
  const [start, end] = inSight(series, frame);
  const dash = series.style === 'dashed' ? [5, 4] : undefined;
  return { stroke: series.colour, dash, width: !dash && end - start > frame.width ? 1 : 1.5 };
}

export function drawLine(painter: Painter, frame: Frame, series: Series): void {
  const xOf = (index: number): number => frame.x(series.x[index]);
  const yOf = (index: number): number => frame.y(series.y[index] ?? NaN);
  if (series.style === 'points') return;
  painter.path(lineInk(series, frame), (pen) =>
    tracePoints(pen, inSight(series, frame), xOf, yOf, frame.look.columnPx),
  );
}

/** Every point of a scatter or a short line, and of a long line those between two gaps. */
export function drawPoints(painter: Painter, frame: Frame, series: Series): void {
  const { colour, x, y, style } = series;
  const all = showsPoints(series);
  const radius = frame.look.remPx * (!all ? 0.06 : x.length > 150 ? 0.13 : 0.18);
  const ink = { fill: colour, opacity: style === 'points' ? 0.6 : 1 };
  const missing = (index: number): boolean => Number.isNaN(y[index] ?? NaN);
  const [start, end] = inSight(series, frame);
  for (let index = start; index < end; index++) {
    if (missing(index) || !(all || (missing(index - 1) && missing(index + 1)))) continue;
    const [atX, atY] = [frame.x(x[index]), frame.y(y[index]!)];
    if (!Number.isFinite(atX + atY)) continue;
    if (series.mark) diamond(painter, { fill: colour }, atX, atY, 1.6 * radius);
    else painter.circle(ink, atX, atY, radius);
  }
}
