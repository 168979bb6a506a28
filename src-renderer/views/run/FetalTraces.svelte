<!-- @component The fetal ECG with its beats, above the leads it came from. -->
<script lang="ts" module>
  const LEAD_CHOICES = {
    input: 'Input leads',
    level: 'Input leads without wander (3 Hz high-pass)',
    fetal: 'Fetal ECG in each lead',
    hidden: 'No leads',
  } as const;
  const LEVEL_HZ = 3;

  /** Kept from one run to the next. */
  let choice = $state<keyof typeof LEAD_CHOICES>('input');
  /** A doubtful beat is judged by itself, and not by what its neighbours lend it. */
  const denoises = $state({ run: true, queue: false });
</script>

<script lang="ts">
  import { untrack } from 'svelte';
  import type { RunDetail, TraceName } from '../../../src-main/service/contract/index.ts';
  import { notesOf } from '../../../src-main/service/plots/notes.ts';
  import Badge from '../../controls/Badge.svelte';
  import Button from '../../controls/Button.svelte';
  import Menu from '../../controls/Menu.svelte';
  import type { TimeView } from '../../plots/time-view.svelte.ts';
  import TracePlot from '../../plots/TracePlot.svelte';
  import type { BeatEditing, BeatMarks, FetchTraces, Lane } from '../../plots/types.ts';
  import { formatUnit } from '../../state/format.ts';
  import { navigation } from '../../state/navigation.svelte.ts';
  import { call } from '../../state/service.svelte.ts';
  import { useShortcuts } from '../../state/shortcuts.svelte.ts';
  import { denoisedWindows, LONGEST_DENOISED_S } from './denoised-minutes.ts';
  import type { RunEditor } from './run-editor.svelte.ts';

  let { run, editor, view }: { run: RunDetail; editor: RunEditor; view: TimeView } = $props();

  const { id: runId, recordingId, settings } = untrack(() => run);
  const channels = settings.channels.map(({ index }) => index);
  let unfiltered = $state(false);
  const place = $derived('inQueue' in navigation.route ? 'queue' : 'run');
  const denoising = $derived(denoises[place]);
  const toggle = (): boolean => (denoises[place] = !denoising);

  const hasFetal = $derived(run.status === 'found');
  const offered = $derived(
    (['input', 'level', 'fetal', 'hidden'] as const).slice(0, hasFetal ? 4 : 2),
  );
  const shown = $derived(offered.includes(choice) ? choice : 'input');
  const corrected = $derived(!editor.showingOriginal);
  /** Beat edits leave the traces alone, but a new label can change which one is the fetal ECG. */
  const labels = $derived(run.findings.components.map(({ label }) => label).join());

  const tooLong = $derived(view.span.toS - view.span.fromS > LONGEST_DENOISED_S);
  const denoised = $derived(hasFetal && denoising && !tooLong);
  const settled = $derived(editor.lastMeasured?.findings);
  /** Made afresh once edits are saved and measured, since the denoised trace follows the beats. */
  const denoisedWindow = $derived.by(() => {
    void settled;
    const of = { runId, corrected };
    return denoisedWindows(settings.span, (minute) => call('runs.denoised', { ...of, minute }));
  });

  useShortcuts('Fetal ECG', [{ keys: ['d'], label: 'Denoised or unaveraged', run: toggle }]);

  const lanes: Lane[] = $derived([
    ...(hasFetal
      ? [
          {
            label: 'Fetal ECG',
            unit: formatUnit(run.unit),
            colour: 'fetal',
            weight: 1.8,
            gaps: run.findings.gaps,
          } as const,
        ]
      : []),
    ...(shown === 'hidden' ? [] : run.leads).map(
      ({ name, unit }, lead) =>
        ({
          label: name,
          unit: formatUnit(shown === 'fetal' ? unit : run.recordedUnits[lead]),
          colour: shown === 'fetal' ? 'fetal' : 'trace',
        }) as const,
    ),
  ]);

  const beats: BeatMarks[] = $derived.by(() => {
    const { fetal, maternal } = run.findings;
    const reference = editor.heart === 'fetal' ? run.fetalReference : run.maternalReference;
    return [
      { label: 'Fetus', colour: 'fetal', ...fetal, editable: editor.target === 'fetal' },
      ...(reference
        ? [
            {
              label: 'Reference',
              colour: 'reference',
              timesS: reference.timesS,
              editable: editor.target === 'reference',
            } as const,
          ]
        : []),
      { label: 'Mother', colour: 'maternal', ...maternal, editable: editor.target === 'maternal' },
    ];
  });

  const fetch: FetchTraces = $derived.by(() => {
    void labels;
    const traces: TraceName[] = [
      ...(hasFetal ? [{ kind: 'fetal' } as const] : []),
      ...(shown === 'fetal' ? channels.map((_, index) => ({ kind: 'lead', index }) as const) : []),
    ];
    const ofDenoised = denoised && denoisedWindow;
    const ofRun = hasFetal && !denoised && { runId, traces, corrected };
    const highPassHz = Math.max(LEVEL_HZ, settings.filters.highPassHz ?? 0);
    const filters = shown === 'level' ? { ...settings.filters, highPassHz } : settings.filters;
    const ofInput = (shown === 'input' || shown === 'level') && { recordingId, channels, filters };
    return async (span, pixels) => {
      const [restored, made, input] = await Promise.all([
        ofDenoised ? ofDenoised(span, pixels, traces.length) : [],
        ofRun ? call('runs.window', { ...ofRun, span, pixels }) : null,
        ofInput ? call('recordings.window', { ...ofInput, span, pixels }) : null,
      ]);
      unfiltered = input?.filtered === false && Object.keys(filters).length > 0;
      return [...restored, ...(made?.traces ?? []), ...(input?.traces ?? [])];
    };
  });

  const editing: BeatEditing = $derived({
    selectedS: editor.selectedS,
    onselect: (timeS) => (editor.selectedS = timeS),
    onadd: editor.add,
    onmove: editor.move,
    ondelete: editor.delete,
  });
  const notes = $derived(notesOf(run.annotations, run.marks));
</script>

<TracePlot {notes} {view} title="Fetal ECG" {lanes} {fetch} {beats} {editing} leastLaneRem={2}>
  <Menu
    label="Leads"
    variant="quiet"
    items={offered.map((each) => ({
      label: LEAD_CHOICES[each],
      checked: each === shown,
      run: () => (choice = each),
    }))}
  />
  {#if unfiltered}<Badge tone="warning" title="Zoom in to see the leads filtered.">
      Unfiltered
    </Badge>{/if}
</TracePlot>
{#if hasFetal}
  <p class="small muted">
    <Button pressed={denoised} disabled={tooLong} title="D" onclick={toggle}>Denoised</Button>
    {#if denoised}Each beat draws on its neighbours of the same shape. D shows the unaveraged trace.
    {:else if tooLong}Unaveraged. Zoom in to two minutes to see the denoised trace.
    {:else}Unaveraged: all that is left without the mother. D shows the denoised trace.{/if}
  </p>
{/if}

<style>
  p {
    display: flex;
    flex: none;
    align-items: center;
    gap: 0.5rem;
    padding: 0 0.375rem 0.25rem;
  }
</style>
