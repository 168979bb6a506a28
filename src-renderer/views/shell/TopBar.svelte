<script lang="ts">
  import Button from '../../controls/Button.svelte';
  import Menu, { type MenuItem } from '../../controls/Menu.svelte';
  import { host } from '../../host/index.ts';
  import { href, navigation, type Route } from '../../state/navigation.svelte.ts';
  import logo from '../../theme/logo.svg?no-inline';
  import { theme } from '../../theme/theme.svelte.ts';
  import JobsQueue from '../jobs/JobsQueue.svelte';
  import { openExampleStudy } from '../study/address.ts';
  import { COMMANDS } from './commands.ts';
  import { dialogs } from './dialogs.svelte.ts';
  import { RESEARCH_NOTICE } from './notice.ts';

  const PLACES: { label: string; route: Route }[] = [
    { label: 'Sessions', route: { view: 'sessions' } },
    { label: 'Review', route: { view: 'review' } },
    { label: 'Study', route: { view: 'study', params: {} } },
    { label: 'Compare', route: { view: 'comparisons', params: {} } },
    { label: 'Bin', route: { view: 'bin' } },
  ];
  const THEMES = [
    ['system', 'Theme of the system'],
    ['light', 'Light theme'],
    ['dark', 'Dark theme'],
  ] as const;

  const view = $derived('inQueue' in navigation.route ? 'review' : navigation.route.view);
  const place = $derived(PLACES.find(({ route }) => route.view === view) ?? PLACES[0]);
  const items: MenuItem[] = $derived([
    { label: 'Import recordings…', run: COMMANDS['import-files'] },
    { label: 'Import a folder…', run: COMMANDS['import-folder'] },
    { label: 'Open the simulated example', run: COMMANDS['open-example'] },
    { label: 'Open the simulated study', run: openExampleStudy },
    { label: 'Back up the library…', run: COMMANDS.backup },
    { label: 'Restore a backup…', run: COMMANDS.restore },
    ...THEMES.map(([choice, label], index) => ({
      label,
      divided: index === 0,
      checked: theme.choice === choice,
      run: () => theme.choose(choice),
    })),
    { label: 'About Pinard', divided: true, run: () => dialogs.open('about') },
  ]);
</script>

<header class="row">
  <span class="brand row"><img src={logo} alt="" />Pinard</span>
  {#if host.kind === 'desktop'}
    <Button variant="quiet" icon="left" label="Back" onclick={() => history.back()} />
    <Button variant="quiet" icon="right" label="Forward" onclick={() => history.forward()} />
  {/if}
  <nav class="row spacer" aria-label="Main">
    {#each PLACES as each (each.label)}
      <a href={href(each.route)} aria-current={each === place ? 'page' : undefined}>{each.label}</a>
    {/each}
  </nav>
  <span class="notice small muted" title={RESEARCH_NOTICE}>
    For research only, not for diagnosis
  </span>
  <JobsQueue />
  <Button
    variant="quiet"
    icon="keyboard"
    label="Keyboard shortcuts"
    onclick={COMMANDS['show-shortcuts']}
  />
  <Menu label="Application menu" icon="menu" {items} />
</header>

<style>
  header {
    flex: none;
    gap: 0.25rem;
    height: 2.625rem;
    padding: 0 0.75rem 0 1rem;
    border-bottom: 1px solid var(--border);
    background: var(--surface);
  }
  .brand {
    margin-right: 1.25rem;
    font-size: 0.9375rem;
    font-weight: 600;
    letter-spacing: -0.01em;
  }
  img {
    width: 1.5rem;
  }
  nav {
    gap: 0.125rem;
  }
  a {
    padding: 0.3rem 0.7rem;
    border-radius: var(--radius);
    color: var(--text-muted);
    font-weight: 500;
    text-decoration: none;
  }
  a:hover {
    background: var(--hover);
  }
  a[aria-current] {
    background: var(--accent-soft);
    color: var(--accent);
  }
  .notice {
    margin-right: 0.75rem;
  }
</style>
