import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import Papa from 'papaparse';
import { simulatedSource } from '../../src-main/engine/simulation/simulate.ts';
import { writeRecording } from '../../src-main/formats/write.ts';
import { expectAccessible } from './support/accessibility.ts';
import { expect, test } from './support/fixtures.ts';
import {
  BROWSER_DIALOGS,
  button,
  chooseFromMenu,
  group,
  plot,
  rows,
  type Table,
} from './support/steps.ts';

const WOMEN = [1, 2, 3, 4, 5, 6];
const WEEKS = [24, 30, 36];

/** The rate falls by 1 bpm a week in the first three women, and by 2 in the others. */
const rateOf = (woman: number, weeks: number): number =>
  160 + woman - (woman <= 3 ? 1 : 2) * (weeks - 24);

/** Every woman's files have the same names, and only her first row has an age. */
async function writeStudy(folder: string): Promise<{ visits: string; sheet: string }> {
  const [visits, sheet] = [join(folder, 'visits'), join(folder, 'lab.csv')];
  const lines = ['Our study', '', 'ID;Group;File;Date;GA;BMI'];
  for (const woman of WOMEN) {
    await mkdir(join(visits, `00${woman}`), { recursive: true });
    for (const [visit, weeks] of WEEKS.entries()) {
      const options = { seed: 10 * woman + visit, fetalBpm: rateOf(woman, weeks) };
      const source = simulatedSource({
        ...options,
        variabilityBpm: 0.5,
        durationS: 15,
        rateHz: 250,
      });
      await writeRecording(join(visits, `00${woman}`, `visit${visit + 1}.edf`), source);
      const date = ['15.01.2024', '26.02.2024', '08.04.2024'][visit];
      const cells = [`00${woman}`, woman <= 3 ? 'Control' : 'Diabetes', `Visit${visit + 1}`, date];
      lines.push([...cells, visit === 0 ? '24w0d' : '', `2${woman},5`].join(';'));
    }
  }
  await writeFile(sheet, [...lines, '007;Control;lost;;28+3;'].join('\r\n'));
  return { visits, sheet };
}

