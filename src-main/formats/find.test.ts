import { relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { linkFolder } from '../system/testing/link-folder.ts';
import { findRecordings } from './find.ts';
import { openRecording } from './open.ts';
import { edfFile } from './testing/edf-file.ts';
import { floats, folderWith, load, loadFiles, refusal, type Files } from './testing/files.ts';

const EDF = edfFile([{ records: [[10, 20]] }]);
const TABLE = Array.from({ length: 20 }, (_, i) => `${i / 250} ${i % 3}\n`).join('');
const WEB_PAGE = '\n<!DOCTYPE html>\n<html><title>Sign in</title></html>';

const STUDY: Files = {
  'r10.edf': EDF,
  'r2.edf.gz': gzipSync(EDF),
  'r2.edf.qrs': Uint8Array.of(0, 4, 0, 0),
  'w.hea': 'w 1 250\nw.dat 16 1',
  'w.dat': Uint8Array.of(1, 0, 2, 0),
  'w.fqrs.txt': '1\n',
  'beats.csv': 'time_s,heart\n0.1,fetal\n',
  'peaks.txt': Array.from({ length: 20 }, (_, i) => `${400 * i}\n`).join(''),
  'hypnogram.edf': edfFile([{ records: ['+0\x14\x14\0'] }]),
  'README.txt': 'Three visits in 2024.\n',
  RECORDS: 'r2\nr10\n',
  'index.html': WEB_PAGE,
  'failed.edf': WEB_PAGE,
  '._r10.edf': 'resource fork',
  '__MACOSX/r10.edf': 'resource fork',
  'día 2/table.txt': TABLE,
};
const RECORDINGS = ['failed.edf', 'r2.edf.gz', 'r10.edf', 'w.hea', 'día 2/table.txt'];

const zipOf = (files: Files, level: 0 | 6 = 6) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(
        Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]),
      ),
      { level },
    ),
  );

async function found(at: (name?: string) => string, ...names: string[]) {
  const { recordings, problems } = await findRecordings(names.map((name) => at(name)));
  return {
    recordings: recordings.map((path) => relative(at(), path).replaceAll('\\', '/')),
    problems: problems.map(({ problem }) => problem.code),
  };
}

test('a folder gives one entry for each record, in order, and a failed download too', async () => {
  expect(await found(folderWith(STUDY), '')).toEqual({ recordings: RECORDINGS, problems: [] });
});

test('the files of one record, named outright, are one entry', async () => {
  const { recordings } = await found(
    folderWith(STUDY),
    'w.dat',
    'w.fqrs.txt',
    'w.hea',
    'r2.edf.qrs',
    'README.txt',
  );
  expect(recordings).toEqual(['w.hea', 'r2.edf.qrs', 'README.txt']);
});

test('what is missing, empty or broken does not stop the rest', async () => {
  const at = folderWith({
    'empty/README.md': 'x',
    'all/a.zip': zipOf(STUDY).subarray(0, 99),
    'all/b.edf': EDF,
  });
  linkFolder(at('all'), at('all/loop'));
  expect(await found(at, 'nowhere', 'empty', 'all')).toEqual({
    recordings: ['all/b.edf'],
    problems: ['file-missing', 'file-empty', 'file-damaged'],
  });
});

