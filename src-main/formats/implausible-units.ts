// Notices a unit of voltage that an ECG cannot have.
import { groupBy } from '../engine/group-by.ts';
import type { RecordingSource } from '../engine/recording.ts';
import { microvoltsPer } from '../engine/units.ts';
import { LOWEST_ECG_RATE_HZ, probeChannels, typical } from './probe.ts';
import { quoted } from './problems.ts';

/** An amplifier's own noise is about the least. An adult's QRS on the chest stays below the most. */
const ECG_SWING_UV = { least: 3, usual: 150, most: 10_000 };

/** Beside sound leads, one that swings by this much is a dead electrode's noise, as in CinC's a40. */
const DEAD_LEAD_UV = 0.5;

/** About the rise of a QRS complex. Over so short a time, drift is nothing. */
const SWING_S = 0.02;

/** Fewer pieces than the least may all be a test pattern or an amplifier settling. */
const PROBES = { least: 2, most: 5 };
const UNITS = ['nV', 'uV', 'mV', 'V'];

function largestSwing(samples: Float32Array, lag: number): number {
  let largest = 0;
  for (let i = lag; i < samples.length; i++) {
    largest = Math.max(largest, Math.abs(samples[i] - samples[i - lag]));
  }
  return largest;
}

function likelyUnit(swing: number): string | undefined {
  const sizeOf = (unit: string): number => swing * (microvoltsPer(unit) ?? NaN);
  const distance = (unit: string): number => Math.abs(Math.log(sizeOf(unit) / ECG_SWING_UV.usual));
  const best = UNITS.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  return isPlausible(sizeOf(best)) ? best : undefined;
}

const isPlausible = (swingUv: number): boolean =>
  swingUv >= ECG_SWING_UV.least && swingUv <= ECG_SWING_UV.most;

const familyOf = (name: string): string => name.replace(/[\W\d_]+/g, '').toLowerCase();

/** The values are left as they are: only the user can know. */
export async function unitWarnings(source: RecordingSource): Promise<string[]> {
  const { channels } = source.info;
  const indices = [...channels.keys()].filter(
    (c) => channels[c].rateHz >= LOWEST_ECG_RATE_HZ && microvoltsPer(channels[c].unit),
  );
  const pieces = await probeChannels(source, indices, PROBES.most);
  const sized = indices.flatMap((index, at) => {
    const { name, unit, rateHz } = channels[index];
    const lag = Math.round(SWING_S * rateHz);
    const swing = typical(pieces[at].map((piece) => largestSwing(piece, lag)));
    return swing > 0 && pieces[at].length >= PROBES.least
      ? { name, unit, swing, swingUv: swing * (microvoltsPer(unit) ?? NaN) }
      : [];
  });
  // Beside sound leads, a channel of another name may well be a trigger or a transducer.
  const sound = sized.filter(({ swingUv }) => isPlausible(swingUv)).map((c) => familyOf(c.name));
  const mayBeLead = (name: string): boolean =>
    sound.length === 0 || sound.includes(familyOf(name)) || /e[ck]g|abd/i.test(name);
  const isDeadLead = (swingUv: number): boolean =>
    sound.length > 0 && swingUv < ECG_SWING_UV.least && swingUv > DEAD_LEAD_UV;

  const groups = groupBy(
    sized.filter(
      ({ name, swingUv }) => !isPlausible(swingUv) && mayBeLead(name) && !isDeadLead(swingUv),
    ),
    ({ unit, swing }) => `${unit} ${likelyUnit(swing)}`,
  );
  return Array.from(groups.values(), ([{ name, unit, swing, swingUv }, ...others]) => {
    const which = quoted(name) + (others.length > 0 ? ` and ${others.length} more` : '');
    const likely = likelyUnit(swing);
    return (
      `The unit ${unit} of ${which} is unlikely: swings of ${Number(swing.toPrecision(2))} ${unit} ` +
      `are too ${swingUv > ECG_SWING_UV.most ? 'large' : 'small'} for an ECG. ` +
      (likely ? `The values may be in ${likely}. ` : 'The values may be uncalibrated. ') +
      'Beats do not depend on the unit, but amplitudes do.'
    );
  });
}
