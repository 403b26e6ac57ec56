import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { experimentOf } from '../../test/run';
import { Engine } from './engine';
import { nodeHost } from './node-host';

const folder = mkdtempSync(join(tmpdir(), 'butterfly-'));
afterAll(() => rmSync(folder, { recursive: true }));

// Bundled once, or each of the many threads would compile the sources again.
beforeAll(() =>
  build({
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    ssr: { noExternal: true },
    build: {
      ssr: 'test/failing-worker.js',
      target: 'node20',
      outDir: folder,
      emptyOutDir: false,
      rolldownOptions: { output: { entryFileNames: 'worker.mjs' } },
    },
  }),
);

function setUp() {
  const host = nodeHost(pathToFileURL(join(folder, 'worker.mjs')));
  const spawn = vi.fn(host.spawn);
  const engine = new Engine({ ...host, spawn });
  onTestFinished(() => engine.close());
  const run = (onLeader, onHelper) =>
    engine.run({ experiment: experimentOf('threads=2'), onLeader, onHelper }, () => undefined);
  return { spawn, run };
}

test.each([
  ['trap', 'nothing', 'out of bounds'],
  ['bug', 'nothing', 'null'],
  ['trap', 'computation', 'out of bounds'],
])('a %s on a helper replaces the workers (on the leader: %s)', async (onHelper, onLeader, message) => {
  const { spawn, run } = setUp();
  expect(await run(onLeader, onHelper)).toEqual({
    state: 'crashed',
    message: expect.stringContaining(message),
  });
  expect((await run('nothing', 'nothing')).state).toBe('done');
  expect(spawn).toHaveBeenCalledTimes(4);
});

test('an error that a helper raises on purpose keeps its kind, and the workers', async () => {
  const { spawn, run } = setUp();
  expect(await run('nothing', 'input')).toEqual({ state: 'refused', message: 'Bad input.' });
  expect(await run('nothing', 'computation')).toEqual({ state: 'failed', message: 'No way on.' });
  expect((await run('nothing', 'nothing')).state).toBe('done');
  expect(spawn).toHaveBeenCalledTimes(2);
});
