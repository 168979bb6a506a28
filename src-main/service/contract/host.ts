import type { Problem } from '../../engine/errors.ts';

/** A file or folder the user chose. The renderer holds its handle and never its path. */
export interface PickedFile {
  handle: string;
  name: string;
}

export type MenuCommand =
  | 'import-files'
  | 'import-folder'
  | 'open-example'
  | 'export'
  | 'backup'
  | 'restore'
  | 'show-sessions'
  | 'show-review'
  | 'show-study'
  | 'show-comparisons'
  | 'show-jobs'
  | 'show-bin'
  | 'show-shortcuts';

export type HostEvent =
  | { type: 'menu'; command: MenuCommand }
  /** From a file association, the recent files or a second start: show the import preview. */
  | { type: 'open-files'; files: PickedFile[] }
  /** The server stopped answering, or answers again: events in between were missed. */
  | { type: 'connection'; connected: boolean };

/** The files that are picked singly, and not imported. */
export type FileKind = 'spreadsheet' | 'backup' | 'beats';

/**
 * What the renderer gets from where it runs: an Electron window or a browser. A failed promise
 * holds an Error that is also a Problem (`code`, `reason`, `remedy`).
 */
export interface Host {
  kind: 'desktop' | 'browser';
  /** A service call. The input is JSON; the result may also hold typed arrays. */
  call(name: string, input: unknown): Promise<unknown>;
  /** The service's events. Returns the function that stops listening. */
  subscribe(listener: (event: unknown) => void): () => void;
  onHostEvent(listener: (event: HostEvent) => void): () => void;

  /** Empty when the user gives up. A browser copies the files to the server, which takes time. */
  pickFiles(onCopy?: (fraction: number) => void): Promise<PickedFile[]>;
  pickFile(kind: FileKind): Promise<PickedFile | undefined>;
  pickFolder(onCopy?: (fraction: number) => void): Promise<PickedFile[]>;
  /** Call it within the drop event, before anything is awaited. */
  acceptDrop(drop: DataTransfer, onCopy?: (fraction: number) => void): Promise<PickedFile[]>;

  /** A folder the service may write in, or null when the user gives up. */
  pickExportFolder(): Promise<PickedFile | null>;
  /** Call it when the service has written: a browser then downloads one file, or a zip of them. */
  deliverExport(folder: PickedFile): Promise<void>;
  /** False when the user gives up. */
  saveFile(suggestedName: string, content: string | Uint8Array): Promise<boolean>;
  /** Prints self-contained HTML. Only on the desktop. */
  savePdf?(suggestedName: string, html: string): Promise<boolean>;
}

/** An error loses its fields across Electron's bridge, so failures travel as values. */
export type Outcome<Value> = { value: Value } | { problem: Problem };

/** All that the preload script gives the page, as `window.pinardDesktop`. */
export interface DesktopBridge extends Pick<Host, 'subscribe' | 'onHostEvent'> {
  call(name: string, inputJson: string): Promise<Outcome<unknown>>;
  pick(what: FileKind | 'files' | 'folder' | 'export-folder'): Promise<Outcome<PickedFile[]>>;
  acceptDrop(files: File[]): Promise<Outcome<PickedFile[]>>;
  saveFile(suggestedName: string, content: string | Uint8Array): Promise<Outcome<boolean>>;
  savePdf(suggestedName: string, html: string): Promise<Outcome<boolean>>;
}
