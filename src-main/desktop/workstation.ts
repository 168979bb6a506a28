import { app, type BrowserWindow, session, shell } from 'electron';
import { join } from 'node:path';
import type { HostEvent, PickedFile } from '../service/contract/host.ts';
import { createOrRestore, type Service } from '../service/create-service.ts';
import { FileGrants } from '../service/file-access.ts';
import { loadPageFiles } from '../service/page-files.ts';
import { CHANNEL } from './channels.ts';
import { askForBackup, confirmQuit, showAbout } from './dialogs.ts';
import { answerPage } from './ipc.ts';
import { confineSession, PAGE_URL } from './lockdown.ts';
import type { Log } from './log.ts';
import { type MenuActions, setMenu } from './menu.ts';
import { Preferences } from './preferences.ts';
import { createWindow } from './window.ts';

export interface Workstation {
  /** Brings the window forward and offers the files for import. */
  openFiles(paths: string[]): void;
}

/** Closing the window quits, after asking if jobs are unfinished, and after closing the library. */
function quitWithWindow(window: BrowserWindow, service: Service, log: Log): void {
  let mayClose = false;
  let asking = false;
  window.on('close', async (event) => {
    const jobCount = service.activeJobCount();
    if (mayClose || jobCount === 0) return;
    event.preventDefault();
    if (asking) return;
    asking = true;
    mayClose = await confirmQuit(window, jobCount);
    asking = false;
    if (mayClose) window.close();
  });
  window.on('closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    log.event('quit');
    void service.close().finally(() => app.exit());
  });
}

/** Joins the library, the window and the menu. */
export async function openWorkstation(libraryDir: string, log: Log): Promise<Workstation> {
  const grants = new FileGrants();
  const service = await createOrRestore(
    { libraryDir, files: grants, warmUp: true, log: (fault) => log.fault(fault) },
    askForBackup,
  );
  confineSession(session.defaultSession, loadPageFiles());
  const preferences = new Preferences(join(app.getPath('userData'), 'desktop.json'));
  const window = createWindow(preferences);
  const tellPage = (event: HostEvent): void => window.webContents.send(CHANNEL.hostEvent, event);

  function grantReading(paths: string[]): PickedFile[] {
    preferences.addRecentFiles(paths);
    setMenu(actions, preferences.values.recentFiles);
    return paths.map((path) => grants.grant(path, 'read'));
  }

  const actions: MenuActions = {
    command: (command) => tellPage({ type: 'menu', command }),
    openFiles(paths) {
      if (window.isDestroyed()) return;
      if (window.isMinimized()) window.restore();
      window.focus();
      if (paths.length > 0) tellPage({ type: 'open-files', files: grantReading(paths) });
    },
    clearRecent() {
      preferences.update({ recentFiles: [], saveFolder: undefined });
      setMenu(actions, []);
    },
    showAbout: () => void showAbout(window),
    showLog: () => shell.showItemInFolder(log.path),
  };

  setMenu(actions, preferences.values.recentFiles);
  answerPage({ window, preferences, service, grants, grantReading });
  quitWithWindow(window, service, log);
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    log.event(`the page stopped: ${reason}`);
    // The library and its jobs live here, so a fresh page carries on where that one was.
    if (['crashed', 'oom', 'killed'].includes(reason)) window.reload();
  });
  await window.loadURL(PAGE_URL);
  return { openFiles: actions.openFiles };
}
