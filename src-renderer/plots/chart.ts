import uPlot from 'uplot';
import { paintCanvas } from './canvas-painter.ts';
import { fontOf, shortened, textWidth, type Look } from './look.ts';
import type { Box, Painter } from './painter.ts';
import type { Range } from './types.ts';

export interface Axis {
  range: Range;
  /** With its unit. */
  title?: string;
  log?: boolean;
  /** The distances allowed between ticks, ascending. */
  steps?: number[];
  /** The least room between ticks. */
  spaceRem?: number;
  /** Without it the axis has no ticks. */
  format?: (value: number, step: number) => string;
  grid?: boolean;
}

/** The plotting area in CSS pixels, and the scales onto it. */
export interface Frame extends Box {
  look: Look;
  /** True in a saved figure, which has no HTML beside the drawing. */
  saving: boolean;
  x(value: number): number;
  y(value: number): number;
  xAt(px: number): number;
}

export type Draw = (painter: Painter, frame: Frame) => void;

export interface Scene {
  x: Axis;
  y: Axis;
  /** The room left of the plotting area. Plots of one recording share it, so their times align. */
  gutterRem: number;
  /** Puts the x title in the gutter, which saves a line, and leaves room for scale bars. */
  overTime?: boolean;
  draw: Draw;
}

export interface Tick {
  value: number;
  label: string;
}

export const SCALE_BAR_REM = 2.75;
const TICK_ROW_REM = 1.5;
const TITLE_ROW_REM = 1.2;
export const TICK_GAP_PX = 6;
const DECIMAL_STEPS = Array.from({ length: 30 }, (_, index) => index - 15).flatMap((power) =>
  [1, 2, 5].map((step) => Number(`${step}e${power}`)),
);

/** uPlot lays out the scales, ticks and grid; a scene draws on top through a `Painter`. */
export class Chart {
  readonly ticks: Record<'x' | 'y', Tick[]> = { x: [], y: [] };
  readonly look: Look;
  readonly plot: uPlot;
  scene: Scene;

  constructor(host: HTMLElement, look: Look, scene: Scene, plugins: uPlot.Plugin[]) {
    this.look = look;
    this.scene = scene;
    const marginRem = scene.overTime ? SCALE_BAR_REM : 1;
    const scale = (key: 'x' | 'y'): uPlot.Scale => ({
      time: false,
      distr: scene[key].log ? 3 : 1,
      range: () => [...this.scene[key].range],
    });
    const options: uPlot.Options = {
      width: host.clientWidth,
      height: host.clientHeight,
      padding: [Math.round(look.remPx / 2), Math.round(marginRem * look.remPx), 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: scale('x'), y: scale('y') },
      series: [{}, {}],
      axes: [this.#axis('x'), this.#axis('y')],
      plugins,
      hooks: {
        draw: [
          ({ ctx }) =>
            paintCanvas(ctx, look, uPlot.pxRatio, (painter) => this.paint(painter, this.frame())),
        ],
      },
    };
    this.plot = new uPlot(options, [[], []], host);
  }

  show(scene: Scene, width: number, height: number): void {
    this.scene = scene;
    const { plot } = this;
    plot.batch(() => {
      if (plot.width !== width || plot.height !== height) plot.setSize({ width, height });
      for (const key of ['x', 'y'] as const) {
        plot.setScale(key, { min: scene[key].range[0], max: scene[key].range[1] });
      }
      plot.redraw(false, true);
    });
  }

  frame(saving = false): Frame {
    const { plot, look } = this;
    const [left, top, width, height] = (['left', 'top', 'width', 'height'] as const).map(
      (edge) => plot.bbox[edge] / uPlot.pxRatio,
    );
    return {
      ...{ left, top, width, height, look, saving },
      x: (value) => left + plot.valToPos(value, 'x'),
      y: (value) => top + plot.valToPos(value, 'y'),
      xAt: (px) => plot.posToVal(px - left, 'x'),
    };
  }

  /** Everything but the ticks and the grid. */
  paint(painter: Painter, frame: Frame): void {
    const { x, y, overTime, draw } = this.scene;
    const { remPx } = this.look;
    const bottom = frame.top + frame.height;
    if (x.title && overTime) {
      painter.text(x.title, remPx * 0.875, bottom + TICK_GAP_PX + this.look.fontPx / 2);
    } else if (x.title) {
      const middle = bottom + (TICK_ROW_REM + TITLE_ROW_REM / 3) * remPx;
      painter.text(x.title, frame.left + frame.width / 2, middle, { align: 'center' });
    }
    if (y.title) {
      const middle = frame.top + frame.height / 2;
      painter.text(y.title, remPx * (overTime ? 1.25 : 0.9), middle, {
        align: 'center',
        turned: true,
      });
    }
    draw(painter, frame);
  }

  #axis(key: 'x' | 'y'): uPlot.Axis {
    const { look } = this;
    const spec = (): Axis => this.scene[key];
    const sizeRem = (): number => {
      if (key === 'y') return this.scene.gutterRem;
      return TICK_ROW_REM + (spec().title && !this.scene.overTime ? TITLE_ROW_REM : 0);
    };
    return {
      font: fontOf(look),
      stroke: look.colour('muted'),
      gap: TICK_GAP_PX,
      ticks: { show: false },
      size: () => Math.round(sizeRem() * look.remPx),
      space: () => (spec().spaceRem ?? (key === 'x' ? 4 : 2)) * look.remPx,
      ...(spec().log
        ? { splits: () => this.#decades(key), filter: (_plot, splits) => splits }
        : { incrs: () => spec().steps ?? DECIMAL_STEPS }),
      grid: {
        stroke: look.colour('grid'),
        width: 1,
        filter: (_plot, splits) => splits.map((value) => (spec().grid === false ? null : value)),
      },
      values: (plot, splits, _index, _space, step) => {
        const { format } = spec();
        const roomPx = key === 'y' ? this.scene.gutterRem * look.remPx - 2 * TICK_GAP_PX : Infinity;
        this.ticks[key] = splits.map((value) => {
          const label = shortened(look, format?.(value, step) ?? '', roomPx);
          return { value, label: key === 'x' && this.#meetsTitle(plot, value, label) ? '' : label };
        });
        return this.ticks[key].map(({ label }) => label);
      },
    };
  }

  /** Whether a tick's label would run into the x title, where that stands in the gutter. */
  #meetsTitle(plot: uPlot, value: number, label: string): boolean {
    const { look, scene } = this;
    if (!scene.overTime || !scene.x.title) return false;
    const [from, to] = scene.x.range;
    const gutterPx = scene.gutterRem * look.remPx;
    const widthPx = plot.width - gutterPx - SCALE_BAR_REM * look.remPx;
    const startPx =
      gutterPx + (widthPx * (value - from)) / (to - from) - textWidth(look, label) / 2;
    return startPx < look.remPx * 0.875 + textWidth(look, scene.x.title) + TICK_GAP_PX / 2;
  }

  /** At most about six powers of ten; with only one or two in range, their 2 and 5 as well. */
  #decades(key: 'x' | 'y'): number[] {
    const [low, high] = this.scene[key].range;
    const first = Math.floor(Math.log10(low));
    const count = Math.ceil(Math.log10(high)) - first;
    const stride = Math.ceil(count / 6);
    return Array.from({ length: count + 1 }, (_, index) => first + index)
      .filter((power) => power % stride === 0)
      .flatMap((power) => (count > 2 ? [1] : [1, 2, 5]).map((step) => Number(`${step}e${power}`)))
      .filter((value) => value >= low && value <= high);
  }
}
