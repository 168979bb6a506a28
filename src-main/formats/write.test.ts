import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cancelled } from '../engine/errors.ts';
import { openRecording } from './open.ts';
import { csvTable } from './table/write.ts';
import {
  floats,
  folderWith,
  largestError,
  load,
  quantum,
  refusal,
  sourceOf,
  wave,
} from './testing/files.ts';
import { exportFormat } from '../service/contract/exports.ts';
import { EXPORT_FORMATS, WRITTEN } from './formats.ts';
import { writeRecording } from './write.ts';

const BITS: Record<string, number> = { '.edf': 16, '.hea': 16, '.bdf': 24 };

const RATE_SETS = [
  [250],
  [1000],
  [1024],
  [360],
  [1000 / 3],
  [499.87],
  [2.5],
  [1000, 4],
  [500, 125, 200],
  [256, 250],
];

const recordings = fc
  .record({
    rates: fc.constantFrom(...RATE_SETS),
    length: fc.integer({ min: 4, max: 1500 }),
    shapes: fc.array(
      fc.record({
        scale: fc.constantFrom(0, 1e-7, 1e-3, 1, 37, 1e6),
        offset: fc.constantFrom(0, 50, -900),
        missing: fc.array(fc.nat(1500), { maxLength: 5 }),
        name: fc.stringMatching(/^[A-Z] ?[\w=+;,"-]{0,8}[a-z]$/),
        unit: fc.constantFrom('uV', 'mV', ''),
      }),
      { minLength: 3, maxLength: 3 },
    ),
    beats: fc.uniqueArray(fc.nat(1499), { maxLength: 20 }),
  })
  .map(({ rates, length, shapes, beats }) => {
    const leads = shapes.map(({ scale, offset, missing, name, unit }, c) => {
      const rateHz = rates[c % rates.length];
      const samples = wave(Math.ceil((length * rateHz) / rates[0] - 1e-9), c + 1).map(
        (x) => scale * (x + offset),
      );
      for (const index of missing) samples[index] = NaN;
      return { name: `${name}${c}`, unit, rateHz, samples };
    });
    const timesS = beats
      .filter((beat) => beat < length)
      .sort((a, b) => a - b)
      .map((beat) => beat / rates[0]);
    return { leads, timesS };
  });

describe.each(WRITTEN.map(({ extension }) => `.${extension}`))('%s', (extension) => {
  test('reads back whole and in pieces, with odd rates, odd lengths and missing samples', async () => {
    const path = folderWith()(`r${extension}`);
    const property = fc.asyncProperty(
      recordings,
      fc.double({ min: 0, max: 1, noNaN: true }),
      async ({ leads, timesS }, cut) => {
        const source = sourceOf(leads, { beatLists: [{ name: 'beats', heart: 'fetal', timesS }] });
        await writeRecording(path, source, { overwrite: true });
        const read = await load(path);
        expect(read.channels).toEqual(
          source.info.channels.map((c) => ({ ...c, rateHz: expect.closeTo(c.rateHz, 6) })),
        );
        leads.forEach(({ samples }, c) => {
          // A step, or for a flat or 24-bit channel the last digit of a float.
          const rounding = 2e-7 * samples.reduce((most, x) => Math.max(most, Math.abs(x) || 0), 0);
          const allowed = extension in BITS ? quantum(samples, BITS[extension]) + rounding : 0;
          expect(largestError(read.samples[c], samples)).toBeLessThanOrEqual(allowed);
        });
        expect(read.beatLists.flatMap((list) => list.timesS)).toEqual(
          timesS.map((t) => expect.closeTo(t, 6)),
        );

        const recording = await openRecording(path);
        const cutS = cut * read.durationS;
        const [[before], [after]] = [
          await recording.read([1], { fromS: -1, toS: cutS }),
          await recording.read([1], { fromS: cutS, toS: 1e6 }),
        ];
        await recording.close();
        expect(largestError([...before, ...after], read.samples[1])).toBe(0);
      },
    );
    await fc.assert(property, { numRuns: 40 });
  });

  test('keeps samples with few decimals exactly, over many blocks', async () => {
    const leads = [1, 2].map((seed) => ({
      rateHz: 1000,
      samples: wave(140_001, seed).map((x) => Math.round(10 * x) / 10),
    }));
    const path = folderWith()(`r${extension}`);
    await writeRecording(path, sourceOf(leads));
    const { samples } = await load(path);
    expect(leads.map((lead, c) => largestError(samples[c], lead.samples))).toEqual([
      expect.closeTo(0, 9),
      expect.closeTo(0, 9),
    ]);
  });

  test('leaves out who and when, unless asked', async () => {
    const at = folderWith();
    const identity = {
      startTime: '2021-03-03T14:05:09.25',
      subject: { code: 'P7', name: 'Ada Example', sex: 'F', birthDate: '1991-05-02' },
    };
    const beatLists = [{ name: 'Ada.fqrs', heart: 'fetal' as const, timesS: [0.2] }];
    const source = sourceOf([{ rateHz: 10, samples: new Float32Array(5) }], {
      ...identity,
      name: 'Ada',
      beatLists,
    });
    const { files } = await writeRecording(at(`hidden${extension}`), source);
    for (const file of files)
      expect(readFileSync(file, 'latin1')).not.toMatch(/Ada|P7|1991|2021|03\.03|14.05/);
    await writeRecording(at(`shown${extension}`), source, { identity: true });
    expect(await load(at(`shown${extension}`))).toMatchObject({
      ...(extension !== '.csv' && identity),
      beatLists: [{ timesS: [0.2] }],
    });
  });

  test("a user's text breaks nothing", async () => {
    const nasty = [
      '=1+1',
      'a\nb 16 1\r# c',
      'EDF Annotations',
      '"µ",腹部\0\x14',
      'Time (s)',
      'x'.repeat(300),
    ];
    const leads = nasty.map((name, c) => ({
      name,
      unit: 'm V\n',
      rateHz: 10,
      samples: Float32Array.of(c, 9, 7),
    }));
    const source = sourceOf(leads, {
      subject: { name: nasty[1], code: nasty[5] },
      annotations: [{ onsetS: 0.1, durationS: 0, text: 'a\x14\0+0\x14b' }],
    });
    const path = folderWith()(`my record ü${extension}`);
    await writeRecording(path, source, { identity: true });
    const read = await load(path);
    expect(read.samples).toEqual(leads.map((lead) => lead.samples));
    expect(read.channels[0].name).toBe('=1+1');
    expect(read.annotations).toHaveLength(extension === '.csv' ? 0 : 1);
  });

  test('a cancelled export leaves nothing', async () => {
    const at = folderWith();
    const progress = () => {
      throw cancelled();
    };
    const source = sourceOf([{ rateHz: 10, samples: wave(9) }]);
    expect(await refusal(writeRecording(at(`new/r${extension}`), source, { progress }))).toMatch(
      /^cancelled/,
    );
    expect(readdirSync(at())).toEqual([]);
  });
});

test("a CSV has one header row, then time and each channel's values", async () => {
  const path = folderWith()('r.csv');
  const [a, b] = floats([0.1, NaN], [-2.5, 3]);
  const source = sourceOf([
    { name: 'A', rateHz: 250, samples: a },
    { name: '@B', unit: '', rateHz: 250, samples: b },
  ]);
  await writeRecording(path, source, { startS: 2 });
  expect(readFileSync(path, 'utf8')).toBe("time_s,A (uV),'@B\n2.000,0.1,-2.5\n2.004,,3\n");
});

test.each([
  ['=SUM(A1)', "'=SUM(A1)"],
  [' +1', "' +1"],
  ['-2+3', "'-2+3"],
  ['\t=1', `"'\t'=1"`],
  ['a;=1', `"a;'=1"`],
  ['a "b", c', '"a ""b"", c"'],
  [-2, '-2'],
  [NaN, ''],
])('the cell %j is written %j', (cell, written) => {
  expect(csvTable(['x', 'y'], [[cell, 1]])).toBe(`x,y\n${written},1\n`);
});

test('a burst of annotations does not swell every EDF record', async () => {
  const path = folderWith()('r.edf');
  const annotations = Array.from({ length: 500 }, (_, i) => ({
    onsetS: 599 + i / 1000,
    durationS: 0,
    text: `n${i}`,
  }));
  await writeRecording(path, sourceOf([{ rateHz: 100, samples: wave(60_000) }], { annotations }));
  expect((await load(path)).annotations).toEqual(
    annotations.map((note) => ({ ...note, onsetS: expect.closeTo(note.onsetS, 7) })),
  );
  expect(readFileSync(path).length).toBeLessThan(3 * 120_000);
});

test('an artefact that flattens a 16-bit channel is a warning', async () => {
  const samples = wave(100_000).map((x, i) => (i === 0 ? 1e6 : x / 100));
  const { warnings } = await writeRecording(
    folderWith()('r.edf'),
    sourceOf([{ rateHz: 1000, samples }]),
  );
  expect(warnings).toEqual([
    expect.stringMatching(/1 off-scale sample.*coarse steps/),
    expect.stringMatching(/1 missing sample/),
  ]);
});

test('converting a .dat table to WFDB never replaces the table', async () => {
  const table = '0 1\n0.004 2\n0.008 5\n';
  const at = folderWith({ 'r.dat': table });
  const source = await openRecording(at('r.dat'));
  expect(await refusal(writeRecording(at('r.hea'), source))).toMatch(/^file-exists/);
  for (let i = 0; i < 2; i++) await writeRecording(at('r.hea'), source, { overwrite: true });
  expect(readFileSync(at('r.dat'), 'utf8')).toBe(table);
  expect((await load(at('r.hea'))).samples).toEqual(floats([1, 2, 5]));
});

test("the contract's export formats are the table's, and the report", () => {
  expect(exportFormat.options).toEqual([...EXPORT_FORMATS, 'html']);
});

test('an unknown extension lists the known ones', async () => {
  const source = sourceOf([{ rateHz: 10, samples: wave(9) }]);
  expect(await refusal(writeRecording(folderWith()('r.wav'), source))).toMatch(
    /\.csv, \.edf, \.bdf, \.hea, \.mat/,
  );
});

test.each(Object.keys(BITS))(
  'a recording that changes between the passes writes no %s',
  async (ending) => {
    const at = folderWith();
    const steady = sourceOf([{ name: 'A', unit: 'uV', rateHz: 250, samples: wave(500) }]);
    let reads = 0;
    const read = async (channels, span) => {
      const gain = ++reads;
      return (await steady.read(channels, span)).map((samples) => samples.map((x) => gain * x));
    };
    await expect(writeRecording(at(`r${ending}`), { ...steady, read })).rejects.toThrow(
      'changed while',
    );
    expect(readdirSync(at())).toEqual([]);
  },
);

test.each(['r.edf', 'r.bdf', 'r.hea', 'r.mat', 'r.csv'])(
  '%s says whether it was simulated',
  async (name) => {
    for (const format of ['simulated', 'edf']) {
      const path = folderWith()(name);
      const beatLists = [{ name: 'true', heart: 'fetal', timesS: [0.5, 1] }];
      await writeRecording(
        path,
        sourceOf([{ rateHz: 10, samples: wave(20) }], { format, beatLists }),
      );
      const read = await load(path);
      expect(read.simulated).toBe(format === 'simulated' || undefined);
      expect(read.beatLists).toMatchObject([{ heart: 'fetal', timesS: [0.5, 1] }]);
    }
  },
);
