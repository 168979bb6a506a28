<!-- @component Which measure of which runs the study shows, and what is left out of it. -->
<script lang="ts">
  import type { StudyResults } from '../../../src-main/service/contract/index.ts';
  import Button from '../../controls/Button.svelte';
  import { formatUnit } from '../../state/format.ts';
  import { nameOfLabel } from '../../state/methods.svelte.ts';
  import { call } from '../../state/service.svelte.ts';
  import { attempt } from '../../state/toasts.svelte.ts';
  import type { StudyAddress } from './address.ts';

  interface Props {
    study: StudyResults;
    onchange: (changes: StudyAddress) => void;
  }

  let { study, onchange }: Props = $props();

  const kinds = $derived(study.recordings.flatMap(({ leftOut }) => leftOut?.kind ?? []));
  const reasons = $derived(
    [...new Set(kinds)].map((kind) => `${kind} (${kinds.filter((each) => each === kind).length})`),
  );
  const omitted = $derived(
    `${kinds.length} of ${study.recordings.length} left out: ${reasons.join(', ')}`,
  );

  function limitLoss(input: HTMLInputElement): void {
    if (!input.reportValidity()) return;
    const maxPercent = input.value === '' ? null : input.valueAsNumber;
    void attempt(() => call('study.limitSignalLoss', { maxPercent }));
  }
</script>

<div class="choices row">
  <select
    aria-label="Measure"
    title={study.measure.help}
    bind:value={() => study.measure.id, (measure: string) => onchange({ measure })}
  >
    {#each new Set(study.measures.map(({ group }) => group)) as label (label)}
      <optgroup {label}>
        {#each study.measures.filter(({ group }) => group === label) as each (each.id)}
          <option value={each.id}>
            {each.label}{each.unit && ` (${formatUnit(each.unit)})`}
          </option>
        {/each}
      </optgroup>
    {/each}
  </select>
  {#if study.analysis !== null}
    <label class="row muted">
      Method
      <select bind:value={() => study.analysis!, (analysis: string) => onchange({ analysis })}>
        {#each study.analyses as analysis (analysis)}<option value={analysis}>
            {nameOfLabel(analysis)}
          </option>{/each}
      </select>
    </label>
  {/if}
  <label class="row muted" title="Recordings with more are left out. Empty leaves none out.">
    Most signal loss (%)
    <input
      type="number"
      min="0"
      max="100"
      step="any"
      placeholder="any"
      value={study.maxSignalLossPercent}
      onchange={(event) => limitLoss(event.currentTarget)}
    />
  </label>
  <div class="omitted row" role="status">
    {#if kinds.length > 0}
      <Button
        variant="quiet"
        icon="warning"
        title={omitted}
        onclick={() => onchange({ part: 'recordings' })}
      >
        <span class="truncated">{omitted}</span>
      </Button>
    {:else}
      <span class="muted">None left out</span>
    {/if}
  </div>
</div>

<style>
  .choices {
    flex: none;
    gap: 1rem;
    padding-inline: 0.25rem;
  }
  label {
    flex: none;
  }
  select {
    max-width: 18rem;
    color: var(--text);
  }
  label select {
    max-width: 11rem;
  }
  input {
    width: 4.5rem;
    color: var(--text);
  }
  .omitted {
    flex: 1;
    justify-content: flex-end;
    min-width: 0;
  }
  .omitted :global(button) {
    max-width: 100%;
  }
</style>
