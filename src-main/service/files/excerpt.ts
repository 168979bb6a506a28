import { type RecordingSource, sampleRange } from '../../engine/recording.ts';
import type { Span } from '../../engine/signal/signal.ts';
import { parseChannelList, type Selection, selectSpan } from '../extraction/selection.ts';

function laterBy(startTime: string, delayS: number): string {
  const [whole, fraction = '0'] = startTime.split('.');
  const micros = Math.round((Number(`0.${fraction}`) + delayS) * 1e6);
  const date = new Date(Date.parse(`${whole}Z`) + Math.floor(micros / 1e6) * 1000);
  const rest = String(micros % 1e6)
    .padStart(6, '0')
    .replace(/0+$/, '');
  return date.toISOString().slice(0, 19) + (rest && `.${rest}`);
}

/** Some channels and a stretch of a recording, as a recording whose time starts at the stretch. */
export function excerpt(source: RecordingSource, selection: Selection): RecordingSource {
  const { info, converters } = source;
  const indices =
    selection.channels === undefined
      ? info.channels.map((_, index) => index)
      : parseChannelList(info, selection.channels);
  const span = selectSpan(info, selection);
  const durationS = span.toS - span.fromS;
  const ranges = indices.map((index) => sampleRange(info.channels[index], span));
  const channels = indices.map((index, i) => ({
    ...info.channels[index],
    sampleCount: ranges[i].end - ranges[i].start,
  }));
  // An end that was not cut keeps what lies beyond it, as some files have annotations there.
  const kept = {
    fromS: span.fromS > 0 ? span.fromS : -Infinity,
    toS: span.toS < info.durationS ? span.toS : Infinity,
  };
  const overlaps = ({ fromS, toS }: Span): boolean => toS >= kept.fromS && fromS < kept.toS;
  const local = (timeS: number): number =>
    Math.min(Math.max(timeS, kept.fromS), kept.toS) - span.fromS;

  return {
    info: {
      ...info,
      durationS,
      channels,
      ...(info.startTime && { startTime: laterBy(info.startTime, span.fromS) }),
      annotations: info.annotations
        .filter(({ onsetS, durationS }) => overlaps({ fromS: onsetS, toS: onsetS + durationS }))
        .map(({ onsetS, durationS, text }) => {
          const cutS =
            Math.max(0, kept.fromS - onsetS) + Math.max(0, onsetS + durationS - kept.toS);
          return { onsetS: local(onsetS), durationS: durationS - cutS, text };
        }),
      beatLists: info.beatLists.map((list) => ({
        ...list,
        timesS: list.timesS.filter((timeS) => overlaps({ fromS: timeS, toS: timeS })).map(local),
      })),
      gaps: info.gaps
        .filter(overlaps)
        .map(({ fromS, toS }) => ({ fromS: local(fromS), toS: local(toS) })),
    },
    converters: converters && indices.map((index) => converters[index]),
    async read(asked, part) {
      // Each rate rounds the stretch's start in its own way, so each is read by itself.
      const samples = new Map<number, Float32Array>();
      for (const rateHz of new Set(asked.map((i) => channels[i].rateHz))) {
        const group = asked.filter((i) => channels[i].rateHz === rateHz);
        const longest = Math.max(...group.map((i) => channels[i].sampleCount));
        const { start, end } = sampleRange({ rateHz, sampleCount: longest }, part);
        const first = Math.round(span.fromS * rateHz);
        const outer = { fromS: (first + start) / rateHz, toS: (first + end) / rateHz };
        const read = await source.read(
          group.map((i) => indices[i]),
          outer,
        );
        group.forEach((i, k) => samples.set(i, read[k]));
      }
      return asked.map((i) => samples.get(i)!);
    },
  };
}
