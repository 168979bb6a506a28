import { decimalLines } from '../../engine/kernels/decimals.ts';
import { sum } from '../../engine/math/statistics.ts';
import type { ChannelInfo } from '../../engine/recording.ts';
import { ANNOTATORS, warnOfLostAnnotations, type Writing } from '../writer.ts';
import { csvLine, csvTable, SAME_ROW_S } from './write.ts';

const BLOCK_CELLS = 2 ** 16;

export async function write(writing: Writing): Promise<void> {
  const { batch, path, source } = writing;
  await batch.add(path, csvText(writing));
  // The samples' own file has no place to say that it is simulated.
  const mark = source.info.simulated ? { simulated: 1 } : {};
  for (const { heart, timesS } of source.info.beatLists) {
    const rows = timesS.map((timeS) => [Number(timeS.toFixed(7)), heart, ...Object.values(mark)]);
    const beatPath = `${path.slice(0, -'.csv'.length)}.${ANNOTATORS[heart]}.csv`;
    await batch.add(beatPath, csvTable(['time_s', 'heart', ...Object.keys(mark)], rows));
  }
  warnOfLostAnnotations(writing);
}

/** `AECG1 (uV)`. Among mixed rates, `AECG1 (uV) @ 500 Hz`. */
function heading({ name, unit, rateHz }: ChannelInfo, mixed: boolean): string {
  // Empty brackets keep the end of a name like "Lead (2)" from being read as its unit.
  const bracketed =
    unit || /[)\]]$|Hz$/.test(name) ? ` (${unit.trim().replace(/[\s()]+/g, '_')})` : '';
  return `${name.replace(/\p{Cc}+/gu, ' ')}${bracketed}${mixed ? ` @ ${rateHz} Hz` : ''}`;
}

/** As few as state every sample's time exactly, and at most nine. */
function timeDecimals(rates: number[]): number {
  const exact = (decimals: number): boolean =>
    rates.every((rateHz) => Number((1 / rateHz).toFixed(decimals)) === 1 / rateHz);
  return [3, 4, 5, 6, 7, 8].find(exact) ?? 9;
}

/** The samples that the channels of one rate and length have yet to write. */
interface Clock {
  rateHz: number;
  sampleCount: number;
  next: number;
}

const nextS = ({ rateHz, sampleCount, next }: Clock): number =>
  next < sampleCount ? next / rateHz : Infinity;

/** Moves the clocks on to `toS`. Gives each line's time, and per clock the lines it has a sample in. */
function advance(clocks: Clock[], toS: number): { timesS: number[]; lines: number[][] } {
  const timesS: number[] = [];
  const lines = clocks.map((): number[] => []);
  for (;;) {
    let timeS = Infinity;
    for (let c = 0; c < clocks.length; c++) timeS = Math.min(timeS, nextS(clocks[c]));
    if (timeS >= toS) return { timesS, lines };
    for (let c = 0; c < clocks.length; c++) {
      if (nextS(clocks[c]) >= timeS + SAME_ROW_S) continue;
      lines[c].push(timesS.length);
      clocks[c].next++;
    }
    timesS.push(timeS);
  }
}

/** A column with the samples in the given lines, and empty cells in the others. */
function spread(samples: Float32Array, lines: number[], count: number): Float32Array {
  if (lines.length === count) return samples;
  const column = new Float32Array(count).fill(NaN);
  for (let index = 0; index < lines.length; index++) column[lines[index]] = samples[index];
  return column;
}

/** A row for each instant at which any channel has a sample. */
async function* csvText({
  source,
  startS,
  progress,
}: Writing): AsyncGenerator<string | Uint8Array> {
  const { channels } = source.info;
  const rates = [...new Set(channels.map((channel) => channel.rateHz))];
  const decimals = timeDecimals(rates);
  yield csvLine(['time_s', ...channels.map((channel) => heading(channel, rates.length > 1))]);

  const clocks: Clock[] = [];
  const clockOf = channels.map(({ rateHz, sampleCount }) => {
    const known = clocks.findIndex((c) => c.rateHz === rateHz && c.sampleCount === sampleCount);
    return known >= 0 ? known : clocks.push({ rateHz, sampleCount, next: 0 }) - 1;
  });
  const endS = Math.max(...channels.map((channel) => channel.sampleCount / channel.rateHz));
  const blockS = BLOCK_CELLS / channels.length / sum(rates);
  const marginS = 1 / Math.min(...rates);
  const all = channels.map((_, index) => index);
  for (let block = 0; block * blockS < endS; block++) {
    progress((block * blockS) / endS, 'Writing');
    const [fromS, toS] = [Math.max(0, block * blockS - marginS), (block + 1) * blockS];
    const samples = await source.read(all, { fromS, toS: toS + marginS });
    const skips = clocks.map(({ next, rateHz }) => next - Math.round(fromS * rateHz));
    const { timesS, lines } = advance(clocks, toS);
    const columns = clockOf.map((clock, channel) =>
      spread(samples[channel].subarray(skips[clock]), lines[clock], timesS.length),
    );
    yield decimalLines(startS, timesS, decimals, columns);
  }
}