test('six women with three visits each go from a folder and a spreadsheet to the plot and the table', async ({
  page,
  workstation,
}) => {
  const { visits, sheet } = await writeStudy(workstation.folder);
  const dialog = page.getByRole('dialog');
  await workstation.open();
  await BROWSER_DIALOGS.open(button(page, 'Import a folder…'), [visits]);
  await button(page, 'Import 18 recordings').click({ timeout: 60_000 });
  await expect(dialog).toBeHidden({ timeout: 60_000 });
  await page.getByRole('navigation', { name: 'Main' }).getByText('Study').click();

  await test.step('the spreadsheet is shown before it is applied', async () => {
    await BROWSER_DIALOGS.open(button(page, 'Spreadsheet…'), [sheet]);
    await expect(dialog.getByLabel('GA', { exact: true })).toHaveValue('gestation');
    await expect(dialog.getByText('Row 22 names "lost", which matches no file')).toBeVisible();
    await expect(page.getByText('3 participants, 18 recordings')).toBeVisible();
    await expectAccessible(page);
    await button(dialog, 'Apply 18 rows').click();
    await expect(page.getByText('6 participants, 18 recordings')).toBeVisible();
  });

  await button(page, 'Run auto on them').click();
  await page.getByLabel('Measure').selectOption('fetal_median_bpm');
  await expect(page.getByText('None left out')).toBeVisible({ timeout: 180_000 });
  const figures = async (row: number): Promise<number[]> => {
    const cells = await rows(page, 'Groups').nth(row).getByRole('gridcell').allInnerTexts();
    return [1, 2, 4, 6].map((column) => Number(cells[column].replace('−', '-')));
  };

  await test.step('the summaries find what was put in, counting women', async () => {
    const near = (value: number, within: number): unknown =>
      expect.closeTo(value, -Math.log10(2 * within));
    expect(await figures(0)).toEqual([3, 9, near(156, 1), near(-1, 0.1)]);
    expect(await figures(1)).toEqual([3, 9, near(153, 1), near(-2, 0.1)]);
    await expectAccessible(page);
  });

  await test.step('the plot saves, and a point opens its run', async () => {
    const panel = page.getByRole('region', { name: 'By gestational age' });
    await button(panel, /^Save/).click();
    const saved = await BROWSER_DIALOGS.save(page.getByRole('menuitem', { name: /SVG/ }));
    expect(Object.values(saved)[0]).toMatch(/Diabetes \(n = 3\)/);
    await plot(page, /by gestational age/).focus();
    for (const key of ['ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
    await expect(page.getByText('001, visit 2 at 30+0')).toBeVisible();
    await page.keyboard.press('Enter');
    await expect(page.getByRole('navigation', { name: 'Breadcrumbs' })).toContainText(
      /001.*visit2/s,
    );
    await page.goBack();
  });

  await test.step('a recording is left out, and a woman changes group', async () => {
    await button(group(page, 'Part'), 'Recordings').click();
    await rows(page, 'Recordings of the study').last().getByRole('checkbox').click();
    await button(page, 'Leave out…').click();
    await dialog.getByLabel('Reason').fill('Lead came off');
    await button(dialog, 'Leave out').click();
    await expect(button(page, '1 of 18 left out: by hand (1)')).toBeVisible();
    await button(group(page, 'Part'), 'Participants').click();
    await rows(page, 'Participants').first().click();
    await dialog.getByLabel('Group').fill('Diabetes');
    await button(dialog, 'Save').click();
    await button(group(page, 'Part'), 'Plots').click();
    await expect.poll(async () => (await figures(1)).slice(0, 2)).toEqual([4, 11]);
  });

  await test.step('the table is the same as that of the command line', async () => {
    await button(page, 'Table options…').click();
    await expect(dialog.getByLabel('Methods paragraph')).toHaveValue(/18 recordings of 6 part/);
    await dialog.getByLabel('Format').selectOption('csv');
    await button(dialog, 'Close').click();
    const files = await BROWSER_DIALOGS.save(button(page, 'Export table'));
    const out = join(workstation.folder, 'study.csv');
    await workstation.cli('table', '--out', out);
    expect(files['study.csv']).toBe(await readFile(out, 'utf8'));
    const options = { header: true, skipEmptyLines: true };
    const table = Papa.parse<Table[number]>(files['study.csv'], options).data;
    expect(table.map((row) => [row.participant, row.visit, row.gestation_days, row.BMI])).toEqual(
      WOMEN.flatMap((woman) =>
        WEEKS.map((weeks, visit) => [`00${woman}`, `${visit + 1}`, `${7 * weeks}`, `2${woman}.5`]),
      ),
    );
    for (const row of table) {
      const truth = rateOf(Number(row.participant), Number(row.gestation_days) / 7);
      expect(Math.abs(Number(row.fetal_median_bpm) - truth)).toBeLessThan(2);
    }
    expect(table.at(-1)!.left_out).toBe('by hand: Lead came off');
  });
});

test('a recording without leads holds up no other, and leads in millivolts are drawn as such', async ({
  page,
  workstation,
}) => {
  const source = simulatedSource({ durationS: 12, rateHz: 250, leads: 2 });
  const write = async (file: string, labels: object): Promise<void> => {
    const path = join(workstation.folder, file);
    const channels = source.info.channels.map((channel) => ({ ...channel, ...labels }));
    const read = async (wanted, span) =>
      (await source.read(wanted, span)).map((samples) => samples.map((uv) => uv / 1000));
    await writeRecording(path, { info: { ...source.info, channels }, read });
    await workstation.cli('import', path, '--allow-duplicate');
  };
  await write('breath.edf', { name: 'Resp', unit: 'Ohm' });
  await write('leads.edf', { unit: 'mV' });
  await workstation.open('#/study?measure=fetal_median_bpm');
  await button(page, 'Run auto on them').click();
  await expect(page.getByText('No channel of breath looks like an abdominal lead')).toBeVisible();
  await expect(button(page, '1 of 2 left out: no run (1)')).toBeVisible({ timeout: 60_000 });

  await workstation.open('#/run/1');
  const unitsOfLanes = async (): Promise<string[] | null> => {
    await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
    await button(page.getByRole('region', { name: 'Beats' }), /^Save/).click();
    const saved = await BROWSER_DIALOGS.save(page.getByRole('menuitem', { name: /SVG/ }));
    return Object.values(saved)[0].match(/[mµ]V(?=<)/g);
  };
  await expect.poll(unitsOfLanes).toEqual(['µV', 'mV', 'mV']);
  await chooseFromMenu(page, 'Leads', 'Fetal ECG in each lead');
  await expect.poll(unitsOfLanes).toEqual(['µV', 'µV', 'µV']);
});
