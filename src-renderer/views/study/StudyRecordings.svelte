<!-- @component Every recording with its value, and whether it counts. -->
<script lang="ts">
  import type { StudyRecording, StudyResults } from '../../../src-main/service/contract/index.ts';
  import Badge from '../../controls/Badge.svelte';
  import Button from '../../controls/Button.svelte';
  import DataTable from '../../controls/DataTable.svelte';
  import FormDialog from '../../controls/FormDialog.svelte';
  import Panel from '../../controls/Panel.svelte';
  import type { Column } from '../../controls/table.ts';
  import TextField from '../../controls/TextField.svelte';
  import { formatCount, formatNumber, formatUnit } from '../../state/format.ts';
  import { go } from '../../state/navigation.svelte.ts';
  import { call } from '../../state/service.svelte.ts';
  import { attempt } from '../../state/toasts.svelte.ts';
  import { formatAge } from '../sessions/session-fields.ts';

  let { study }: { study: StudyResults } = $props();

  let selected = $state<number[]>([]);
  let asking = $state(false);
  let reason = $state('');

  const canTakeBack = $derived(
    study.recordings.some(
      ({ recordingId, leftOut }) => leftOut?.kind === 'by hand' && selected.includes(recordingId),
    ),
  );

  const whyLeftOut = ({ leftOut }: StudyRecording): string =>
    [leftOut?.kind, leftOut?.detail].filter(Boolean).join(': ');

  const columns: Column<StudyRecording>[] = $derived.by(() => {
    const { label, short = label, unit, digits } = study.measure;
    return [
      { id: 'recording', label: 'Recording', value: (row) => row.name, width: '13%' },
      { id: 'participant', label: 'Participant', value: (row) => row.participant, width: '9%' },
      { id: 'group', label: 'Group', value: (row) => row.group, width: '11%' },
      { id: 'visit', label: 'Visit', value: (row) => row.visit, numeric: true, width: '4rem' },
      {
        id: 'age',
        label: 'Gestation',
        value: (row) => row.gestationalAgeDays,
        text: formatAge,
        width: '10rem',
      },
      {
        id: 'value',
        label: unit ? `${short} (${formatUnit(unit)})` : short,
        value: (row) => row.value,
        text: (row) => formatNumber(row.value, digits),
        numeric: true,
        width: '12rem',
      },
      {
        id: 'loss',
        label: 'Loss (%)',
        value: (row) => row.signalLossPercent,
        text: (row) => formatNumber(row.signalLossPercent, 1),
        numeric: true,
        width: '5.5rem',
      },
      { id: 'left out', label: 'Left out', value: whyLeftOut, cell: notes },
    ];
  });

  async function leaveOut(why: string | null): Promise<void> {
    await call('study.leaveOut', { recordingIds: [...selected], reason: why });
    selected = [];
  }

  const open = ({ run, recordingId }: StudyRecording): void =>
    go(run ? { view: 'run', id: run.id } : { view: 'recording', id: recordingId });
</script>

{#snippet notes(row: StudyRecording)}
  <div class="row">
    <span class="why spacer truncated" title={whyLeftOut(row)}>{whyLeftOut(row)}</span>
    {#if row.run?.part}<Badge tone="warning" title={row.run.label}>Part</Badge>{/if}
    {#if row.run?.corrected}<Badge>Corrected</Badge>{/if}
    {#if row.run?.reviewed}<Badge tone="success">Reviewed</Badge>{/if}
  </div>
{/snippet}

<Panel title="Recordings" flush grow>
  {#snippet actions()}
    <Button disabled={!canTakeBack} onclick={() => attempt(() => leaveOut(null))}>Take back</Button>
    <Button disabled={selected.length === 0} onclick={() => (asking = true)}>Leave out…</Button>
  {/snippet}
  <DataTable
    label="Recordings of the study"
    dense
    rows={study.recordings}
    {columns}
    key={({ recordingId }) => recordingId}
    onopen={open}
    bind:selected
  />
</Panel>

{#if asking}
  <FormDialog
    title="Leave {formatCount(selected.length, 'recording')} out"
    action="Leave out"
    size="small"
    onsubmit={() => leaveOut(reason)}
    onclose={() => (asking = false)}
  >
    <TextField
      label="Reason"
      help="What is left out stays in the library, and is flagged in the table."
      maxlength={500}
      bind:value={reason}
    />
  </FormDialog>
{/if}

<style>
  .why {
    color: var(--warning);
  }
</style>
