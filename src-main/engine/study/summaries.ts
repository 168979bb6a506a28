/**
 * Repeated visits are not independent, so each participant is first reduced to a mean and a slope,
 * and groups are compared on those (summary measures: Matthews et al. 1990).
 */
import { groupBy } from '../group-by.ts';
import { mean, sum } from '../math/statistics.ts';
import type { Estimate } from '../measures/results.ts';
import { differenceWithInterval, meanWithInterval } from './student.ts';

export interface Observation {
  participant: string;
  group: string;
  visit: number;
  gestationalAgeDays: number | null;
  value: number;
}

export interface ParticipantSummary {
  participant: string;
  group: string;
  recordingCount: number;
  /** The mean of each visit's recordings, in the order given. */
  visits: { gestationalAgeDays: number | null; value: number }[];
  /** Of her visits. */
  mean: number;
  meanAgeDays: number | null;
  /** The change in a week, by least squares. */
  slope: number | null;
}

/** An estimate's `count` is of participants. */
export interface GroupSummary {
  group: string;
  recordingCount: number;
  meanAgeDays: number | null;
  mean: Estimate;
  slope: Estimate | null;
}

/** Over less, the change from one day to the next would pass for a trend many times its size. */
const LEAST_SLOPE_DAYS = 7;

const known = (values: (number | null)[]): number[] => values.filter((value) => value !== null);

function meanOfKnown(values: (number | null)[]): number | null {
  return known(values).length > 0 ? mean(known(values)) : null;
}

function weeklySlope(visits: ParticipantSummary['visits']): number | null {
  const dated = visits.filter(({ gestationalAgeDays }) => gestationalAgeDays !== null);
  const days = dated.map(({ gestationalAgeDays }) => gestationalAgeDays!);
  if (!(Math.max(...days) - Math.min(...days) >= LEAST_SLOPE_DAYS)) return null;
  const weeks = days.map((each) => (each - mean(days)) / 7);
  return sum(dated.map(({ value }, i) => value * weeks[i])) / sum(weeks.map((each) => each ** 2));
}

export function summariseParticipants(observations: Observation[]): ParticipantSummary[] {
  const byParticipant = groupBy(observations, ({ participant }) => participant);
  return Array.from(byParticipant, ([participant, hers]) => {
    const visits = Array.from(groupBy(hers, ({ visit }) => visit).values(), (ofVisit) => ({
      gestationalAgeDays: ofVisit[0].gestationalAgeDays,
      value: mean(ofVisit.map(({ value }) => value)),
    }));
    return {
      ...{ participant, group: hers[0].group, recordingCount: hers.length, visits },
      mean: mean(visits.map(({ value }) => value)),
      meanAgeDays: meanOfKnown(visits.map(({ gestationalAgeDays }) => gestationalAgeDays)),
      slope: weeklySlope(visits),
    };
  });
}

const means = (members: ParticipantSummary[]): number[] => members.map((each) => each.mean);
const slopes = (members: ParticipantSummary[]): number[] => known(members.map((m) => m.slope));

/** Of at least one member. */
export function summariseGroup(group: string, members: ParticipantSummary[]): GroupSummary {
  return {
    group,
    recordingCount: sum(members.map(({ recordingCount }) => recordingCount)),
    meanAgeDays: meanOfKnown(members.map(({ meanAgeDays }) => meanAgeDays)),
    mean: meanWithInterval(means(members))!,
    slope: meanWithInterval(slopes(members)),
  };
}

/** `second` less `first`. */
export function compareGroups(
  first: ParticipantSummary[],
  second: ParticipantSummary[],
): Pick<GroupSummary, 'mean' | 'slope'> {
  return {
    mean: differenceWithInterval(means(first), means(second))!,
    slope: differenceWithInterval(slopes(first), slopes(second)),
  };
}
