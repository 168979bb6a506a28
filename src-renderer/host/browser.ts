import type { Host, Outcome, PickedFile } from '../../src-main/service/contract/host.ts';
import { decodeWire } from '../../src-main/service/contract/wire.ts';
import { chooseFiles, type ChosenFile, download, droppedFiles } from './browser-files.ts';
import { unwrap } from './outcome.ts';

const UNREACHABLE: Outcome<never> = {
  problem: {
    code: 'bad-request',
    reason: 'Pinard is no longer running at this address.',
    remedy: 'Start it again and open the address it prints.',
  },
};
const BLOB_LIFETIME_MS = 60_000;

/** Routes are relative, because the page's own path holds the token. */
async function post<Value>(route: string, body?: BodyInit): Promise<Value> {
  let outcome: Outcome<Value> = UNREACHABLE;
  const response = await fetch(`api/${route}`, { method: 'POST', body }).catch(() => null);
  if (response?.headers.get('content-type') === 'application/octet-stream') {
    outcome = decodeWire(await response.arrayBuffer()) as Outcome<Value>;
  }
  return unwrap(outcome);
}

async function upload(
  chosen: ChosenFile[],
  onCopy?: (fraction: number) => void,
): Promise<PickedFile[]> {
  if (chosen.length === 0) return [];
  const batch = await post<string>('uploads');
  const totalBytes = chosen.reduce((sum, { file }) => sum + file.size, 0) || 1;
  let sentBytes = 0;
  onCopy?.(0);
  for (const { path, file } of chosen) {
    await post(`upload/${batch}?path=${encodeURIComponent(path)}`, file);
    sentBytes += file.size;
    onCopy?.(sentBytes / totalBytes);
  }
  return post(`uploaded/${batch}`);
}

function listen(target: EventTarget, type: string, listener: (event: Event) => void): () => void {
  target.addEventListener(type, listener);
  return () => target.removeEventListener(type, listener);
}

export function browserHost(): Host {
  const events = new EventSource('api/events');
  // Events sent before the stream opens are lost, so calls that might cause them wait for it.
  const listening = new Promise((resolve) => (events.onopen = events.onerror = resolve));
  // The server says goodbye when it stops. Its next start has another token, so don't retry.
  events.addEventListener('goodbye', () => events.close());

  return {
    kind: 'browser',
    async call(name, input) {
      const body = JSON.stringify({ input });
      // Once it is open, a request leaves at once: before the redraw that may have caused it.
      if (events.readyState === EventSource.CONNECTING) await listening;
      return post(`call/${encodeURIComponent(name)}`, body);
    },
    subscribe: (listener) =>
      listen(events, 'message', (event) => listener(JSON.parse((event as MessageEvent).data))),
    onHostEvent(listener) {
      let connected = true;
      const stops = ['open', 'error', 'goodbye'].map((type) =>
        listen(events, type, () => {
          if (connected === (type === 'open')) return;
          connected = !connected;
          listener({ type: 'connection', connected });
        }),
      );
      return () => stops.forEach((stop) => stop());
    },
    pickFiles: async (onCopy) => upload(await chooseFiles('files'), onCopy),
    pickFile: async () => (await upload(await chooseFiles('file'))).at(0),
    pickFolder: async (onCopy) => upload(await chooseFiles('folder'), onCopy),
    acceptDrop: async (drop, onCopy) => upload(await droppedFiles(drop), onCopy),
    pickExportFolder: () => post('export-folders'),
    deliverExport: async ({ handle }) => download(`api/download/${handle}`, ''),
    async saveFile(name, content) {
      const url = URL.createObjectURL(new Blob([content as BlobPart]));
      download(url, name);
      setTimeout(() => URL.revokeObjectURL(url), BLOB_LIFETIME_MS);
      return true;
    },
  };
}
