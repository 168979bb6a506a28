import { untrack } from 'svelte';
import type { FetchTraces, Span, TraceWindow } from './types.ts';

export interface TraceRequest {
  fetch: FetchTraces;
  span: Span;
  widthPx: number;
}

export interface TraceAnswer extends TraceRequest {
  windows: (TraceWindow | null)[];
  /** On the clock of `performance.now()`. */
  askedAtMs: number;
}

/** How long a plot waits for a window's traces before it moves there with the ones it has. */
const PATIENCE_MS = 100;

/**
 * Keeps the traces of a window fetched. One request is under way at a time and only the latest
 * waits behind it, so a fast drag never builds a backlog. Create it while a component initialises.
 */
export class TraceFeed {
  answer = $state.raw<TraceAnswer>();
  error = $state.raw<unknown>();
  /** Also before the first request, which has to wait for the plot's width. */
  busy = $state(true);
  #working = false;
  /** True while the answers keep up. */
  #prompt = $state(false);
  readonly #request: () => TraceRequest;
  #wanted: (TraceRequest & { askedAtMs: number }) | undefined;

  constructor(request: () => TraceRequest) {
    this.#request = request;
    $effect(() => {
      const next = request();
      if (next.widthPx <= 0) return;
      this.#wanted = { ...next, askedAtMs: performance.now() };
      untrack(this.retry);
      return () => (this.#wanted = undefined);
    });
  }

  /** The window to draw. Moving only when its traces come saves a drawing, and its bare edges. */
  get span(): Span {
    return this.#prompt && this.answer ? this.answer.span : this.#request().span;
  }

  retry = (): void => {
    if (!this.#working) void this.#work();
  };

  async #work(): Promise<void> {
    this.busy = this.#working = true;
    for (let asked; this.#wanted && asked !== this.#wanted;) {
      asked = this.#wanted;
      const impatience = setTimeout(() => (this.#prompt = false), PATIENCE_MS);
      try {
        const windows = await asked.fetch(asked.span, asked.widthPx);
        // An earlier window of the same traces is still true; one of other traces is not.
        if (asked.fetch !== this.#wanted?.fetch) continue;
        this.answer = { ...asked, windows };
        this.error = undefined;
        this.#prompt ||= asked === this.#wanted;
      } catch (error) {
        if (asked !== this.#wanted) continue;
        this.answer = undefined;
        this.error = error;
      } finally {
        clearTimeout(impatience);
      }
    }
    this.busy = this.#working = false;
  }
}
