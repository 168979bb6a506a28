import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { extract } from '../../src-main/engine/fetal/extract.ts';
import { readCinc } from '../../src-main/engine/fetal/testing/recordings.ts';
import { median } from '../../src-main/engine/math/statistics.ts';
import { scoreBeats } from '../../src-main/engine/measures/score.ts';
import { simulatedSource } from '../../src-main/engine/simulation/simulate.ts';
import { writeRecording } from '../../src-main/formats/write.ts';
import { PINARD, execute, executeTogether, executeWatched } from './programs.ts';
import { publicRecording } from './recordings.ts';
import { rounded, Unavailable, type Finding } from './row.ts';
import { mediansInTurn, oneCoreMs } from './timing.ts';

const WARM_UP_RECORDS = 10;
/** As a multiple of real time, on one core. */
const LEAST_AUTO_SPEED = 250;

export async function* auto(): AsyncIterable<Finding> {
  publicRecording('cinc2013');
  const records = await readCinc();
  const timesMs = [...records.slice(-WARM_UP_RECORDS), ...records]
    .map(({ leads }) => oneCoreMs(() => extract(leads, { method: 'auto' })))
    .slice(WARM_UP_RECORDS);
  const speed = 60_000 / median(timesMs);
  yield {
    work: `\`auto\` on 60 s of 4 leads at 1 kHz, over ${records.length} CinC records`,
    time: `${rounded(median(timesMs))} ms (slowest ${rounded(Math.max(...timesMs))} ms)`,
    beside: `${rounded(speed)}× real time`,
    target: `≥ ${LEAST_AUTO_SPEED}× real time`,
    met: speed >= LEAST_AUTO_SPEED,
  };
}

export async function* long(folder: string): AsyncIterable<Finding> {
  let hourMs = NaN;
  for (const hours of [1, 10]) {
    const events = { movements: 2 * hours, accelerations: 4 * hours, decelerations: hours };
    const source = simulatedSource({ durationS: 3600 * hours, seed: hours, ...events });
    const file = join(folder, `${hours}h.edf`);
    await writeRecording(file, source);
    const { elapsedMs, peakMb, stdout } = executeWatched(PINARD, 'extract', file, '--json');
    const { f1 } = scoreBeats(source.truth.fetalBeatsS, JSON.parse(stdout).fetalBeats);
    if (hours === 1) hourMs = elapsedMs;
    const growth = hours === 1 ? '' : `${rounded(elapsedMs / hourMs)}× the hour’s time; `;
    yield {
      work: `\`pinard extract\` on ${hours} h of 4 simulated leads at 1 kHz`,
      time: `${rounded(elapsedMs / 1000)} s`,
      memory: `${rounded(peakMb)} MB`,
      beside: `${growth}F1 ${f1.toFixed(4)}`,
      target: `${hours === 1 ? '' : '≤ 11× the hour, '}≤ 500 MB, F1 ≥ 0.99`,
      met: elapsedMs <= 11 * hourMs && peakMb <= 500 && f1 >= 0.99,
    };
  }
  const out = ['--out', join(folder, 'out'), '--format', 'edf'];
  const { elapsedMs, peakMb } = executeWatched(PINARD, 'extract', join(folder, '10h.edf'), ...out);
  yield {
    work: 'The same, exported as EDF+ with the denoised ECG',
    time: `${rounded(elapsedMs / 1000)} s`,
    memory: `${rounded(peakMb)} MB`,
    target: '≤ 500 MB',
    met: peakMb <= 500,
  };
}

/** The start of a command that may use only these of our cores, its compiler and collector included. */
function onCores(cores: number[]): string[] {
  if (process.platform !== 'linux') return [];
  const { stdout } = execute(['taskset', '--pid', String(process.pid)]);
  const bits = [...BigInt(`0x${stdout.trim().split(' ').at(-1)}`).toString(2)].reverse();
  const allowed = bits.flatMap((bit, core) => (bit === '1' ? [core] : []));
  return ['taskset', '--cpu-list', cores.map((core) => allowed[core]).join()];
}

/** On a virtual machine, the ratio of a single round moves by a tenth or more. */
const COHORT_ROUNDS = 25;
/** Of what two separate processes gain, since a machine's two cores may be less than twice one. */
const LEAST_SHARE_OF_GAIN = 0.9;

export async function* cohort(folder: string): AsyncIterable<Finding> {
  if (availableParallelism() < 2) throw new Unavailable('there is only one core');
  const out = join(folder, 'out');
  const commandOn = (cores: number[]): string[] => [
    ...[...onCores(cores), process.execPath, PINARD, 'extract', publicRecording('cinc2013')],
    ...['--out', join(out, cores.join('-')), '--jobs', String(cores.length)],
  ];
  // The last is two processes that share nothing, which shows what the second core is worth.
  const trials = [[commandOn([0])], [commandOn([0, 1])], [commandOn([0]), commandOn([1])]];
  const [oneMs, twoMs, apartMs] = await mediansInTurn(
    COHORT_ROUNDS,
    trials.map((commands) => () => {
      rmSync(out, { recursive: true, force: true });
      return executeTogether(commands);
    }),
  );
  const [gain, gainApart] = [oneMs / twoMs, (2 * oneMs) / apartMs];
  yield {
    work: '`pinard extract --out` on the 50 CinC records, on 2 cores',
    time: `${rounded(twoMs / 1000)} s`,
    beside:
      `One core: ${rounded(oneMs / 1000)} s. The gain is ${rounded(gain)}×, ` +
      `and that of two separate processes ${rounded(gainApart)}×`,
    target: `≥ ${100 * LEAST_SHARE_OF_GAIN}% of their gain`,
    met: gain >= LEAST_SHARE_OF_GAIN * gainApart,
  };
}
