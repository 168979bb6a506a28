import { chromium, type Page } from 'playwright';
import { serve } from '../../e2e/browser/support/program.ts';
import { findChromium } from '../../scripts/find-chromium.mjs';

/** Serves a library, and measures something in its workstation, in a full-HD Chromium window. */
export async function inWorkstation<Result>(
  library: string,
  measure: (page: Page, url: string) => Promise<Result>,
): Promise<Result> {
  const server = await serve(library);
  try {
    const browser = await chromium.launch({
      executablePath: findChromium(),
      args: ['--disable-gpu', '--disable-quic'],
    });
    try {
      const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
      return await measure(page, server.url);
    } finally {
      await browser.close();
    }
  } finally {
    await server.stop();
  }
}
