import { describe, expect, test } from 'vitest';
import { hasPythonModule } from '../../testing/shared-data.ts';
import { floats, folderWith, load, loadFiles, refusal } from '../testing/files.ts';
import { survives } from '../testing/mutate.ts';
import { runPython } from '../testing/peers.ts';
import { encodeVariable } from './elements.ts';

const HEADER = Buffer.from(`${'MATLAB 5.0 MAT-file'.padEnd(124)}\0\x01IM`, 'latin1');
const matFile = (variables) => ({
  'r.mat': Buffer.concat([
    HEADER,
    ...Object.entries(variables).map(([name, value]) => encodeVariable(name, value)),
  ]),
});
const open = (variables, options?) => loadFiles(matFile(variables), options);

const STANDARD = {
  data: [[1, 2, 3, 4, 10, 20, 5, 6]],
  datastart: [
    [1, 7],
    [5, -1],
    [-1, -1],
  ],
  dataend: [
    [4, 8],
    [6, -1],
    [-1, -1],
  ],
  samplerate: [
    [2, 2],
    [1, 0],
    [0, 0],
  ],
  titles: ['Abd', 'Toco', 'Off'],
  unittext: ['V', 'mmHg'],
  unittextmap: [
    [1, 1],
    [2, -1],
    [-1, -1],
  ],
  blocktimes: [[739_312.5, 739_312.5 + 3 / 86_400]],
  tickrate: [2, 2],
  com: [
    [-1, 2, 1, 1, 2],
    [1, 1, 2, 1, 1],
  ],
  comtext: ['first', 'second'],
};

const SIMPLE = {
  data_block1: [
    [1, 2, 3, 4],
    [10, 20, NaN, NaN],
  ],
  ticktimes_block1: [
    [0, 0.5, 1, 1.5],
    [0, 1, NaN, NaN],
  ],
  titles_block1: ['Abd', 'Toco'],
  units_block1: ['mV', 'mmHg'],
  comtick_block1: 3,
  comtext_block1: 'first',
  data_block2: [[5000, 6000]],
  ticktimes_block2: [[0, 0.5]],
  titles_block2: 'Abd',
  units_block2: 'µV',
};

const FIELDTRIP = {
  label: ['A', 'B'],
  fsample: 2,
  trial: [
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
    [
      [7, 8],
      [9, 10],
    ],
  ],
  sampleinfo: [
    [11, 13],
    [16, 17],
  ],
  hdr: { label: ['B', 'A'], chanunit: ['mV', 'uV'] },
};

const part = (first) => [
  [first, 0, 0],
  [0, 0, first],
];
const FECGSYN = {
  mecg: part(100),
  fecg: [part(10), part(20)],
  noise: [part(1)],
  mqrs: 2,
  fqrs: [[1, 3], [2]],
  param: { fs: 2 },
};

