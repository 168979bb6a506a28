import { z } from 'zod';
import type { Findings } from '../../engine/fetal/extraction.ts';
import type { ListedMeasure, RunMeasures, Score } from '../../engine/measures/results.ts';
import type { Parameters } from '../../engine/parameters.ts';
import type { Annotation } from '../../engine/recording.ts';
import type { MethodDescription } from '../../engine/separation/method.ts';
import type { Job, RunOutcome, TraceWindow } from '../../store/records.ts';
import type { RunSettings } from '../extraction/settings.ts';
import { filters, id, ids, index, name, pixels, span, takes } from './declare.ts';
import { caliperEdit } from './waveform.ts';

/** Its status, beats and score are those after the user's corrections, unless a call says not. */
export interface RunSummary extends RunOutcome {
  id: number;
  recordingId: number;
  recordingName: string;
  sessionId: number;
  method: string;
  /** The method with what differs from its defaults, such as `fastna lag=2`. */
  label: string;
  /** With every parameter filled in. */
  settings: Required<RunSettings>;
  createdAt: string;
  elapsedMs: number;
  engineVersion: string;
  /** Whether corrections count in its measures. */
  corrected: boolean;
  /** When it was marked as reviewed. */
  reviewedAt: string | null;
  /** Whether it leaves out some of its recording's time. */
  partial: boolean;
}

export interface ReferenceMatch {
  /** The beat list's name. */
  name: string;
  /** Its beats within the run's span. */
  timesS: number[];
  score: Score;
  listed: ListedMeasure[];
  /** Reference beats that the run lacks. */
  missedS: number[];
  /** Beats of the run that the reference lacks. */
  extraS: number[];
}

const mark = z
  .strictObject({
    /** A stretch is measured by itself, and every measure leaves an artefact out. */
    kind: z.enum(['stretch', 'artefact', 'note']),
    fromS: z.number(),
    /** Equal to `fromS` for a note at an instant. */
    toS: z.number(),
    text: z.string().trim().max(500).default(''),
  })
  .refine(
    ({ kind, fromS, toS }) => toS > fromS || (kind === 'note' && toS === fromS),
    'must end after it starts',
  );

/** What a user marked in a run. Only an artefact counts as a correction. */
export type Mark = z.output<typeof mark> & { id: number };

export interface RunDetail extends RunSummary {
  /** With the corrections applied. A beat the user placed has a confidence of 1. */
  findings: Findings;
  /** As the method gave them. Null while there are no corrections. */
  original: Findings | null;
  /** Of `findings`. */
  measures: RunMeasures;
  /** As the table of measures has them. Those against a reference are with the reference. */
  listed: ListedMeasure[];
  /** What the recording holds. Without an ECG, the run has no traces. */
  input: 'ecg' | NonNullable<Findings['input']>;
  /** Ascending. */
  marks: Mark[];
  /** Those of the recording's file that touch the run. */
  annotations: Annotation[];
  fetalReference: ReferenceMatch | null;
  maternalReference: ReferenceMatch | null;
  /** The fetal beats worth a look, ascending: those of low confidence or out of rhythm. */
  doubtfulS: number[];
  canUndo: boolean;
  canRedo: boolean;
  rateHz: number;
  /** Of the best fetal trace. Empty when it has none. */
  unit: string;
  /** The input leads, in the order of `settings.channels`. */
  leads: { name: string; unit: string }[];
  /** Of the same leads in the recording, whose samples a run turns into microvolts. */
  recordedUnits: string[];
  /** The `pinard run` command that repeats it, quoted for this system's shell. */
  commandLine: string;
}

const heart = z.enum(['fetal', 'maternal']).default('fetal');

