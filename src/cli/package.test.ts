// These use the package as a user gets it: with only its published files, outside the checkout.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { codeFor } from '../../app/state/snippets';
import { dependencies, files } from '../../package.json';
import { experimentOf } from '../../test/run';

const folder = mkdtempSync(join(tmpdir(), 'butterfly-user-'));
const installed = join(folder, 'node_modules/butterfly-playground');
const node = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
afterAll(() => rmSync(folder, { recursive: true }));

// Only what the package declares is put in place, so that anything else that it imports is missed.
beforeAll(() => {
  mkdirSync(installed, { recursive: true });
  for (const name of [...files, 'package.json']) cpSync(name, join(installed, name), { recursive: true });
  for (const name of new Set(Object.keys(dependencies).map((one) => one.split('/')[0])))
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name), 'junction');
});

const examples = ['README.md', 'docs/library.md', 'docs/operators.md'].flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/```js\n([^]*?)```/g)].map(([, code]) => code),
);

test.each(examples.map((code, k) => [k, code]))('example %i of the manual prints what it says', (k, code) => {
  writeFileSync(join(folder, `example${k}.mjs`), code);
  const promised = [...code.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, line]) => line);
  expect(promised.length).toBeGreaterThan(0);
  expect(node(`example${k}.mjs`).trim().split('\n')).toEqual(promised);
});

test('the code that the page copies runs, and so does its bundle for a browser', async () => {
  writeFileSync(join(folder, 'copied.mjs'), codeFor(experimentOf('entry=k&param=k=2&n=16')));
  await build({
    root: folder,
    configFile: false,
    logLevel: 'error',
    build: { lib: { entry: 'copied.mjs', formats: ['es'], fileName: () => 'bundle.mjs' } },
  });
  expect(readFileSync(join(folder, 'dist/bundle.mjs'), 'utf8')).not.toMatch(/node:|from ["']/);
  for (const file of ['copied.mjs', 'dist/bundle.mjs'])
    expect(Number(node(file).split(' ')[1])).toBeCloseTo(32, 10);
});

test('the types accept a right call and refuse a wrong one', () => {
  writeFileSync(
    join(folder, 'typed.mts'),
    "import { factorize } from 'butterfly-playground';\nfactorize({ n: 64 }).solve([1]).x.re.fill(0);\nfactorize({ method: 'fast' });\nnew Blob([factorize({ n: 64 }).export('npz')]);",
  );
  const { stdout } = spawnSync(
    process.execPath,
    [
      resolve('node_modules/typescript/bin/tsc'),
      ...'--strict --noEmit --lib es2022,dom --module nodenext typed.mts'.split(' '),
    ],
    { cwd: folder, encoding: 'utf8' },
  );
  expect(stdout.trim().split('\n')).toEqual([expect.stringMatching(/^typed.mts\(3,.*"fast"/)]);
});

test('the server serves the site and nothing else, on loopback, and explains a busy port', async () => {
  const command = join(installed, 'dist/node/cli.js');
  const server = spawn(process.execPath, [command, '--port', '0', '--no-open']);
  onTestFinished(() => server.kill());
  const [, port] = /127\.0\.0\.1:(\d+)/.exec(await once(server.stdout, 'data'));
  const response = async (path) =>
    (await once(get({ host: '127.0.0.1', port, path }), 'response'))[0].resume();
  expect(await response('/')).toMatchObject({
    statusCode: 200,
    headers: { 'cross-origin-opener-policy': 'same-origin' },
  });
  for (const path of ['/../node/cli.js', '/..%2f..%2fpackage.json', '/%'])
    expect((await response(path)).statusCode).toBe(404);
  expect(spawnSync(process.execPath, [command, '--port', port], { encoding: 'utf8' })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`Port ${port} is in use`),
  });
});
