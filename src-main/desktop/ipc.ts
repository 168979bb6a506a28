import { type BrowserWindow, ipcMain, type IpcMainInvokeEvent } from 'electron';
import { isAbsolute } from 'node:path';
import { z } from 'zod';
import type { PickedFile } from '../service/contract/host.ts';
import type { Service } from '../service/create-service.ts';
import type { FileGrants } from '../service/file-access.ts';
import { writeWholeFile } from '../service/files/save.ts';
import { badRequest, callWithJson, outcomeOf } from '../service/transport.ts';
import { CHANNEL } from './channels.ts';
import { askForPaths, askWhereToSave, PICKERS } from './dialogs.ts';
import { PAGE_URL } from './lockdown.ts';
import type { Preferences } from './preferences.ts';
import { printPdf } from './print-pdf.ts';

export interface IpcParts {
  window: BrowserWindow;
  preferences: Preferences;
  service: Service;
  grants: FileGrants;
  /** Lets the page read these, and remembers them as recent. */
  grantReading(paths: string[]): PickedFile[];
}

/** A suggestion, which the dialog cuts to what a disk takes. */
const fileName = z.string().min(1).max(1000);

function isFromPage({ sender, senderFrame }: IpcMainInvokeEvent, window: BrowserWindow): boolean {
  return (
    sender === window.webContents &&
    senderFrame?.parent === null &&
    senderFrame.url.startsWith(PAGE_URL)
  );
}

/** Answers the preload script. Every message has its sender and its arguments checked. */
export function answerPage(parts: IpcParts): void {
  const { window, preferences, service, grants, grantReading } = parts;

  function handle<Words extends unknown[]>(
    channel: string,
    schema: z.ZodType<Words>,
    act: (...words: Words) => unknown,
  ): void {
    ipcMain.handle(channel, (event, ...words) =>
      outcomeOf(() => {
        if (!isFromPage(event, window))
          throw badRequest('The request is not from the workstation.');
        const parsed = schema.safeParse(words);
        if (!parsed.success) throw badRequest('The request is not well formed.');
        return act(...parsed.data);
      }),
    );
  }

  async function save(name: string, content: () => Promise<string | Uint8Array>): Promise<boolean> {
    const path = await askWhereToSave(window, preferences, name);
    if (path) await writeWholeFile(path, await content(), { overwrite: true });
    return Boolean(path);
  }

  handle(CHANNEL.call, z.tuple([z.string(), z.string()]), (name, json) =>
    callWithJson(service, name, json),
  );
  const pickers = Object.keys(PICKERS) as (keyof typeof PICKERS)[];
  handle(CHANNEL.pick, z.tuple([z.enum(pickers)]), async (what) => {
    const paths = await askForPaths(window, preferences, what);
    // Only what is imported joins the recent files.
    if (what === 'files' || what === 'folder') return grantReading(paths);
    return paths.map((path) => grants.grant(path, what === 'export-folder' ? 'write' : 'read'));
  });
  handle(CHANNEL.drop, z.tuple([z.array(z.string().refine(isAbsolute))]), grantReading);
  handle(
    CHANNEL.saveFile,
    z.tuple([fileName, z.union([z.string(), z.instanceof(Uint8Array)])]),
    (name, content) => save(name, async () => content),
  );
  handle(CHANNEL.savePdf, z.tuple([fileName, z.string()]), (name, html) =>
    save(name, () => printPdf(html)),
  );

  service.subscribe((event) => {
    if (!window.isDestroyed()) window.webContents.send(CHANNEL.serviceEvent, event);
  });
}