describe('a zip', () => {
  test.each([0, 6] as const)(
    'of level %i is like the folder, and its entries open',
    async (level) => {
      const at = folderWith({ 's.zip': zipOf(STUDY, level) });
      expect(await found(at, 's.zip')).toEqual({
        recordings: RECORDINGS.map((name) => `s.zip/${name}`),
        problems: [],
      });
      expect(await load(at('s.zip/w.dat'))).toMatchObject({
        samples: floats([1, 2]),
        beatLists: [{ timesS: [0.004] }],
      });
      expect((await load(at('s.zip/r2.edf.gz'))).samples).toEqual(floats([1, 2]));
      expect((await load(at('s.zip/día 2/table.txt'))).durationS).toBe(0.08);
      expect(await refusal(load(at('s.zip')))).toMatch(/^file-ambiguous.*holds 5 recordings/);
      expect(await refusal(load(at('s.zip/other.edf')))).toMatch(/^file-missing/);
    },
  );

  test('of one recording opens as that recording, with the same hash', async () => {
    const at = folderWith({
      'one.zip': zipOf({ 'x/r.edf': EDF }),
      'r.edf': EDF,
      'other.edf': edfFile([{ records: [[10, 21]] }]),
    });
    const [zipped, plain, other] = await Promise.all(
      ['one.zip', 'r.edf', 'other.edf'].map((name) => openRecording(at(name))),
    );
    expect(zipped.info).toEqual(plain.info);
    expect(await zipped.hash()).toBe(await plain.hash());
    expect(await other.hash()).not.toBe(await plain.hash());
  });

  test('cannot reach outside itself', async () => {
    const zip = zipOf({
      '../up.edf': EDF,
      '/root.edf': EDF,
      'ok.edf': EDF,
      'w.hea': STUDY['w.hea'],
    });
    const at = folderWith({ 'in/s.zip': zip, 'in/w.dat': STUDY['w.dat'] });
    expect(await found(at, 'in/s.zip')).toEqual({
      recordings: ['in/s.zip/ok.edf', 'in/s.zip/w.hea'],
      problems: ['file-unsupported'],
    });
    expect(await refusal(load(at('in/s.zip/w.hea')))).toMatch(/needs "w\.dat"/);
  });

  test('with a changed byte fails its checksum', async () => {
    const zip = zipOf({ 'r.edf': EDF }, 0);
    zip[zip.indexOf(EDF) + EDF.length - 1] ^= 1;
    expect(await refusal(loadFiles({ 's.zip': zip }))).toMatch(/^file-damaged.*checksum/);
  });

  test('that claims gigabytes is refused before it is unpacked', async () => {
    const zip = zipOf({ 'r.edf': EDF });
    zip.writeUInt32LE(4e9, zip.indexOf('PK\x01\x02') + 24);
    expect(await refusal(loadFiles({ 's.zip': zip }))).toMatch(/^limit-exceeded/);
  });

  test('inside a zip is reported', async () => {
    const at = folderWith({ 's.zip': zipOf({ 'inner.zip': zipOf({ 'r.edf': EDF }) }) });
    expect(await refusal(load(at('s.zip')))).toMatch(/archive inside an archive/);
  });
});

test.each(['r.edf', 'r.hea', 'r.csv', 'r.mat', 'r.xlsx', 'r.zip', 'r.dat'])(
  'a web page saved as %s is said to be one',
  async (name) => {
    expect(await refusal(loadFiles({ [name]: WEB_PAGE }))).toContain(`${name} is a web page`);
  },
);

test.each<[string, Files, RegExp]>([
  ['an empty file', { 'r.edf': '' }, /^file-empty: r\.edf is empty/],
  [
    'a cut-off gzip',
    { 'r.edf.gz': gzipSync(EDF).subarray(0, -6) },
    /^file-damaged.*compressed data/,
  ],
  [
    'a Git LFS pointer',
    { 'r.edf': 'version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 12\n' },
    /Git LFS/,
  ],
  [
    'an old Excel workbook',
    { 'r.xls': Buffer.from('d0cf11e0a1b11ae1'.padEnd(99, '0'), 'hex') },
    /Save it as xlsx/,
  ],
])('%s is explained', async (_, files, message) => {
  expect(await refusal(loadFiles(files))).toMatch(message);
});

test("PhysioNet's description of a .mat file is not a second recording", async () => {
  const gains = Array.from({ length: 16 }, (_, i) => `${i + 1}\tEHG${i + 1}\t131.068\t0\tmV\n`);
  const at = folderWith({ 'm.info': `Source: record m\n${gains.join('')}`, 'm.mat': '\0' });
  expect((await found(at, '')).recordings).toEqual(['m.mat']);
});
