import type { DesktopBridge, Host } from '../../src-main/service/contract/host.ts';
import { unwrap } from './outcome.ts';

declare global {
  interface Window {
    pinardDesktop?: DesktopBridge;
  }
}

export function desktopHost(bridge: DesktopBridge): Host {
  return {
    kind: 'desktop',
    // As JSON, so that both transports take the same inputs, reactive proxies included.
    call: (name, input) => bridge.call(name, JSON.stringify({ input })).then(unwrap),
    subscribe: bridge.subscribe,
    onHostEvent: bridge.onHostEvent,
    pickFiles: () => bridge.pick('files').then(unwrap),
    pickFile: async (kind) => unwrap(await bridge.pick(kind)).at(0),
    pickFolder: () => bridge.pick('folder').then(unwrap),
    acceptDrop: (drop) => bridge.acceptDrop([...drop.files]).then(unwrap),
    pickExportFolder: async () => unwrap(await bridge.pick('export-folder'))[0] ?? null,
    // The files are already where the user wants them.
    deliverExport: () => Promise.resolve(),
    saveFile: (name, content) => bridge.saveFile(name, content).then(unwrap),
    savePdf: (name, html) => bridge.savePdf(name, html).then(unwrap),
  };
}
