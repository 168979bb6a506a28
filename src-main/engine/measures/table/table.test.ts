import { join } from 'node:path';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { listMeasures, MEASURES, withFirstValues } from './table.ts';

test('every measure has a name of its own that MATLAB and R take, and a sentence of help', () => {
  expect(new Set(MEASURES.map(({ id }) => id)).size).toBe(MEASURES.length);
  for (const { id, help } of MEASURES) {
    expect(id).toMatch(/^[a-z][a-z\d_]{0,62}$/);
    expect(help).toMatch(/^[A-Z].*\.$/);
  }
});

test('the docs have the table (`vitest run -u` on this file writes it)', async () => {
  const sections = [...new Set(MEASURES.map(({ group }) => group))].map((name) => {
    const measures = MEASURES.filter(({ group }) => group === name);
    if (name === 'Maternal variability') {
      const fetalOf = ({ id }) => MEASURES.find((other) => `maternal_${other.id}` === id);
      const departing = measures.filter((measure) => measure.help !== fetalOf(measure).help);
      const versions = [...new Set(measures.map(({ version }) => version))].join(' or ');
      return [
        `## ${name}`,
        `Each measure of fetal variability, with \`maternal_\` in front, at version ${versions}.`,
        ...departing.map(({ id, help }) => `\`${id}\`: ${help}`),
      ].join('\n\n');
    }
    const rows = measures.map(
      ({ id, label, unit, version, help }) => `|\`${id}\`|${label}|${unit}|${version}|${help}|`,
    );
    return [`## ${name}\n`, '|Name|Measure|Unit|Version|Is|', '|-|-|-|-|-|', ...rows].join('\n');
  });
  const opening = `# Table of measures

Each measure has this name in JSON, in every export and in \`pinard compare --metric\`.
[Heart rate](heart-rate.md) and [measures](measures.md) have the conventions, and
[the library](library.md#older-runs) says what a
new version does to saved runs. This page is written from \`src-main/engine/measures/table\`.`;
  const page = await format([opening, ...sections].join('\n\n'), { parser: 'markdown' });
  await expect(page).toMatchFileSnapshot(
    join(import.meta.dirname, '../../../../docs/measure-table.md'),
  );
});

test('an older value is kept beside the new one, and withheld where only the method can give it', () => {
  const at = (value, version) => ({ value, version });
  const now = { sdnn_ms: at(5, 1), p_ms: at(100, 1), snr_db: at(9, 1) };
  const stored = { values: { sdnn_ms: at(7, 0), p_ms: at(100, 1), snr_db: at(9, 0) } };
  const listed = listMeasures({ values: withFirstValues(now, stored), score: null });
  expect(listed).toMatchObject([
    { id: 'sdnn_ms', value: 5, version: 1, first: at(7, 0) },
    { id: 'p_ms', value: 100 },
    { id: 'snr_db', value: null, reason: expect.stringContaining('older'), first: at(9, 0) },
  ]);
  expect(listed[1].first).toBeUndefined();
});
