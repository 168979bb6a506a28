import { app, type BrowserWindow, dialog, type OpenDialogOptions } from 'electron';
import { access } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Problem } from '../engine/errors.ts';
import { aboutText } from '../service/about.ts';
import { EXTENSIONS } from '../service/formats.ts';
import { safeFileName } from '../system/names.ts';
import type { Preferences } from './preferences.ts';
import { iconPath } from './window.ts';

const RECORDINGS = [...EXTENSIONS, 'zip', 'gz'];

/** Must run before the app is ready. Linux's portal dialogs ignore a folder before version 4. */
export function prepareDialogs(): void {
  app.commandLine.appendSwitch('xdg-portal-required-version', '4');
}

const filtersFor = (name: string, extensions: string[]): OpenDialogOptions['filters'] => [
  // Some systems match extensions by case.
  { name, extensions: extensions.flatMap((end) => [end, end.toUpperCase()]) },
  { name: 'All files', extensions: ['*'] },
];

export const PICKERS = {
  files: {
    title: 'Import recordings',
    properties: ['openFile', 'multiSelections'],
    filters: filtersFor('Recordings', RECORDINGS),
  },
  spreadsheet: {
    title: 'Choose the spreadsheet',
    properties: ['openFile'],
    filters: filtersFor('Spreadsheets', ['xlsx', 'csv', 'tsv', 'txt']),
  },
  backup: {
    title: 'Choose a backup',
    properties: ['openFile'],
    filters: filtersFor('Backups', ['sqlite']),
  },
  // An annotator can have any extension.
  beats: { title: 'Choose a file of beats', properties: ['openFile'] },
  folder: { title: 'Import a folder', properties: ['openDirectory'] },
  'export-folder': {
    title: 'Choose where to save',
    buttonLabel: 'Save here',
    properties: ['openDirectory', 'createDirectory'],
  },
} satisfies Record<string, OpenDialogOptions>;

/** A share that is out of reach can take a minute to say so. */
const FOLDER_WAIT_MS = 2000;

function documentsFolder(): string {
  try {
    return app.getPath('documents');
  } catch {
    // Windows has none to give when it is on a share that is out of reach.
    return app.getPath('home');
  }
}

/** Where a dialog opens. Told nothing, Electron opens in Downloads every time. */
async function startFolder(last: string | undefined): Promise<string> {
  if (last === undefined) return documentsFolder();
  const reached = access(last).then(
    () => last,
    () => undefined,
  );
  return (await Promise.race([reached, sleep(FOLDER_WAIT_MS)])) ?? documentsFolder();
}

export async function askForPaths(
  window: BrowserWindow,
  preferences: Preferences,
  what: keyof typeof PICKERS,
): Promise<string[]> {
  const { recentFiles, saveFolder } = preferences.values;
  const isSaving = what === 'export-folder';
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    ...PICKERS[what],
    defaultPath: await startFolder(isSaving ? saveFolder : recentFiles.map(dirname).at(0)),
  });
  if (canceled) return [];
  if (isSaving) preferences.update({ saveFolder: filePaths[0] });
  return filePaths;
}

/** The dialog itself asks before it returns a file that exists. */
export async function askWhereToSave(
  window: BrowserWindow,
  preferences: Preferences,
  suggestedName: string,
): Promise<string | undefined> {
  const name = safeFileName(suggestedName);
  const extension = extname(name).slice(1);
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(await startFolder(preferences.values.saveFolder), name),
    filters: extension ? [{ name: extension.toUpperCase(), extensions: [extension] }] : [],
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  if (canceled || !filePath) return undefined;
  preferences.update({ saveFolder: dirname(filePath) });
  return filePath;
}

/** Before there is a window, for a library that is too damaged to open. */
export async function askForBackup({ reason, remedy }: Problem): Promise<string | undefined> {
  const { response } = await dialog.showMessageBox({
    type: 'error',
    title: 'Pinard cannot open its library',
    message: reason,
    detail: remedy,
    buttons: ['Restore a backup…', 'Quit'],
    cancelId: 1,
  });
  if (response === 1) return undefined;
  const options = { ...PICKERS.backup, defaultPath: documentsFolder() };
  return (await dialog.showOpenDialog(options)).filePaths.at(0);
}

export async function confirmQuit(window: BrowserWindow, jobCount: number): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: jobCount === 1 ? 'A job has not finished.' : `${jobCount} jobs have not finished.`,
    detail: 'Quitting stops unfinished jobs. Everything that has finished is saved.',
    buttons: ['Keep working', 'Quit'],
    defaultId: 0,
    cancelId: 0,
  });
  return response === 1;
}

export async function showAbout(window: BrowserWindow): Promise<void> {
  await dialog.showMessageBox(window, {
    title: 'About Pinard',
    icon: iconPath(),
    message: `Pinard ${app.getVersion()}`,
    detail: `${aboutText()}\n\nElectron ${process.versions.electron}. MIT licence.`,
    buttons: ['Close'],
  });
}
