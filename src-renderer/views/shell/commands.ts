import type { MenuCommand } from '../../../src-main/service/contract/host.ts';
import { host } from '../../host/index.ts';
import { go, navigation, type Route } from '../../state/navigation.svelte.ts';
import { call, finishJob } from '../../state/service.svelte.ts';
import { toasts } from '../../state/toasts.svelte.ts';
import { parseAddress } from '../compare/address.ts';
import { importing, openExample } from '../import/importing.svelte.ts';
import { query } from '../sessions/session-query.svelte.ts';
import { dialogs } from './dialogs.svelte.ts';

async function backUp(): Promise<void> {
  const folder = await host.pickExportFolder();
  if (!folder) return;
  const { files = [] } = await finishJob(await call('library.backup', { folder: folder.handle }));
  await host.deliverExport(folder);
  toasts.show('Backed up the library.', { detail: files.join(', ') });
}

async function restoreBackup(): Promise<void> {
  const file = await host.pickFile('backup');
  if (file) dialogs.shown = { name: 'restore', file };
}

/** The recordings that the view shows or has selected. Undefined for the whole library. */
async function recordingsInView(route: Route): Promise<number[] | undefined> {
  if (route.view === 'recording') return [route.id];
  if (route.view === 'comparisons') {
    const address = parseAddress(route.params);
    if (address?.kind === 'study') return address.recordingIds;
    return address?.recordingId ? [address.recordingId] : undefined;
  }
  if (route.view === 'study') {
    const tags = route.params.tag ? [route.params.tag] : [];
    return (await call('recordings.list', { tags })).map(({ id }) => id);
  }
  const selection = query.selected.length > 0 ? { sessionIds: query.selected } : query.filter;
  const recordings = await call(
    'recordings.list',
    route.view === 'session' ? { sessionIds: [route.id] } : selection,
  );
  return recordings.map(({ id }) => id);
}

async function runsInView(): Promise<number[]> {
  const { route } = navigation;
  if (route.view === 'run') return [route.id];
  const compared = route.view === 'comparisons' ? parseAddress(route.params)?.runIds : undefined;
  if (compared) return compared;
  const runs = await call('runs.list', { recordingIds: await recordingsInView(route) });
  return runs.map(({ id }) => id).reverse();
}

/** What the desktop's menus, the application menu and their keys do. The queue opens itself. */
export const COMMANDS: Record<Exclude<MenuCommand, 'show-jobs'>, () => unknown> = {
  'import-files': () => importing.pick('files'),
  'import-folder': () => importing.pick('folder'),
  'open-example': openExample,
  export: async () => dialogs.exportRuns(await runsInView()),
  backup: backUp,
  restore: restoreBackup,
  'show-sessions': () => go({ view: 'sessions' }),
  'show-review': () => go({ view: 'review' }),
  'show-study': () => go({ view: 'study', params: {} }),
  'show-comparisons': () => go({ view: 'comparisons', params: {} }),
  'show-bin': () => go({ view: 'bin' }),
  'show-shortcuts': () => dialogs.open('shortcuts'),
};
