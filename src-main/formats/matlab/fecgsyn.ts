// The output of the simulator fecgsyn (Behar et al. 2014): the mixture, its parts and the true beats.
import type { BeatList } from '../../engine/recording.ts';
import { checkLimit } from '../limits.ts';
import { counted, damaged } from '../problems.ts';
import { settleRate, type Content, type Reading } from '../reader.ts';
import { unbroken } from '../timeline.ts';
import { contentOf, type Track } from '../tracks.ts';
import { asRate } from './blocks.ts';
import type { Contents } from './contents.ts';
import { allOf, eachValue, seriesOf } from './variables.ts';

export function readFecgsyn(
  contents: Contents,
  reading: Reading,
  format: string,
): Content | undefined {
  const { file, warnings } = reading;
  const has = (path: string): boolean => contents.paths.includes(path);
  const prefix = contents.paths
    .filter((path) => /(^|\.)mecg$/.test(path))
    .map((path) => path.slice(0, -'mecg'.length))
    // Elsewhere, `mecg` and `fecg` may be a chest lead and a scalp lead.
    .find((start) => has(`${start}fecg`) && (has(`${start}param`) || has(`${start}noise`)));
  if (prefix === undefined) return undefined;
  const mixture = contents.matrices(`${prefix}mixture`);
  const parts =
    mixture.length > 0
      ? mixture
      : ['mecg', 'fecg', 'noise'].flatMap((name) => contents.matrices(prefix + name));
  if (parts.length === 0) return undefined;
  const [{ rows, columns }] = parts;
  if (parts.some((part) => part.rows !== rows || part.columns !== columns)) {
    throw damaged(file.name, 'its mecg, fecg and noise differ in size');
  }
  if (mixture.length === 0) {
    warnings.push(
      `It holds no mixture, so the leads are the sum of its ${counted(parts.length, 'part')}.`,
    );
  }
  const [count, sampleCount] = [Math.min(rows, columns), Math.max(rows, columns)];
  checkLimit(file.name, 'channels', count);
  const channels = Array.from({ length: count }, () => ({ name: '', unit: '', sampleCount }));
  const stated = contents.findRates(1);
  const statedHz = asRate(contents.numbers(`${prefix}param.fs`)[0]) ?? asRate(Number(stated[0]));
  const rateHz = settleRate(reading, statedHz, { format, channels });
  const stretches = unbroken(sampleCount);
  const tracks = channels.map((channel, c): Track => {
    const copy: Track['copy'] = (out, first) => {
      out.fill(0);
      for (const part of parts) {
        eachValue(
          seriesOf(part, c, rows <= columns),
          first,
          out.length,
          (value, i) => (out[i] += value),
        );
      }
    };
    return { ...channel, rateHz, stretches, copy };
  });

  const listsOf = (name: string, heart: BeatList['heart']): BeatList[] =>
    contents.matrices(prefix + name).map((samples, i, all) => ({
      name: `${file.name} (${name}${all.length > 1 ? ` ${i + 1}` : ''})`,
      heart,
      timesS: allOf(file.name, samples)
        .filter((sample) => sample >= 1 && sample <= sampleCount)
        .map((sample) => (sample - 1) / rateHz)
        .sort((a, b) => a - b),
    }));
  const beatLists = [...listsOf('fqrs', 'fetal'), ...listsOf('mqrs', 'maternal')];
  return { ...contentOf(format, tracks), beatLists, simulated: true };
}
