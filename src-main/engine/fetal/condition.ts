import { vertexOffset } from '../kernels/peaks.ts';
import { slopePowers } from '../kernels/tones.ts';
import { clamp, median } from '../math/statistics.ts';
import { bandPass, notch, type Filter } from '../signal/filter-design.ts';
import { zeroPhase, zeroPhaseChannels } from '../signal/filters.ts';
import { bridgeMissing, type SampleRun } from '../signal/gaps.ts';
import { resampleSignal } from '../signal/resample.ts';
import type { Signal } from '../signal/signal.ts';
import { decimate } from './envelope.ts';
import type { ScreenedLeads } from './screening.ts';

/** Fine enough to align and cancel the mother's QRS complex. */
export const WORK_RATE_HZ = 500;
const DETECTION_RATE_HZ = 250;

/** Keeps the P and T waves of a slow fetus, and the corners of its QRS complex. */
const WIDE_BAND_HZ = [0.5, 150] as const;
const WORK_BAND_HZ = [3, 100] as const;
/** Where the fetal QRS complex lies. */
const DETECTION_BAND_HZ = [10, 70] as const;

const MAINS_HZ = [50, 60, 100, 120, 150, 180];
const NEIGHBOUR_HZ = 4;
/** Hum is notched when it has this many times the power of the frequencies beside it. */
const HUM_RATIO = 3;
const LOUD_HUM_RATIO = 1000;
const STRAY_HZ = 0.5;
const LOWEST_HUM_HZ = 15;
const HUM_PROBES = 12;

/** Notches for the mains lines that a lead holds. A needless notch would ring after every beat. */
function humFilter(samples: Float32Array, rateHz: number): Filter {
  const length = Math.min(samples.length - 1, Math.round(rateHz));
  const starts = Array.from({ length: HUM_PROBES }, (_, probe) =>
    Math.floor((probe * (samples.length - 1 - length)) / (HUM_PROBES - 1)),
  );
  const powersAt = slopePowers(samples, starts, length);
  const level = (hz: number): number => median(powersAt(hz / rateHz));
  // A recorder without an anti-aliasing filter folds the harmonics down.
  const folded = MAINS_HZ.map((hz) => Math.abs(hz - rateHz * Math.round(hz / rateHz)));
  return [...new Set(folded)].flatMap((hz) => {
    if (hz < LOWEST_HUM_HZ || hz + NEIGHBOUR_HZ > rateHz / 2) return [];
    const power = level(hz);
    const ratio = (2 * power) / (level(hz - NEIGHBOUR_HZ) + level(hz + NEIGHBOUR_HZ));
    if (!(ratio > HUM_RATIO)) return [];
    // The mains stray from their nominal frequency, and a loud hum shows every stray.
    const around = [level(hz - STRAY_HZ), power, level(hz + STRAY_HZ)].map(Math.log);
    const strayHz = STRAY_HZ * clamp(vertexOffset(around, 1) || 0, -2, 2);
    return notch(rateHz, hz + strayHz, ratio > LOUD_HUM_RATIO ? 3 : 1.5);
  });
}

/** Screened leads without drift or hum, at their own rate. */
export function wideBand({ channels, rateHz }: Signal): Signal {
  const band = bandPass(rateHz, ...WIDE_BAND_HZ);
  return {
    rateHz,
    channels: channels.map((lead) => zeroPhase(lead, [...band, ...humFilter(lead, rateHz)])),
  };
}

/** The band in which hearts are told apart, at the given rate. */
export function workBand(wide: Signal, rateHz = WORK_RATE_HZ): Signal {
  const band = bandPass(rateHz, ...WORK_BAND_HZ);
  return { rateHz, channels: zeroPhaseChannels(resampleSignal(wide, rateHz).channels, band) };
}

/** The band of the fetal QRS complex, at the signal's own rate. Missing samples become silence. */
export function qrsBand({ channels, rateHz }: Signal): Signal {
  const band = bandPass(rateHz, ...DETECTION_BAND_HZ);
  return {
    rateHz,
    channels: zeroPhaseChannels(
      channels.map((channel) => bridgeMissing(channel)),
      band,
    ),
  };
}

/** The same band, from the working rate to the rate of detection. */
export function detectionBand(work: Signal): Signal {
  const step = WORK_RATE_HZ / DETECTION_RATE_HZ;
  const channels = qrsBand(work).channels.map((channel) => decimate(channel, step));
  return { rateHz: DETECTION_RATE_HZ, channels };
}

/** A copy of a signal made from the leads, with `value` wherever its lead cannot be used. */
export function withOutages(signal: Signal, leads: ScreenedLeads, value: number): Signal {
  const ratio = signal.rateHz / leads.rateHz;
  const blank = (channel: Float32Array, runs: SampleRun[]): Float32Array => {
    const copy = runs.length > 0 ? channel.slice() : channel;
    for (const { start, end } of runs) {
      copy.fill(value, Math.floor(start * ratio), Math.ceil(end * ratio));
    }
    return copy;
  };
  return { ...signal, channels: signal.channels.map((x, lead) => blank(x, leads.outages[lead])) };
}
