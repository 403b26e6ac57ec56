import type { Command } from 'commander';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { InputError } from '../core/errors';
import { ISOLATION_HEADERS } from './isolation';

/** The built app. */
const SITE = fileURLToPath(new URL('../site', import.meta.url));
const DEFAULT_PORT = 4173;
const LOOPBACK = '127.0.0.1';

async function listen(server: Server, port: number, mayMove: boolean): Promise<void> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error;
    const cause = `Port ${port} is ${code === 'EACCES' ? 'not open to this user' : 'in use'}.`;
    if (!mayMove)
      throw new InputError(`${cause} Choose another with --port, or pass --port 0 for any free one.`);
    console.error(`${cause} Taking a free one.`);
    await listen(server, 0, false);
  }
}

async function serve(options: { port?: string; open: boolean }, command: Command): Promise<void> {
  if (command.args.length > 0) {
    throw new InputError(
      `There is no command "${command.args[0]}". The commands are ${command.commands.map((known) => known.name()).join(', ')}.`,
    );
  }
  const port = options.port ?? String(DEFAULT_PORT);
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65535)
    throw new InputError(`port must be a whole number from 0 to 65535, not "${port}".`);

  // The other commands start sooner without these two.
  const [{ default: sirv }, { default: open }] = await Promise.all([import('sirv'), import('open')]);
  // Files are looked up on each request, so a rebuild needs no restart.
  const files = sirv(SITE, { dev: true, etag: true });
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(ISOLATION_HEADERS)) response.setHeader(name, value);
    // An asset's name holds a hash of its contents.
    if (request.url?.startsWith('/assets/'))
      response.setHeader('Cache-Control', 'max-age=31536000, immutable');
    // A missing asset may be there after the next build, so its absence is not to be cached.
    files(request, response, () => void response.writeHead(404, { 'Cache-Control': 'no-store' }).end());
  });
  await listen(server, Number(port), options.port === undefined);
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  console.log(`Butterfly Playground is at ${url}`);
  // With no browser to open, the printed address is enough.
  if (options.open && process.stdout.isTTY) await open(url).catch(() => undefined);
}

export function addServeAction(program: Command): void {
  program
    .option('--port <port>', `the port to serve on (default: ${DEFAULT_PORT})`)
    .option('--no-open', 'do not open a browser')
    .allowExcessArguments()
    .action(serve);
}
