import { app, protocol, type Session } from 'electron';
import { PinardError } from '../engine/errors.ts';
import type { PageFile } from '../service/page-files.ts';

const SCHEME = 'pinard';
export const PAGE_URL = `${SCHEME}://app/`;

/** For every page Pinard opens. */
export const SAFE_PREFERENCES = {
  contextIsolation: true,
  sandbox: true,
  nodeIntegration: false,
  webviewTag: false,
  // It would download dictionaries.
  spellcheck: false,
};

/**
 * Chromium's word for a host that is never found. The Electron that stands in for CI has the older
 * spelling. With the wrong one no connection is made either, but the resolver is woken.
 */
const NO_HOST = parseInt(process.versions.chrome) <= 114 ? '~NOTFOUND' : '^NOTFOUND';

/** Must run before the app is ready. */
export function lockDownApp(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true } },
  ]);
  // No name resolves, whichever part of Chromium asks.
  app.commandLine.appendSwitch('host-resolver-rules', `MAP * ${NO_HOST}`);
  app.commandLine.appendSwitch('no-proxy-server');
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event, url) => {
      // The workstation loads itself afresh after a restore.
      if (!url.startsWith(`${PAGE_URL}#`)) event.preventDefault();
    });
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    // WebRTC would send UDP to an address without asking the resolver or the session.
    contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
  });
}

/** Where the system blocks the sandbox, an AppImage's launcher turns it off without a word. */
export function requireSandbox(): void {
  if (!process.env.APPIMAGE || !app.commandLine.hasSwitch('no-sandbox')) return;
  throw new PinardError(
    'system-unsupported',
    "This AppImage was started without Chromium's sandbox, which Ubuntu 24.04 and later deny it.",
    "Install Pinard's .deb package, which may use the sandbox, or run `pinard serve` and use a browser.",
  );
}

/** Lets a session load these files and nothing else, from disk or network. */
export function confineSession(session: Session, files: Pick<Map<string, PageFile>, 'get'>): void {
  session.setSpellCheckerEnabled(false);
  session.setSpellCheckerLanguages([]);
  // The one permission: the button that copies a run's command line.
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  session.setPermissionCheckHandler((_contents, permission) => isAllowed(permission));
  session.setPermissionRequestHandler((_contents, permission, decide) =>
    decide(isAllowed(permission)),
  );
  session.on('will-download', (event) => event.preventDefault());
  session.webRequest.onBeforeRequest(({ url }, decide) => {
    const isLocal = [PAGE_URL, 'blob:', 'data:', 'devtools:'].some((start) =>
      url.startsWith(start),
    );
    decide({ cancel: !isLocal });
  });
  session.protocol.handle(SCHEME, ({ url }) => {
    const file = files.get(new URL(url).pathname.slice(1));
    return file
      ? new Response(file.body, { headers: file.headers })
      : new Response(null, { status: 404 });
  });
}
