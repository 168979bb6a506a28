/** The two plots of a study. A group has one colour in both. */
import type {
  Estimate,
  MeasureDescription,
  StudyRecording,
  StudyResults,
} from '../../../src-main/service/contract/index.ts';
import { line } from '../../../src-main/service/plots/painter.ts';
import type { Draw } from '../../../src-main/service/plots/scene.ts';
import type { PlotColour } from '../../../src-main/service/plots/types.ts';
import { rangeOf } from '../../../src-main/service/plots/xy-axes.ts';
import type { XyPlot } from '../../../src-main/service/plots/xy-plot.ts';
import { formatGestation } from '../../state/format.ts';

export type Summary = 'mean' | 'slope';

const SERIES_COLOURS = 8;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** As shares of a group's width: its points are spread on the left, and its interval is beside them. */
const PLACES = { points: -0.12, spread: 0.3, interval: 0.2 };

/** With more participants than this, their lines are fainter. */
const FEW_LINES = 30;

export const groupName = (group: string): string => group || 'No group';

/** A saved plot leaves the view and its badge behind. */
const titleOf = ({ measure, simulated }: StudyResults, by: string): string =>
  `${measure.label} by ${by}${simulated ? ' (simulated)' : ''}`;

export const weeklyUnit = ({ unit }: MeasureDescription): string => `${unit} a week`.trim();

/** By all the study's groups, so that none changes colour when another is left out. */
export function groupColours({ recordings }: StudyResults): (group: string) => PlotColour {
  const named = [...new Set(recordings.map(({ group }) => group))].filter(Boolean).sort();
  return (group) => {
    if (group === '') return named.length > 0 ? 'muted' : 'fetal';
    return `series-${(named.indexOf(group) % SERIES_COLOURS) + 1}`;
  };
}

function pointName({ participant, visit, gestationalAgeDays, run }: StudyRecording): string {
  const notes = [run?.corrected && 'corrected', run?.part && 'part of the recording'];
  const age = formatGestation(gestationalAgeDays);
  return [participant, `visit ${visit} at ${age}`, ...notes].filter(Boolean).join(', ');
}

/** `points` holds the recordings of each series. */
export function gestationPlot(study: StudyResults): XyPlot & { points: StudyRecording[][] } {
  const { measure, participants, groups } = study;
  const colourOf = groupColours(study);
  const shown = study.recordings.filter(
    (each) => !each.leftOut && each.gestationalAgeDays !== null,
  );
  const points = groups.map(({ group }) => shown.filter((each) => each.group === group));
  const weeks = shown.flatMap(({ gestationalAgeDays }) =>
    [Math.floor, Math.ceil].map((whole) => whole(gestationalAgeDays! / 7)),
  );
  const opacity = participants.length > FEW_LINES ? 0.25 : 0.75;
  const under: Draw = (painter, frame) => {
    for (const { group, visits } of participants) {
      const places = visits
        .filter(({ gestationalAgeDays }) => gestationalAgeDays !== null)
        .map((visit) => [frame.x(visit.gestationalAgeDays! / 7), frame.y(visit.value)]);
      if (places.length < 2) continue;
      painter.path({ stroke: colourOf(group), width: 1.25, opacity }, (pen) =>
        places.forEach(([x, y], index) => (index === 0 ? pen.moveTo(x, y) : pen.lineTo(x, y))),
      );
    }
  };
  return {
    title: titleOf(study, 'gestational age'),
    x: { label: 'Gestational age', unit: 'weeks', whole: true, range: rangeOf([weeks], 0.02) },
    y: { label: measure.label, unit: measure.unit },
    series: groups.map(({ group, mean }, place) => ({
      label: `${groupName(group)} (n = ${mean.count})`,
      colour: colourOf(group),
      style: 'points',
      x: points[place].map(({ gestationalAgeDays }) => gestationalAgeDays! / 7),
      y: points[place].map(({ value }) => value),
      names: points[place].map(pointName),
    })),
    under,
    points,
  };
}

const boundsOf = (estimate: Estimate | null): number[] =>
  estimate ? [estimate.lower ?? estimate.mean, estimate.mean, estimate.upper ?? estimate.mean] : [];

/** A point for each participant, and beside them their mean with its interval. */
export function groupsPlot(study: StudyResults, summary: Summary): XyPlot {
  const { measure, groups } = study;
  const colourOf = groupColours(study);
  const bounds = groups.map((group) => boundsOf(group[summary]));
  const series = groups.map(({ group }, place) => {
    const members = study.participants.filter((each) => each.group === group);
    const offset = (index: number): number => ((index * GOLDEN_RATIO + 0.5) % 1) - 0.5;
    return {
      label: '',
      colour: colourOf(group),
      style: 'points' as const,
      x: members.map((_, index) => place + PLACES.points + offset(index) * PLACES.spread),
      y: members.map((member) => member[summary]),
      names: members.map(({ participant }) => participant),
    };
  });
  const over: Draw = (painter, frame) =>
    bounds.forEach((values, place) => {
      if (values.length === 0) return;
      const x = frame.x(place + PLACES.interval);
      const [lower, mean, upper] = values.map((value) => frame.y(value));
      const ink = { stroke: 'text', width: 2 } as const;
      line(painter, ink, [x, lower], [x, upper]);
      for (const y of [lower, upper]) line(painter, ink, [x - 4, y], [x + 4, y]);
      painter.circle({ ...ink, fill: 'surface' }, x, mean, 3.5);
    });
  const isSlope = summary === 'slope';
  const all = [...series.map(({ y }) => y), ...bounds, isSlope ? [0] : []];
  return {
    title: titleOf(study, 'group'),
    x: { label: '', categories: groups.map(({ group }) => groupName(group)) },
    y: {
      label: isSlope ? 'Change' : measure.label,
      unit: isSlope ? weeklyUnit(measure) : measure.unit,
      range: rangeOf(all, 0.08),
    },
    series,
    over,
    rules: isSlope ? [{ axis: 'y', value: 0 }] : [],
    legend: [
      { label: 'Participant', colour: 'muted', mark: 'point' },
      { label: 'Mean, 95% CI', colour: 'trace', mark: 'ring' },
    ],
  };
}
