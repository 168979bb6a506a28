<!-- @component The study's runs, with how much of each is doubtful and which have been reviewed. -->
<script lang="ts">
  import type { QueuedRun } from '../../../src-main/service/contract/index.ts';
  import Button from '../../controls/Button.svelte';
  import DataTable from '../../controls/DataTable.svelte';
  import Empty from '../../controls/Empty.svelte';
  import Loaded from '../../controls/Loaded.svelte';
  import Page from '../../controls/Page.svelte';
  import Panel from '../../controls/Panel.svelte';
  import type { Column } from '../../controls/table.ts';
  import {
    formatCount,
    formatDuration,
    formatMoment,
    formatPercent,
    NO_VALUE,
  } from '../../state/format.ts';
  import { nameOfLabel, nameOfRun } from '../../state/methods.svelte.ts';
  import { call, live } from '../../state/service.svelte.ts';
  import { useShortcuts } from '../../state/shortcuts.svelte.ts';
  import { attempt } from '../../state/toasts.svelte.ts';
  import { describeOutcome } from '../run/outcome.ts';
  import RunBadges from './RunBadges.svelte';
  import { isWaiting, queue, review } from './queue.svelte.ts';

  const listed = live(['runs'], queue.fetch);
  const tags = live(['sessions'], () => call('sessions.tags', {}));
  const runs = $derived(listed.value?.runs ?? []);
  const waiting = $derived(runs.filter(isWaiting));
  // The one that is chosen stays on offer, though no run may have it any more.
  const labels = $derived([...new Set([...(listed.value?.labels ?? []), queue.label])]);
  const tagNames = $derived([...new Set([...(tags.value ?? []).map(({ tag }) => tag), queue.tag])]);
  let selected = $state.raw<number[]>([]);
  const chosen = $derived(runs.filter(({ id }) => selected.includes(id)));
  const marking = $derived(chosen.some(isWaiting));

  const columns: Column<QueuedRun>[] = [
    { id: 'participant', label: 'Participant', value: (run) => run.participantCode, width: '9rem' },
    { id: 'recording', label: 'Recording', value: (run) => run.recordingName },
    { id: 'method', label: 'Method', value: (run) => run.label, cell: method, width: '18rem' },
    {
      id: 'result',
      label: 'Fetal rate',
      value: (run) => run.medianFetalBpm,
      text: (run) => describeOutcome(run.status, run.medianFetalBpm),
      numeric: true,
      width: '7rem',
    },
    {
      id: 'loss',
      label: 'Signal loss',
      value: (run) => run.signalLoss,
      text: (run) => formatPercent(run.signalLoss, 1),
      numeric: true,
      width: '7rem',
    },
    {
      id: 'warnings',
      label: 'Warnings',
      value: (run) => run.warningCount || null,
      numeric: true,
      width: '6rem',
    },
    {
      id: 'stretches',
      label: 'Doubtful stretches',
      value: (run) => run.stretchCount,
      text: ({ stretchCount, stretchesS }) =>
        stretchCount > 0 ? `${stretchCount} (${formatDuration(stretchesS)})` : 'none',
      numeric: true,
      width: '10rem',
    },
    {
      id: 'reviewed',
      label: 'Reviewed',
      value: (run) => run.reviewedAt,
      text: ({ reviewedAt }) => (reviewedAt ? formatMoment(reviewedAt) : NO_VALUE),
      width: '9.5rem',
    },
  ];

  async function mark(): Promise<void> {
    await call('review.mark', { runIds: chosen.map(({ id }) => id), reviewed: marking });
    selected = [];
  }

  const start = (): void => review(waiting[0]);

  useShortcuts('Review queue', [
    { keys: ['f'], label: 'Start the review', when: () => waiting.length > 0, run: start },
  ]);
</script>

{#snippet method(run: QueuedRun)}
  <span class="row">
    <span class="truncated" title={run.label}>{nameOfRun(run)}</span>
    <RunBadges run={{ ...run, reviewedAt: null }} />
  </span>
{/snippet}

<Page title="Review">
  {#snippet details()}
    {#if runs.length > 0}
      {runs.length - waiting.length} of {formatCount(runs.length, 'run')} reviewed
    {/if}
  {/snippet}
  {#snippet actions()}
    {#if chosen.length > 0}
      <Button onclick={() => attempt(mark)}>
        Mark {chosen.length} as {marking ? 'reviewed' : 'not reviewed'}
      </Button>
    {/if}
    <select aria-label="Tag" bind:value={queue.tag}>
      <option value="">All sessions</option>
      {#each tagNames.filter(Boolean) as tag (tag)}<option value={tag}>{tag}</option>{/each}
    </select>
    <select aria-label="Method" bind:value={queue.label}>
      <option value="">The study's runs</option>
      {#each labels.filter(Boolean) as label (label)}
        <option value={label}>{nameOfLabel(label)}</option>
      {/each}
    </select>
    <Button
      variant="primary"
      icon="play"
      title="Key: F"
      disabled={waiting.length === 0}
      onclick={start}
    >
      {waiting.length < runs.length ? 'Continue' : 'Start'} the review
    </Button>
  {/snippet}
  <Panel title="Runs to review" bare flush grow>
    <Loaded resource={listed} label="Finding the doubtful stretches…">
      {#if runs.length > 0}
        <DataTable
          label="Runs to review"
          rows={runs}
          {columns}
          key={(run) => run.id}
          onopen={review}
          bind:selected
        />
      {:else}
        <Empty icon="check" title="Nothing to review">
          Run a method on your recordings. Their doubtful stretches then queue up here.
        </Empty>
      {/if}
    </Loaded>
  </Panel>
</Page>

<style>
  select {
    width: auto;
    max-width: 15rem;
  }
</style>
