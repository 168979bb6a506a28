<script lang="ts">
  import { onMount } from 'svelte';
  import Loaded from '../../controls/Loaded.svelte';
  import { navigation } from '../../state/navigation.svelte.ts';
  import { Resource } from '../../state/resource.svelte.ts';
  import { call } from '../../state/service.svelte.ts';
  import { RunEditor } from './run-editor.svelte.ts';
  import RunPage from './RunPage.svelte';

  let { runId, atS }: { runId: number; atS?: number } = $props();

  // svelte-ignore state_referenced_locally
  const editor = new RunEditor(runId);
  const recording = new Resource(() => call('review.recording', { runId }));

  // Asked for behind the beats, this minute is worked out while the page is being built, and kept.
  // The plot asks for it again, and reports any failure.
  onMount(async () => {
    if (atS !== undefined || 'inQueue' in navigation.route) return;
    await new Promise((resolve) => setTimeout(resolve));
    call('runs.denoised', { runId, corrected: true, minute: 0 }).catch(() => {});
  });
</script>

<Loaded resource={editor.resource} label="Opening the run…">
  <Loaded resource={recording}>
    {#snippet children(recording)}
      {#if editor.run}<RunPage run={editor.run} {recording} {editor} {atS} />{/if}
    {/snippet}
  </Loaded>
</Loaded>
