import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { experimentOf } from '../../test/run';
import { Engine } from './engine';
import { nodeHost } from './node-host';

function setUp() {
  const host = nodeHost(pathToFileURL('test/failing-worker.js'));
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
