import { z } from 'zod';
import type { Span } from '../../engine/signal/signal.ts';
import type { RecordingSummary } from '../../store/records.ts';
import { id, ids, takes } from './declare.ts';
import type { Patch } from './patch.ts';
import { edit, type RunDetail, type RunSummary } from './runs.ts';

/** The part of a run that takes long to work out after an edit. */
export type RunMeasured = Pick<RunDetail, 'measures' | 'listed'>;

/** The rest of it. */
export interface RunBeats extends Omit<RunDetail, keyof RunMeasured> {
  /** It would double what is sent. Ask for the run without its corrections instead. */
  original: null;
  /** Where beats are doubtful or the signal is lost, outside the artefacts. Ascending. */
  stretches: Span[];
}

/** A value, as a patch to the one that the caller named in `since`, or else to nothing. */
export interface Update<Value> {
  /** Give it as `since` in the next call. */
  revision: string;
  since: string | null;
  patch?: Patch;
  /** Never set: it carries the type. */
  value?: Value;
}

export interface QueuedRun extends RunSummary {
  participantCode: string;
  stretchCount: number;
  /** Of all those stretches. */
  stretchesS: number;
}

const heart = z.enum(['fetal', 'maternal']);
const since = z.string().max(100).nullish();
const shown = { runId: id, corrected: z.boolean().default(true), since };

const steps = z
  .array(z.union([edit, z.strictObject({ kind: z.enum(['undo', 'redo']) })]))
  .min(1)
  .max(10_000)
  .refine(
    (all) => all.length === 1 || all.every(({ kind }) => kind !== 'label'),
    'a change of labels must come alone',
  );

const referenceEdit = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('add'), heart, timeS: z.number() }),
  z.strictObject({ kind: z.literal('move'), heart, timeS: z.number(), toS: z.number() }),
  z.strictObject({ kind: z.literal('delete'), heart, timeS: z.number() }),
]);

export type ReferenceEdit = z.infer<typeof referenceEdit>;

export const reviewCalls = {
  /** `runs.get` in two halves, each of which sends only what has changed. */
  'review.beats': takes(shown).gives<Update<RunBeats>>(),
  'review.measures': takes(shown).gives<Update<RunMeasured>>(),

  /** The run's recording, without its lists of beats. */
  'review.recording': takes({ runId: id }).gives<RecordingSummary>(),

  /**
   * As `runs.edit`, `runs.undo` and `runs.redo`, without waiting for the measures. Of several
   * steps, all are saved or none.
   */
  'review.correct': takes({
    runId: id,
    steps,
    since,
  }).gives<Update<RunBeats>>(),

  /**
   * Edits the reference of the run's recording, and scores its runs again. A list that came from a
   * file or a scalp lead is kept, and its copy is edited.
   */
  'review.editReference': takes({ runId: id, edit: referenceEdit, since }).gives<
    Update<RunBeats>
  >(),

  /**
   * Makes the run's beats, as corrected, its recording's reference. Outside the run, and in its
   * gaps and artefacts, the beats of the former reference stay.
   */
  'review.makeReference': takes({ runId: id, heart, since }).gives<Update<RunBeats>>(),

  'review.mark': takes({ runIds: ids, reviewed: z.boolean() }).gives<null>(),

  /** By visit, the run that stands for each ECG in the study: by its commonest analysis, or `label`. */
  'review.queue': takes({
    label: z.string().max(2000).optional(),
    tags: z.array(z.string().max(200)).max(100).default([]),
  }).gives<{ runs: QueuedRun[]; labels: string[] }>(),
};