describe('LabChart', () => {
  test('blocks, rates, units and comments of the standard layout', async () => {
    expect(await open(STANDARD)).toMatchObject({
      startTime: '2024-03-01T12:00:00',
      channels: [
        { name: 'Abd', unit: 'V', rateHz: 2 },
        { name: 'Toco', unit: 'mmHg', rateHz: 1 },
      ],
      samples: floats([1, 2, 3, 4, NaN, NaN, 5, 6], [10, 20]),
      gaps: [{ fromS: 2, toS: 3 }],
      annotations: [
        { onsetS: 1, text: 'first' },
        { onsetS: expect.closeTo(3.5, 4), text: 'second' },
      ],
      warnings: ['Skipped "Off", which has no samples.'],
    });
  });

  test('16-bit values are scaled block by block', async () => {
    const read = await open({
      ...STANDARD,
      scaleunits: [
        [2, 3],
        [1, 0],
        [0, 0],
      ],
      scaleoffset: [
        [1, 0],
        [-10, 0],
        [0, 0],
      ],
    });
    expect(read.samples).toEqual(floats([4, 6, 8, 10, NaN, NaN, 15, 18], [0, 10]));
  });

  test('the simple layout', async () => {
    expect(await open(SIMPLE)).toMatchObject({
      channels: [
        { name: 'Abd', unit: 'mV', rateHz: 2 },
        { name: 'Toco', unit: 'mmHg', rateHz: 1 },
      ],
      samples: floats([1, 2, 3, 4, 5, 6], [10, 20]),
      annotations: [{ onsetS: 1, text: 'first' }],
      warnings: [expect.stringMatching(/Joined 1 later block/)],
    });
  });

  test.skipIf(!hasPythonModule('scipy'))(
    "level 4, and the SDK's arrays of structs, from SciPy",
    async () => {
      const at = folderWith();
      const script = `import numpy as np; from scipy.io import savemat
savemat("4.mat", dict(data=[[1., 2, 3, 4]], datastart=[[1.], [3]], dataend=[[2.], [4]], samplerate=[[5.], [5]], titles=["Left", "Top "]), format="4")
meta = np.array([(n, np.array(["mV", "mV"], object), [[0.2, 0.2]]) for n in ["Left", "Top"]], [(f, object) for f in ["name", "units", "dt"]])
savemat("sdk.mat", {"channel_meta": meta, **{f"data__chan_{c}_rec_{r}": [[2. * c + r - 2], [0]] for c in (1, 2) for r in (1, 2)}})`;
      runPython(script, at());
      const channels = [
        { name: 'Left', rateHz: 5 },
        { name: 'Top', rateHz: 5 },
      ];
      expect(await load(at('4.mat'))).toMatchObject({ channels, samples: floats([1, 2], [3, 4]) });
      expect(await load(at('sdk.mat'))).toMatchObject({
        channels: channels.map((channel) => ({ ...channel, unit: 'mV' })),
        samples: floats([1, 0, 2, 0], [3, 0, 4, 0]),
      });
    },
  );

  test.each([
    [
      {
        samplerate: [
          [2, 4],
          [1, 0],
          [0, 0],
        ],
      },
      /changes the rate or unit of "Abd"/,
    ],
    [
      {
        dataend: [
          [4, 9],
          [6, -1],
          [-1, -1],
        ],
      },
      /do not lie within its data/,
    ],
  ])('%j is refused', async (change, message) => {
    expect(await refusal(open({ ...STANDARD, ...change }))).toMatch(message);
  });
});

test("FieldTrip's trials lie where they were cut from", async () => {
  expect(await open({ data: FIELDTRIP })).toMatchObject({
    channels: [
      { name: 'A', unit: 'uV', rateHz: 2 },
      { name: 'B', unit: 'mV' },
    ],
    samples: floats([1, 2, 3, NaN, NaN, 7, 8], [4, 5, 6, NaN, NaN, 9, 10]),
  });
});

describe('fecgsyn', () => {
  test('is the sum of its parts, with the beats of each heart', async () => {
    expect(await open({ out: FECGSYN })).toMatchObject({
      samples: floats([131, 0, 0], [0, 0, 131]),
      simulated: true,
      beatLists: [
        { heart: 'fetal', timesS: [0, 1] },
        { heart: 'fetal', timesS: [0.5] },
        { heart: 'maternal', timesS: [0.5] },
      ],
    });
  });

  test('is its mixture, where it has one', async () => {
    expect((await open({ ...FECGSYN, mixture: part(7) })).samples).toEqual(
      floats([7, 0, 0], [0, 0, 7]),
    );
  });
});

test('a matrix in a cell is not passed over, and several are not guessed at', async () => {
  const read = await open({ rec: { ecg: [part(7)], gains: [1, 2], fs: 2 } });
  expect(read.samples).toEqual(floats([7, 0, 0], [0, 0, 7]));
  expect(await refusal(open({ rec: { ecg: [part(7), part(8)], fs: 2 } }))).toMatch(
    /matrices in cells/,
  );
});

test.each(Object.entries({ STANDARD, SIMPLE, FIELDTRIP, FECGSYN }))(
  'mutated, %s gives a recording or a clear error',
  (_, variables) => survives(matFile(variables)),
);
