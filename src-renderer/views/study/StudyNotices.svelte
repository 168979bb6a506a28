<!-- @component What the study still lacks, and what in it does not add up. -->
<script lang="ts">
  import type { StudyResults } from '../../../src-main/service/contract/index.ts';
  import Button from '../../controls/Button.svelte';
  import Notice from '../../controls/Notice.svelte';
  import { formatCount } from '../../state/format.ts';
  import { Submission } from '../../state/submission.svelte.ts';
  import { queueRuns } from '../compare/start-runs.ts';
  import StudyProgress from '../compare/StudyProgress.svelte';
  import { isActive, jobList } from '../jobs/job-list.svelte.ts';

  let { study }: { study: StudyResults } = $props();

  const starting = new Submission();
  const isRunning = $derived(jobList.jobs.some((job) => job.kind === 'run' && isActive(job)));
  const unrunIds = $derived(
    study.recordings.filter((each) => each.lacksRuns).map(({ recordingId }) => recordingId),
  );

  async function runAuto(): Promise<void> {
    const variants = [{ method: 'auto' }];
    jobList.include(await queueRuns({ recordingIds: unrunIds, variants }));
  }
</script>

<StudyProgress recordingIds={study.recordings.map(({ recordingId }) => recordingId)} />
{#if starting.error}
  <Notice error={starting.error} />
{:else if unrunIds.length > 0 && !isRunning}
  <Notice>
    <div class="line row">
      Not analysed yet: {formatCount(unrunIds.length, 'recording')}.
      <Button icon="play" disabled={starting.busy} onclick={() => starting.run(runAuto)}>
        Run auto on {unrunIds.length === 1 ? 'it' : 'them'}
      </Button>
    </div>
  </Notice>
{/if}
{#if study.warnings.length > 0}
  <Notice tone="warning">
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
    <div class="warnings scrolls" tabindex="0">{study.warnings.join(' ')}</div>
  </Notice>
{/if}

<style>
  .line {
    gap: 0.75rem;
    margin-block: -0.15rem;
    --control-height: 1.5rem;
  }
  .warnings {
    max-height: 2.5rem;
  }
</style>