/** A beat is named by its time, to within a millisecond. */
export const edit = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('add'), heart, timeS: z.number() }),
  z.strictObject({ kind: z.literal('move'), heart, timeS: z.number(), toS: z.number() }),
  z.strictObject({ kind: z.literal('delete'), heart, timeS: z.number() }),
  /** Deletes every beat in a stretch. */
  z.strictObject({ kind: z.literal('clear'), heart, span }),
  /** Accepts a doubtful beat where it is. */
  z.strictObject({ kind: z.literal('confirm'), heart, timeS: z.number() }),
  /**
   * When this changes which components are fetal, the fetal ECG and its beats are found again
   * from those, in place of earlier edits to them. They must pass the same test as any others.
   */
  z.strictObject({
    kind: z.literal('label'),
    component: index,
    label: z.enum(['maternal', 'fetal', 'noise']),
  }),
  /** With `replaces`, it changes that mark, which keeps its id. */
  z.strictObject({ kind: z.literal('mark'), mark, replaces: id.optional() }),
  z.strictObject({ kind: z.literal('unmark'), id }),
  caliperEdit,
  /** Back to the original, keeping stretches and notes. It can be undone like any other edit. */
  z.strictObject({ kind: z.literal('reset') }),
]);

export type Edit = z.input<typeof edit>;

const trace = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('fetal') }),
  /** The fetal ECG in an input lead: `index` is into `RunDetail.leads`. */
  z.strictObject({ kind: z.literal('lead'), index }),
  z.strictObject({ kind: z.literal('component'), index }),
]);

export type TraceName = z.infer<typeof trace>;

const method = z.string().min(1).max(100);
const value = z.union([z.number(), z.string().max(200), z.boolean(), z.null()]);
const parameters = z.record(z.string().max(100), value).default({});

const shared = {
  /** Without them, each recording's enabled abdominal and thoracic channels. */
  channels: z
    .array(z.strictObject({ index, role: z.enum(['abdominal', 'thoracic']) }))
    .min(1)
    .max(1024)
    .optional(),
  /** Without it, the whole recording. */
  span: span.optional(),
  filters: filters.optional(),
  seed: z.number().int().min(0).max(0xffff_ffff).optional(),
};

export interface Preset {
  id: number;
  name: string;
  method: string;
  parameters: Parameters;
  filters: z.infer<typeof filters>;
}

export const runCalls = {
  'methods.list': takes({}).gives<MethodDescription[]>(),

  /**
   * One job per recording and variant, by recording. "Run all methods" is one variant per method,
   * and a sweep one per value. A bad method or parameter refuses the call, and nothing is queued.
   */
  'runs.start': takes({
    recordingIds: ids,
    variants: z
      .array(z.strictObject({ method, parameters }))
      .min(1)
      .max(200)
      .default([{ method: 'auto', parameters: {} }]),
    ...shared,
  }).gives<Job[]>(),

  /** Newest first. Without a filter, every run in the library. */
  'runs.list': takes({
    recordingIds: z.array(id).max(100_000).optional(),
    sessionId: id.optional(),
  }).gives<RunSummary[]>(),

  'runs.get': takes({ runId: id, corrected: z.boolean().default(true) }).gives<RunDetail>(),

  /** One per trace asked for. Times are the recording's. */
  'runs.window': takes({
    runId: id,
    traces: z.array(trace).min(1).max(1024),
    span,
    pixels,
    corrected: z.boolean().default(true),
  }).gives<{ traces: TraceWindow[] }>(),

  /** Saved at once, beside the run. */
  'runs.edit': takes({ runId: id, edit }).gives<RunDetail>(),
  'runs.undo': takes({ runId: id }).gives<RunDetail>(),
  'runs.redo': takes({ runId: id }).gives<RunDetail>(),

  /** By name. */
  'presets.list': takes({}).gives<Preset[]>(),

  /** Replaces a preset of the same name. */
  'presets.save': takes({
    name,
    method,
    parameters,
    filters: filters.default({}),
  }).gives<Preset>(),

  'presets.delete': takes({ presetId: id }).gives<null>(),
};
