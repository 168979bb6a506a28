<!-- @component The beats that came with a recording, and which of them score its runs. -->
<script lang="ts">
  import type {
    CallInput,
    RecordingDetail,
    StoredBeatList,
  } from '../../../src-main/service/contract/index.ts';
  import Button from '../../controls/Button.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import Menu from '../../controls/Menu.svelte';
  import Notice from '../../controls/Notice.svelte';
  import Section from '../../controls/Section.svelte';
  import { host } from '../../host/index.ts';
  import { formatCount } from '../../state/format.ts';
  import { call, finishJob } from '../../state/service.svelte.ts';
  import { Submission } from '../../state/submission.svelte.ts';

  interface Props {
    recording: RecordingDetail;
    onchange: (recording: RecordingDetail) => void;
  }

  let { recording, onchange }: Props = $props();
  const recordingId = $derived(recording.id);
  const submission = new Submission();

  const unreadScalpLeads = $derived(
    recording.channels
      .map(({ name, role }, channel) => ({ name, role, channel }))
      .filter(
        ({ role, channel }) =>
          role === 'reference' && !recording.beatLists.some((list) => list.channel === channel),
      ),
  );

  function update(input: CallInput<'recordings.updateBeatList'>): Promise<void> {
    return submission.run(async () => onchange(await call('recordings.updateBeatList', input)));
  }

  async function add(heart: StoredBeatList['heart']): Promise<void> {
    const picked = await host.pickFile('beats');
    if (!picked) return;
    await submission.run(async () =>
      onchange(await call('recordings.addBeatList', { recordingId, handle: picked.handle, heart })),
    );
  }

  function detect(channel: number): Promise<void> {
    return submission.run(async () =>
      finishJob(await call('recordings.detectReference', { recordingId, channel })),
    );
  }
</script>

<Section title="Reference beats">
  {#snippet actions()}
    <Menu
      label="Add"
      items={[
        { label: 'Fetal beats from a file…', run: () => add('fetal') },
        { label: 'Maternal beats from a file…', run: () => add('maternal') },
      ]}
    />
  {/snippet}
  {#each recording.beatLists as list (list.id)}
    <div role="group" aria-label={list.name}>
      <p class="row">
        <span class="truncated spacer" title={list.name}>{list.name}</span>
        <span class="muted">{formatCount(list.timesS.length, 'beat')}</span>
      </p>
      <div class="row">
        <div class="spacer">
          <Checkbox
            label="Score runs against it"
            disabled={list.heart === 'unknown'}
            bind:checked={
              () => list.isReference, (isReference) => update({ beatListId: list.id, isReference })
            }
          />
        </div>
        <select
          aria-label="Whose beats"
          bind:value={() => list.heart, (heart) => update({ beatListId: list.id, heart })}
        >
          <option value="fetal">Fetal</option>
          <option value="maternal">Maternal</option>
          <option value="unknown">Unknown</option>
        </select>
      </div>
    </div>
  {:else}
    <p class="muted">None. With reference beats, every run is scored.</p>
  {/each}
  {#each unreadScalpLeads as { name, channel } (channel)}
    <Button disabled={submission.busy} onclick={() => detect(channel)}>
      <span class="truncated">Find the beats of {name}</span>
    </Button>
  {/each}
  {#if submission.error}<Notice error={submission.error} />{/if}
</Section>
