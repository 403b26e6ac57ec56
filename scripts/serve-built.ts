import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

export interface Site {
  readonly url: string;
  readonly close: () => void;
}

/** The built app on a free port, served by the product's own command. */
export async function serveBuilt(): Promise<Site> {
  const server = spawn(process.execPath, ['dist/node/cli.js', '--port', '0', '--no-open'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [line] = (await once(createInterface(server.stdout), 'line')) as [string];
  return { url: line.slice(line.indexOf('http')), close: () => void server.kill() };
}
