<!-- @component A run's measures, warnings and settings, for the side of its view. -->
<script lang="ts">
  import type {
    HeartRate,
    ReferenceMatch,
    RunDetail,
  } from '../../../src-main/service/contract/index.ts';
  import Button from '../../controls/Button.svelte';
  import Facts from '../../controls/Facts.svelte';
  import Section from '../../controls/Section.svelte';
  import { formatCount, formatNumber } from '../../state/format.ts';
  import { Resource } from '../../state/resource.svelte.ts';
  import { call } from '../../state/service.svelte.ts';
  import CommandLine from './CommandLine.svelte';
  import MeasureGroups from './MeasureGroups.svelte';
  import type { Rerunner } from './reruns.svelte.ts';
  import { measureFact, settingFacts } from './run-facts.ts';
  import RunWarnings from './RunWarnings.svelte';

  let { run, rerunner, onadjust }: { run: RunDetail; rerunner: Rerunner; onadjust: () => void } =
    $props();

  const methods = new Resource(() => call('methods.list', {}));
  const method = $derived(methods.value?.find(({ id }) => id === run.method));
  const shown = $derived(run.listed.filter(({ needs }) => !needs || run.status === 'found'));
  const advised = $derived(rerunner.offered(run).filter((rerun) => rerun.advised));
</script>

{#snippet heart(name: string, colour: string, { medianBpm, beatCount }: HeartRate)}
  <div role="group" aria-label={name} title={medianBpm.reason ?? 'Median heart rate'}>
    <p class="name" style:color={colour}>{name}</p>
    {#if medianBpm.value === null}<p class="muted"><b class="none">No rate</b></p>{:else}<p>
        <b>{formatNumber(medianBpm.value)}</b> <span class="muted">bpm</span>
      </p>{/if}
    <p class="small muted">
      {#if beatCount > 0}{formatCount(beatCount, 'beat')}
      {:else if run.input === 'ecg'}not found
      {:else}{medianBpm.value === null ? 'not in the file' : "a monitor's trace"}{/if}
    </p>
  </div>
{/snippet}

{#snippet scores(title: string, match: ReferenceMatch | null)}
  {#if match}
    <Section {title}>
      <Facts facts={[['Reference', match.name], ...match.listed.map(measureFact)]} />
    </Section>
  {/if}
{/snippet}

<div class="rates columns">
  {@render heart('Fetus', 'var(--fetal)', run.measures.fetal)}
  {@render heart('Mother', 'var(--maternal)', run.measures.maternal)}
</div>
<!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
<div class="scrolls spacer" tabindex="0">
  {#if run.findings.warnings.length + advised.length > 0}
    <Section title="Warnings">
      <RunWarnings warnings={run.findings.warnings} />
      {#each advised as rerun (rerun.label)}
        <Button disabled={rerunner.busy} onclick={() => rerunner.start(run, rerun)}>
          {rerun.label}
        </Button>
      {/each}
    </Section>
  {/if}
  <MeasureGroups listed={shown} />
  {@render scores('Against the reference', run.fetalReference)}
  {@render scores('Maternal reference', run.maternalReference)}
  {#if run.input === 'ecg'}<Section title="Settings">
      {#snippet actions()}
        <Button title="Go to the recording with these settings" onclick={onadjust}>Adjust</Button>
      {/snippet}
      <Facts facts={settingFacts(run, method)} />
    </Section>
    <CommandLine {run} />{/if}
</div>

<style>
  .rates {
    padding: 0.625rem 0.875rem;
    border-bottom: 1px solid var(--border);
  }
  .name {
    font-weight: 600;
  }
  b {
    font-size: 1.625rem;
    font-weight: 600;
    font-variant-numeric: tabular-nums;
    letter-spacing: -0.02em;
    line-height: 1.15;
  }
  .none {
    font-size: 1.125rem;
    font-weight: 500;
    line-height: 1.875rem;
  }
</style>
