// Launches the built command. A test file that uses it is named *.built.test.ts.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';

const SMALL_MACHINE = `--import=${new URL('small-machine.js', import.meta.url).href}`;

/**
 * A temporary folder that lasts as long as the test file, and ways to run the command in it.
 * A line is split at its spaces, unless it is given as a list of words.
 * The command sees one core, as a thread costs more to start than most of these runs do. `--threads` still gives more.
 */
export function commandFolder(script = resolve('dist/node/cli.js')) {
  const folder = mkdtempSync(join(tmpdir(), 'butterfly-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  const path = (name) => join(folder, name);
  const argumentsOf = (line, { allCores = false, bytes = '' } = {}) => [
    ...(allCores ? [] : [`${SMALL_MACHINE}?bytes=${bytes}`]),
    script,
    ...(Array.isArray(line) ? line : line.split(' ')),
  ];
  // Node would read those certificates at every start, and the command makes no request.
  const options = { cwd: folder, env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined } };
  const finish = (program, words) =>
    spawnSync(program, words, { ...options, encoding: 'utf8', timeout: 100_000 });

  return {
    folder,
    path,
    exists: (name) => existsSync(path(name)),
    read: (name) => readFileSync(path(name)),
    text: (name) => readFileSync(path(name), 'utf8'),
    write: (name, content) => writeFileSync(path(name), content),
    /** Runs it to its end, and gives `status`, `stdout` and `stderr`. The machine may have `allCores`, or few `bytes`. */
    cli: (line, machine) => finish(process.execPath, argumentsOf(line, machine)),
    /** Gives the process while it runs. */
    start: (line) => spawn(process.execPath, argumentsOf(line), options),
    /** Runs a line of the POSIX shell, in which the command is called `cli`. */
    sh: (line) =>
      finish('sh', [
        '-c',
        `flag=$1 script=$2; cli() { exec "$0" "$flag" "$script" "$@"; }; ${line}`,
        process.execPath,
        ...argumentsOf([]),
      ]),
    /** Runs another script, such as a user's. */
    node: (...words) => finish(process.execPath, words),
  };
}

/** The JSON that a run printed, without its times, which never repeat. */
export const untimedJson = ({ stdout }) =>
  JSON.parse(stdout, (key, value) => (/seconds$/i.test(key) ? undefined : value));
