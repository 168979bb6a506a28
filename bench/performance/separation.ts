import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { identity, type Matrix } from '../../src-main/engine/math/matrix.ts';
import { Random } from '../../src-main/engine/math/random.ts';
import { amplitudeIndex } from '../../src-main/engine/reproduction/indices.ts';
import {
  laplacianNoise,
  mixRandomly,
  sampled,
  standardised,
} from '../../src-main/engine/reproduction/sources.ts';
import { fasticaUpdate } from '../../src-main/engine/separation/fastica.ts';
import { fastnaUpdate } from '../../src-main/engine/separation/fastna.ts';
import { separate } from '../../src-main/engine/separation/separate.ts';
import { whiten } from '../../src-main/engine/separation/whitening.ts';
import type { Signal } from '../../src-main/engine/signal/signal.ts';
import { hasPythonModule, PYTHON } from '../../src-main/testing/shared-data.ts';
import { execute } from './programs.ts';
import { count, rounded, Unavailable, type Finding } from './row.ts';
import { mediansInTurn, warmMedianMs } from './timing.ts';

/** Channels and samples. */
const SHAPES = [
  [8, 2500],
  [4, 60_000],
  [32, 300_000],
];

/** Both converge in under half as many. Fewer would flatter us, because our whitening is quicker. */
const ITERATIONS = 20;

const PEERS = [
  { precision: 'float64', factor: 5 },
  { precision: 'float32', factor: 1.5 },
];

interface PeerResult {
  medianMs: number;
  unmixing: Matrix;
  version: string;
}

/** A random mixture of sources that are in turn Laplacian and uniform, of unit variance. */
function mixture(channelCount: number, length: number): { signal: Signal; mixing: Matrix } {
  const random = new Random(channelCount);
  const sources = Array.from({ length: channelCount }, (_, index) =>
    index % 2 === 0
      ? laplacianNoise(length, random)
      : standardised(sampled(length, () => random.uniform())),
  );
  const { channels, mixing } = mixRandomly(sources, random);
  return { signal: { rateHz: 250, channels }, mixing };
}

function askPeer(...words: (string | number)[]): PeerResult {
  // These two, where they are set, hold OpenBLAS to the kernels of an older processor.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  const script = join(import.meta.dirname, 'scikit-learn.py');
  const command = [PYTHON, script, ...words.map(String)];
  return JSON.parse(execute(command, { ...env, OPENBLAS_NUM_THREADS: '1' }).stdout);
}

export async function* fastica(folder: string): AsyncIterable<Finding> {
  if (!hasPythonModule('sklearn')) throw new Unavailable(`${PYTHON} has no scikit-learn`);
  for (const [size, length] of SHAPES) {
    const { signal, mixing } = mixture(size, length);
    const file = join(folder, 'samples');
    writeFileSync(file, Buffer.concat(signal.channels.map(({ buffer }) => Buffer.from(buffer))));

    const request = { method: 'fastica', parameters: { tolerance: 0, maxIterations: ITERATIONS } };
    const peers: PeerResult[] = [];
    const [ourMs, ...peersMs] = await mediansInTurn(length < 100_000 ? 5 : 1, [
      () => warmMedianMs(() => separate(signal, request), 1000),
      ...PEERS.map(({ precision }, peer) => () => {
        peers[peer] = askPeer(file, size, precision, ITERATIONS);
        return peers[peer].medianMs;
      }),
    ]);
    const ourIndex = amplitudeIndex(separate(signal, request).unmixing, mixing);
    for (const [peer, { precision, factor }] of PEERS.entries()) {
      const { unmixing, version } = peers[peer];
      const medianMs = peersMs[peer];
      if (size === SHAPES[0][0] && precision === 'float64') console.error(`Peer: ${version}`);
      const index = amplitudeIndex(unmixing, mixing);
      yield {
        work: `FastICA, ${size} × ${count(length)}`,
        time: `${rounded(ourMs)} ms`,
        beside:
          `scikit-learn in ${precision}: ${rounded(medianMs)} ms, ` +
          `or ${rounded(medianMs / ourMs)}×. Index ${rounded(index)}, ours ${rounded(ourIndex)}`,
        target: `≥ ${factor}×, equal accuracy`,
        met: medianMs / ourMs >= factor && ourIndex <= 1.02 * index,
        minor: medianMs > Math.min(...peersMs),
      };
    }
  }
}

export async function* fastna(): AsyncIterable<Finding> {
  for (const [size, length] of SHAPES) {
    const { channels } = whiten(mixture(size, length).signal.channels);
    const rows = identity(size);
    const updates = [fastnaUpdate(channels, 'logcosh', 1), fasticaUpdate(channels, 'logcosh')];
    const [fastnaMs, fasticaMs] = await mediansInTurn(
      3,
      updates.map((update) => () => warmMedianMs(() => update(rows), 100)),
    );
    yield {
      work: `One iteration of FastNA, ${size} × ${count(length)}`,
      time: `${rounded(fastnaMs)} ms`,
      beside: `Pinard’s FastICA: ${rounded(fasticaMs)} ms`,
      target: '≤ 2× its time',
      met: fastnaMs <= 2 * fasticaMs,
    };
  }
}
