<!-- @component Participants, their visits and their groups, on the way to plots and a table. -->
<script lang="ts">
  import type { PickedFile, StudyResults } from '../../../src-main/service/contract/index.ts';
  import Button from '../../controls/Button.svelte';
  import Empty from '../../controls/Empty.svelte';
  import Loaded from '../../controls/Loaded.svelte';
  import Page from '../../controls/Page.svelte';
  import Panel from '../../controls/Panel.svelte';
  import Segmented from '../../controls/Segmented.svelte';
  import { host } from '../../host/index.ts';
  import { formatCount } from '../../state/format.ts';
  import { call, live } from '../../state/service.svelte.ts';
  import { useShortcuts } from '../../state/shortcuts.svelte.ts';
  import { Submission } from '../../state/submission.svelte.ts';
  import { attempt, toasts } from '../../state/toasts.svelte.ts';
  import { importing } from '../import/importing.svelte.ts';
  import SimulatedBadge from '../sessions/SimulatedBadge.svelte';
  import { openExampleStudy, PARTS, showStudy, type StudyAddress } from './address.ts';
  import Participants from './Participants.svelte';
  import SheetDialog from './SheetDialog.svelte';
  import StudyChoices from './StudyChoices.svelte';
  import StudyNotices from './StudyNotices.svelte';
  import StudyPlots from './StudyPlots.svelte';
  import StudyRecordings from './StudyRecordings.svelte';
  import { exportTable } from './table-export.svelte.ts';
  import TableDialog from './TableDialog.svelte';

  let { address }: { address: StudyAddress } = $props();

  const { measure, analysis, tag } = $derived(address);
  const part = $derived(PARTS.find(({ value }) => value === address.part)?.value ?? 'plots');
  const tags = $derived(tag ? [tag] : []);
  const results = live(['sessions', 'recordings', 'runs'], () =>
    call('study.results', { tags, measure, analysis }),
  );
  const allTags = live(['sessions'], () => call('sessions.tags', {}));
  const tagNames = $derived(new Set([...(allTags.value ?? []).map((each) => each.tag), ...tags]));
  const recordings = $derived(results.value?.recordings ?? []);
  const codes = $derived(new Set(recordings.map(({ participant }) => participant).filter(Boolean)));
  const scope = $derived({ tags, analysis: results.value?.analysis ?? undefined });

  const work = new Submission();
  let sheet = $state.raw<PickedFile>();
  let showsOptions = $state(false);

  const change = (changes: StudyAddress): void =>
    showStudy({ ...address, ...changes }, { replace: true });

  const pickSheet = (): Promise<void> =>
    attempt(async () => (sheet = await host.pickFile('spreadsheet')));

  const start = (task: () => Promise<void>): Promise<void> =>
    work.run(() => task().catch((error) => toasts.fail(error)));

  useShortcuts(
    'Study',
    PARTS.map(({ value, label }, index) => ({
      keys: [`${index + 1}`],
      label,
      run: () => change({ part: value }),
    })),
  );
</script>

{#snippet nothingCounts({ analysis }: StudyResults)}
  <Panel title="Plots" bare grow>
    {#if analysis === null}
      <Empty icon="trace" title="No runs yet">The plots fill as the recordings are analysed.</Empty>
    {:else}
      <Empty icon="trace" title="Every recording is left out of this measure">
        {recordings.find(({ leftOut }) => leftOut?.kind === 'not measurable')?.leftOut?.detail}
        {#snippet actions()}
          <Button onclick={() => change({ part: 'recordings' })}>See why</Button>
        {/snippet}
      </Empty>
    {/if}
  </Panel>
{/snippet}

<Page title="Study">
  {#snippet details()}
    {#if recordings.length > 0}
      <Segmented
        label="Part"
        options={PARTS}
        bind:value={() => part, (to) => change({ part: to })}
      />
    {/if}
    {#if tagNames.size > 0}
      <select aria-label="Filter by tag" bind:value={() => tag ?? '', (to) => change({ tag: to })}>
        <option value="">All tags</option>
        {#each tagNames as name (name)}<option value={name}>{name}</option>{/each}
      </select>
    {/if}
    {#if results.value?.simulated}<SimulatedBadge />{/if}
    {#if recordings.length > 0}
      <span class="truncated">
        {formatCount(codes.size, 'participant')}, {formatCount(recordings.length, 'recording')}
      </span>
    {/if}
  {/snippet}
  {#snippet actions()}
    {#if recordings.length > 0}
      <Button icon="import" onclick={pickSheet}>Spreadsheet…</Button>
      <Button disabled={!scope.analysis} onclick={() => (showsOptions = true)}>
        Table options…
      </Button>
      <Button
        variant="primary"
        icon="export"
        disabled={!scope.analysis || work.busy}
        onclick={() => start(() => exportTable(scope))}
      >
        Export table
      </Button>
    {/if}
  {/snippet}

  <Loaded resource={results} label="Gathering the study…">
    {#snippet children(study)}
      {#if study.recordings.length === 0}
        <Empty icon="trace" title="No recordings in this study yet">
          Import a folder of visits. Then apply the lab's spreadsheet.
          {#snippet actions()}
            <Button variant="primary" icon="folder" onclick={() => importing.pick('folder')}>
              Import a folder…
            </Button>
            <Button disabled={work.busy} onclick={() => start(openExampleStudy)}>
              {work.busy ? 'Simulating…' : 'Open the simulated study'}
            </Button>
          {/snippet}
        </Empty>
      {:else}
        <div class="study stack">
          {#if part !== 'participants'}<StudyChoices {study} onchange={change} />{/if}
          <StudyNotices {study} />
          {#if part === 'participants'}
            <Participants codes={tag ? codes : undefined} />
          {:else if part === 'recordings'}
            <StudyRecordings {study} />
          {:else if study.participants.length > 0}
            <StudyPlots {study} />
          {:else}
            {@render nothingCounts(study)}
          {/if}
        </div>
      {/if}
    {/snippet}
  </Loaded>
</Page>

{#if sheet}
  <SheetDialog file={sheet} onclose={() => (sheet = undefined)} />
{:else if showsOptions}
  <TableDialog {scope} onclose={() => (showsOptions = false)} />
{/if}

<style>
  .study {
    flex: 1;
    gap: 0.5rem;
    min-height: 0;
    /* Room for the focus ring of the first row. */
    padding-top: 2px;
  }
  select {
    flex: none;
    max-width: 10rem;
    color: var(--text);
  }
</style>
