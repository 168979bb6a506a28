/**
 * The denoised fetal ECG of a run. It is worked out from the run's traces and its current beats when
 * a span is read, so it follows corrections and takes no space.
 */
import type { Findings } from '../fetal/extraction.ts';
import { clamp } from '../math/statistics.ts';
import { traceLayout } from '../measures/traces.ts';
import { sampleRange, type RecordingSource } from '../recording.ts';
import { missingRuns } from '../signal/gaps.ts';
import type { Signal, Span } from '../signal/signal.ts';
import { trustedBeatsIn, type TrustedBeat } from './beats.ts';
import { restoreBeats, SEAM_S, type RestoredBeats } from './restore-beats.ts';
import { cutAt, interpolateInto } from './stack.ts';

export interface DenoisedRun {
  findings: Pick<Findings, 'fetal' | 'maternal' | 'gaps' | 'components'>;
  span: Span;
  /** Laid out as `measures/traces.ts` says. */
  traces: RecordingSource;
  /** Nothing is drawn in these, or learnt from them. */
  artefacts?: readonly Span[];
}

/** Blocks are fixed in time, so a sample does not depend on the span that is asked for. */
const BLOCK_S = 60;
/** A block also learns from the beats this far to each side. */
const CONTEXT_S = 15;
/** Beyond the longest cycle. */
const EDGE_S = 2;
const BLOCKS_KEPT = 3;

/** From 0 to 1 across a seam between two beats, so that the two weights add up to 1. */
const fadeIn = (afterSeamS: number): number => clamp(0.5 + afterSeamS / SEAM_S, 0, 1);

/** Each beat over its own cycle, and NaN where there is none. */
function drawBeats(
  { frame, stack }: RestoredBeats,
  beats: TrustedBeat[],
  { rateHz, channels }: Signal,
): Float32Array[] {
  const count = channels[0].length;
  const drawn = channels.map(() => new Float32Array(count).fill(NaN));
  beats.forEach(({ timeS, fromS, toS }, beat) => {
    const joined = fromS - (beats[beat - 1]?.toS ?? -Infinity) < SEAM_S / 2;
    const [start, end] = [fromS - SEAM_S / 2, toS + SEAM_S / 2].map((edgeS) =>
      clamp(Math.ceil(edgeS * rateHz), 0, count),
    );
    const cycle = new Float32Array(end - start);
    const position = frame.before + (start / rateHz - timeS) * frame.rateHz;
    drawn.forEach((samples, c) => {
      interpolateInto(cycle, cutAt(stack[c], beat, frame.length), position, frame.rateHz / rateHz);
      for (let t = start; joined && t < end && !Number.isNaN(samples[t]); t++) {
        const weight = fadeIn(t / rateHz - fromS);
        cycle[t - start] = weight * cycle[t - start] + (1 - weight) * samples[t];
      }
      samples.set(cycle, start);
    });
  });
  drawn.forEach((samples, c) => {
    for (const { start, end } of missingRuns(channels[c])) samples.fill(NaN, start, end);
  });
  return drawn;
}

/** The best trace, then each lead, as in `run.traces` and on the same clock. */
export function denoisedSource(run: DenoisedRun): RecordingSource {
  const { findings, span, traces, artefacts = [] } = run;
  const channels = traceLayout(traces, findings).fetal;
  const [channel] = traces.info.channels;
  const { rateHz } = channel;
  const blockSamples = Math.round(BLOCK_S * rateHz);
  const usable = { fetal: findings.fetal, gaps: [...findings.gaps, ...artefacts] };
  const kept = new Map<number, Promise<Float32Array[]>>();

  async function denoiseBlock(block: number): Promise<Float32Array[]> {
    const [first, last] = [block, block + 1].map((edge) => edge * blockSamples);
    const [fromS, toS] = [first / rateHz - CONTEXT_S, last / rateHz + CONTEXT_S];
    const reach = { fromS: Math.max(0, fromS - EDGE_S), toS: toS + EDGE_S };
    const { start } = sampleRange(channel, reach);
    const startS = start / rateHz;
    const beats = trustedBeatsIn(usable, span.fromS, { fromS, toS }).map((beat) => ({
      ...beat,
      timeS: beat.timeS - startS,
      fromS: beat.fromS - startS,
      toS: beat.toS - startS,
    }));
    if (beats.length === 0) return channels.map(() => new Float32Array(blockSamples).fill(NaN));
    const maternalS = findings.maternal.timesS
      .filter((timeS) => timeS - span.fromS > fromS && timeS - span.fromS < toS)
      .map((timeS) => timeS - span.fromS - startS);
    const signal = { rateHz, channels: await traces.read(channels, reach) };
    const drawn = drawBeats(restoreBeats(signal, beats, maternalS), beats, signal);
    return drawn.map((samples) => samples.slice(first - start, last - start));
  }

  function blockAt(block: number): Promise<Float32Array[]> {
    const samples = kept.get(block) ?? denoiseBlock(block);
    kept.delete(block);
    kept.set(block, samples);
    if (kept.size > BLOCKS_KEPT) kept.delete(kept.keys().next().value!);
    samples.catch(() => kept.delete(block));
    return samples;
  }

  return {
    info: { ...traces.info, channels: channels.map((c) => traces.info.channels[c]) },
    async read(asked, wanted) {
      const { start, end } = sampleRange(channel, wanted);
      const samples = asked.map(() => new Float32Array(end - start));
      for (let at = start; at < end;) {
        const block = Math.floor(at / blockSamples);
        const [offset, to] = [block * blockSamples, Math.min(end, (block + 1) * blockSamples)];
        const whole = await blockAt(block);
        asked.forEach((c, i) =>
          samples[i].set(whole[c].subarray(at - offset, to - offset), at - start),
        );
        at = to;
      }
      return samples;
    },
  };
}
