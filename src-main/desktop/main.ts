import { app, dialog } from 'electron';
import { join } from 'node:path';
import { toProblem } from '../engine/errors.ts';
import { defaultLibraryDir } from '../service/create-service.ts';
import { type LaunchArguments, parseLaunchArguments } from './arguments.ts';
import { prepareDialogs } from './dialogs.ts';
import { lockDownApp, requireSandbox } from './lockdown.ts';
import { Log } from './log.ts';
import { openWorkstation } from './workstation.ts';

function start({ libraryDir, files }: LaunchArguments): void {
  const log = new Log(join(app.getPath('logs'), 'pinard.log'));
  log.event(
    `start: Pinard ${app.getVersion()}, Electron ${process.versions.electron}, ${process.platform}`,
  );
  process.on('uncaughtException', (error) => log.fault(error));
  process.on('unhandledRejection', (error) => log.fault(error));
  lockDownApp();
  prepareDialogs();

  const opened = app
    .whenReady()
    .then(requireSandbox)
    .then(() => openWorkstation(defaultLibraryDir(libraryDir), log))
    .catch((error: unknown) => {
      const { code, reason, remedy } = toProblem(error);
      log.event(`could not start: ${code}`);
      log.fault(error);
      if (code !== 'cancelled')
        dialog.showErrorBox('Pinard cannot start', `${reason}\n\n${remedy}`);
      app.exit(1);
    });
  const openFiles = (paths: string[]): void =>
    void opened.then((workstation) => workstation?.openFiles(paths));

  openFiles(files);
  // The second start's own reading of its arguments: Chromium reorders the ones it passes on.
  app.on('second-instance', (_event, _words, _folder, given) =>
    openFiles((given as LaunchArguments).files),
  );
  app.on('open-file', (event, path) => {
    event.preventDefault();
    openFiles([path]);
  });
}

const launch = parseLaunchArguments(process.argv.slice(1));
// Run as `electron .`, the first plain argument is the program's own folder.
if (process.defaultApp) launch.files.shift();

if (app.requestSingleInstanceLock(launch)) start(launch);
else app.quit();
