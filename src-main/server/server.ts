import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { PinardError } from '../engine/errors.ts';
import { createService } from '../service/create-service.ts';
import { FileGrants } from '../service/file-access.ts';
import { loadPageFiles, SECURITY_HEADERS } from '../service/page-files.ts';
import { admit } from './guard.ts';
import { Refusal } from './refusal.ts';
import { answer, type Parts } from './routes.ts';
import { Transfers } from './transfers.ts';

export interface ServerOptions {
  libraryDir: string;
  /** Default: any free port. */
  port?: number;
  /** The built renderer, when it is not beside this code. */
  rendererDir?: string;
  /** Told of bugs. */
  log(message: string): void;
}

export interface RunningServer {
  /** The workstation's address, token included. */
  url: string;
  close(): Promise<void>;
}

function refuse(response: ServerResponse, { status, message }: Refusal): void {
  const headers = { 'content-type': 'text/plain; charset=utf-8', connection: 'close' };
  response.writeHead(status, headers).end(`${message}\n`);
}

/** Serves the workstation to this computer alone. */
export async function startServer({
  libraryDir,
  port = 0,
  rendererDir,
  log,
}: ServerOptions): Promise<RunningServer> {
  const token = randomBytes(24).toString('hex');
  const pageFiles = loadPageFiles(rendererDir);
  const grants = new FileGrants();
  const service = await createService({ libraryDir, files: grants, warmUp: true, log });
  const transfers = new Transfers(grants);
  const parts: Parts = { service, grants, transfers, pageFiles, eventStreams: new Set() };
  service.subscribe((event) => {
    for (const stream of parts.eventStreams) stream.write(`data: ${JSON.stringify(event)}\n\n`);
  });

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    for (const header of Object.entries(SECURITY_HEADERS)) response.setHeader(...header);
    try {
      const route = admit(request, token);
      if (route === undefined) response.writeHead(308, { location: `/${token}/` }).end();
      else await answer(parts, route, request, response);
    } catch (error) {
      if (response.headersSent) return void response.destroy();
      if (error instanceof Refusal) return refuse(response, error);
      log(String((error as Error).stack));
      refuse(response, new Refusal(500, 'Pinard met an unexpected fault.'));
    }
  }

  // A night's recording may take longer to upload than Node's default allows.
  const server = createServer({ requestTimeout: 0 }, handle);

  async function close(): Promise<void> {
    const streams = [...parts.eventStreams];
    parts.eventStreams.clear();
    for (const stream of streams) stream.end('event: goodbye\ndata:\n\n');
    server.close();
    await service.close();
    await new Promise(setImmediate);
    server.closeAllConnections();
    transfers.close();
  }

  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (cause) {
    await close();
    throw new PinardError(
      'bad-request',
      `Port ${port} cannot be used (${(cause as NodeJS.ErrnoException).code}).`,
      'Choose another, or leave --port out to take a free one.',
      { cause },
    );
  }
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`, close };
}
