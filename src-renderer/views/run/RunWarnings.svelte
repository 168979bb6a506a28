<!-- @component A run's warnings. Many about single leads are folded, so that the rest are seen. -->
<script lang="ts">
  import Notice from '../../controls/Notice.svelte';

  let { warnings }: { warnings: string[] } = $props();

  const MOST_OF_LEADS = 3;

  const ofLeads = $derived(warnings.filter((warning) => warning.startsWith('Lead "')));
  const folded = $derived(ofLeads.length > MOST_OF_LEADS ? ofLeads : []);
</script>

{#each warnings.filter((warning) => !folded.includes(warning)) as warning, index (index)}
  <Notice tone="warning">{warning}</Notice>
{/each}
{#if folded.length > 0}
  <Notice tone="warning">
    <details>
      <summary>{folded.length} faults in the leads</summary>
      {#each folded as warning, index (index)}<p>{warning}</p>{/each}
    </details>
  </Notice>
{/if}

<style>
  summary {
    cursor: pointer;
  }
  p {
    margin-top: 0.375rem;
  }
</style>
