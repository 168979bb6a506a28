import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright';
import { median, quantile } from '../../src-main/engine/math/statistics.ts';
import { execute, PINARD } from './programs.ts';
import { rounded, type Finding } from './row.ts';
import { inWorkstation } from './workstation.ts';

const NIGHT = [
  ...['--duration', '28800', '--rate', '500'],
  ...['--set', 'accelerations=20', '--set', 'decelerations=10', '--set', 'movements=20'],
];
const OPENINGS = 5;
const EDITED_BEATS = 20;

/** Between key presses, as when someone works through a bad stretch. */
const KEY_PAUSE_MS = 250;

const pinard = (...words: string[]): unknown => execute([process.execPath, PINARD, ...words]);

const drawn = (page: Page): Promise<void> =>
  page
    .locator('figure[aria-busy=false]', { has: page.getByRole('application', { name: /^Fetal/ }) })
    .waitFor();

/** From the change of address until the frame after the fetal ECG is drawn with its beats. */
async function openingMs(page: Page, url: string): Promise<number> {
  await page.goto(`${url}#/bin`);
  await page.getByText('The bin is empty').waitFor();
  return page.evaluate(async () => {
    const startMs = performance.now();
    location.hash = '#/run/1';
    await new Promise((resolve) => {
      new PerformanceObserver((list, observer) => {
        if (list.getEntriesByName('trace-redraw').length === 0) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(resolve));
      }).observe({ type: 'measure' });
    });
    return performance.now() - startMs;
  });
}

/** From each key press until the frame that shows the edit, and from the last until all is saved. */
async function editTimesMs(page: Page): Promise<{ shown: number[]; saved: number }> {
  await drawn(page);
  const shown = await page.evaluateHandle(() => {
    const timesMs: number[] = [];
    // This line is made from the same list of beats that the plot draws.
    const status = document.querySelector('[aria-label=Review] [role=status]')!;
    const timeEdit = async ({ key, timeStamp }: KeyboardEvent): Promise<void> => {
      if (key === '.' || key === 'Control') return;
      const before = status.textContent;
      do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      while (status.textContent === before);
      timesMs.push(performance.now() - timeStamp);
    };
    addEventListener('keydown', timeEdit, { capture: true });
    return timesMs;
  });
  for (let beat = 0; beat < EDITED_BEATS; beat++) {
    for (const key of ['.', ']', 'Delete', 'Control+z']) {
      await page.waitForTimeout(KEY_PAUSE_MS);
      await page.keyboard.press(key);
    }
  }
  const lastKeyMs = performance.now();
  await page.waitForFunction(() => !document.body.textContent.includes('Saving…'));
  const saved = performance.now() - lastKeyMs;
  await page.getByText('Measuring…').waitFor({ state: 'hidden', timeout: 300_000 });
  return { shown: await shown.jsonValue(), saved };
}

export async function* inLibrary(library: string): AsyncIterable<Finding> {
  const firstMs: number[] = [];
  while (firstMs.length < OPENINGS) firstMs.push(await inWorkstation(library, openingMs));
  const { edits, againMs } = await inWorkstation(library, async (page, url) => {
    await openingMs(page, url);
    const edits = await editTimesMs(page);
    const againMs: number[] = [];
    while (againMs.length < OPENINGS) againMs.push(await openingMs(page, url));
    return { edits, againMs };
  });
  yield {
    work: 'Opening that run, just after the workstation starts',
    time: `${rounded(median(firstMs))} ms (slowest ${rounded(Math.max(...firstMs))} ms)`,
    beside: `Again, with its corrections: ${rounded(median(againMs))} ms`,
    target: '≤ 1 s',
    met: Math.max(median(firstMs), median(againMs)) <= 1000,
  };
  const slowMs = quantile(edits.shown, 0.95);
  yield {
    work: `Showing a beat edit in it, over ${edits.shown.length} edits`,
    time: `95% within ${rounded(slowMs)} ms (median ${rounded(median(edits.shown))} ms)`,
    beside: `All saved ${rounded(edits.saved)} ms after the last`,
    target: '≤ 100 ms',
    met: slowMs <= 100 && edits.shown.length === 3 * EDITED_BEATS,
  };
}

export async function* night(folder: string): AsyncIterable<Finding> {
  const [file, library] = [join(folder, 'night.edf'), join(folder, 'library')];
  pinard('simulate', file, ...NIGHT);
  pinard('import', file, '--library', library);
  pinard('run', '1', '--library', library);
  const megabytes = (path: string): number => statSync(path).size / 1e6;
  const libraryMb = readdirSync(library).reduce(
    (sum, name) => sum + megabytes(join(library, name)),
    0,
  );
  const ratio = libraryMb / megabytes(file);
  yield {
    work: `The library of an 8-hour, 4-lead EDF at 500 Hz (${rounded(megabytes(file))} MB) with one run`,
    time: '',
    beside: `${rounded(libraryMb)} MB on disk, or ${rounded(ratio)}× the file`,
    target: '≤ 2.5×',
    met: ratio <= 2.5,
  };
  yield* inLibrary(library);
}
