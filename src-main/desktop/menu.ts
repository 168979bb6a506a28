import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import { basename } from 'node:path';
import type { MenuCommand } from '../service/contract/host.ts';

export interface MenuActions {
  command(command: MenuCommand): void;
  openFiles(paths: string[]): void;
  clearRecent(): void;
  showAbout(): void;
  showLog(): void;
}

const SEPARATOR: Item = { type: 'separator' };
const isMac = process.platform === 'darwin';
const onlyIf = (condition: boolean, ...items: Item[]): Item[] => (condition ? items : []);

export function setMenu(actions: MenuActions, recentFiles: string[]): void {
  const item = (id: MenuCommand, label: string, accelerator?: string): Item => ({
    id,
    label,
    accelerator,
    click: () => actions.command(id),
  });
  const about: Item = { id: 'about', label: 'About Pinard', click: actions.showAbout };
  const recent: Item[] = recentFiles.map((path) => ({
    // A single ampersand would mark a shortcut letter.
    label: basename(path).replaceAll('&', '&&'),
    click: () => actions.openFiles([path]),
  }));
  const clear: Item = {
    label: 'Clear this list',
    enabled: recent.length > 0,
    click: actions.clearRecent,
  };

  const template: Item[] = [
    ...onlyIf(isMac, {
      label: app.name,
      submenu: [
        about,
        SEPARATOR,
        { role: 'hide' },
        { role: 'hideOthers' },
        SEPARATOR,
        { role: 'quit' },
      ],
    }),
    {
      label: '&File',
      submenu: [
        item('import-files', 'Import recordings…', 'CmdOrCtrl+O'),
        item('import-folder', 'Import a folder…', 'CmdOrCtrl+Shift+O'),
        { id: 'recent', label: 'Recent files', submenu: [...recent, SEPARATOR, clear] },
        item('open-example', 'Open the simulated example'),
        SEPARATOR,
        item('export', 'Export…', 'CmdOrCtrl+E'),
        item('backup', 'Back up the library…'),
        item('restore', 'Restore a backup…'),
        SEPARATOR,
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        item('show-sessions', 'Sessions', 'CmdOrCtrl+1'),
        item('show-review', 'Review'),
        item('show-study', 'Study'),
        item('show-comparisons', 'Comparisons', 'CmdOrCtrl+2'),
        item('show-jobs', 'Jobs', 'CmdOrCtrl+J'),
        item('show-bin', 'Bin'),
        SEPARATOR,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
        ...onlyIf(!app.isPackaged, SEPARATOR, { role: 'toggleDevTools' }),
      ],
    },
    ...onlyIf(isMac, { role: 'windowMenu' }),
    {
      label: '&Help',
      role: 'help',
      submenu: [
        item('show-shortcuts', 'Keyboard shortcuts', 'F1'),
        { label: 'Show the log file', click: actions.showLog },
        ...onlyIf(!isMac, SEPARATOR, about),
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
