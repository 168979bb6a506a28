import { expect } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasSharedData } from '../browser/support/fixtures.ts';
import { pinard } from '../browser/support/program.ts';
import { exportDaisy, separateDaisy } from '../browser/support/researchers-path.ts';
import { button, fact, group, importRecordings, rows, runAuto } from '../browser/support/steps.ts';
import { networkEvents, test } from './support.ts';

test('a researcher separates DaISy, restarts, and exports the saved run', async ({ desktop }) => {
  test.skip(!hasSharedData, 'The public recordings are absent.');
  await separateDaisy(await desktop.start(), desktop.dialogs);
  await desktop.app.close();
  await exportDaisy(await desktop.start(), desktop.dialogs);
});

test('import, run, compare, export and PDF report, with no network request', async ({ desktop }, {
  outputDir,
}) => {
  const [file, pdf, netLog] = ['visit.hea', 'report.pdf', 'net.json'].map((name) =>
    join(desktop.folder, name),
  );
  const { fetalBeats } = JSON.parse(await pinard('simulate', file, '--duration', '30', '--json'));
  const page = await desktop.start(`--log-net-log=${netLog}`);

  await importRecordings(page, [file], desktop.dialogs);
  await runAuto(page);
  await expect(group(page, 'Fetus')).toContainText(`${fetalBeats.length} beats`);
  await expect(fact(page, 'F1').first()).toHaveText('1.000');
  await page.screenshot({ path: join(outputDir, 'run.png') });

  await test.step('the report', async () => {
    await desktop.answer('showSaveDialog', { canceled: false, filePath: pdf });
    await desktop.clickMenu('export');
    await page.getByRole('radio', { name: /^PDF/ }).check();
    await button(page.getByRole('dialog'), 'Export…').click();
    await expect(page.getByRole('dialog')).toBeHidden();
    expect(readFileSync(pdf, 'latin1')).toMatch(/^%PDF/);
    if (process.platform !== 'linux') return;
    const text = execFileSync('pdftotext', ['-layout', pdf, '-'], { encoding: 'utf8' });
    expect(text).toContain('For research use only');
    expect(text).toMatch(new RegExp(`Fetal beats +${fetalBeats.length}`));
    execFileSync('pdftoppm', ['-png', '-r', '60', pdf, join(outputDir, 'report')]);
  });

  await test.step('a run made on the command line meanwhile is compared and exported', async () => {
    await pinard('run', '1', '--method', 'template-subtraction', '--library', desktop.library);
    await desktop.clickMenu('show-sessions');
    await rows(page, 'Sessions').locator('b', { hasText: 'visit' }).click();
    await expect(rows(page, 'Saved runs')).toHaveCount(2);
    for (const box of await rows(page, 'Saved runs').getByRole('checkbox').all()) await box.check();
    await button(page, 'Compare').click();
    await expect(rows(page, 'Scores').filter({ hasText: 'Automatic' })).toContainText('1.000');
    await expect(rows(page, 'Scores')).toHaveCount(2);
    await page.screenshot({ path: join(outputDir, 'compare.png') });

    await page.goBack();
    await desktop.clickMenu('export');
    await page.getByRole('radio', { name: /^EDF/ }).check();
    const files = await desktop.dialogs.save(button(page.getByRole('dialog'), 'Export…'));
    expect(Object.keys(files).filter((name) => /fetal.*\.edf$/.test(name))).toHaveLength(2);
  });

  await desktop.app.close();
  expect(networkEvents(netLog)).toEqual([]);
});

test('a study goes from its spreadsheet through review to the table, and a backup is restored', async ({
  desktop,
}) => {
  const [file, sheet, backup] = ['v1.edf', 'lab.csv', 'backup.sqlite'].map((name) =>
    join(desktop.folder, name),
  );
  await pinard('simulate', file, '--duration', '20', '--rate', '250');
  await pinard('import', file, '--library', desktop.library);
  await pinard('backup', backup, '--library', desktop.library);
  writeFileSync(sheet, 'File;ID;Group;GA\nV1;007;Control;28+3\n');
  const page = await desktop.start();

  await desktop.clickMenu('show-study');
  await desktop.dialogs.open(button(page, 'Spreadsheet…'), [sheet]);
  await button(page, 'Apply 1 row').click();
  await button(page, 'Run auto on it').click();
  await page.getByLabel('Measure').selectOption('fetal_median_bpm');
  await expect(rows(page, 'Groups')).toHaveText([/Control.*28\+3/], { timeout: 60_000 });

  await desktop.clickMenu('show-review');
  await button(page, 'Start the review').click();
  await button(page, 'Heart rate').click();
  await button(page, 'Mark as reviewed').click();
  await expect(page.getByText('1 of 1 run reviewed')).toBeVisible();

  await desktop.clickMenu('show-study');
  await button(page, 'Table options…').click();
  await expect(page.getByLabel('Methods paragraph')).toHaveValue(/1 had been marked as reviewed/);
  await page.getByLabel('Format').selectOption('csv');
  const files = await desktop.dialogs.save(button(page.getByRole('dialog'), 'Export table'));
  expect(files['study.csv']).toMatch(/^007,1,Control,199,/m);

  await desktop.answer('showOpenDialog', { canceled: false, filePaths: [backup] });
  await desktop.clickMenu('restore');
  await button(page, 'Restore').click();
  await expect(page.getByText('Restored the backup.')).toBeVisible();
  await desktop.clickMenu('show-sessions');
  await expect(rows(page, 'Sessions').locator('b')).toHaveText(['v1']);
});
