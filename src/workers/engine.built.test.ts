import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { experimentOf } from '../../test/run';
import { tool } from '../core/tools/run/tool';
import { Engine } from './engine';
import { nodeHost } from './node-host';
import { OpenTool } from './open-tool';

/** The built worker, with a way to kill each thread as a crash would. */
function setUp(overrides = {}) {
  const host = nodeHost(pathToFileURL('dist/node/worker.js'));
  const kills = [];
  const spawn = (onCrash) => {
    const thread = host.spawn(onCrash);
    kills.push(() => {
      thread.terminate();
      onCrash('killed by the test');
    });
    return thread;
  };
  const engine = new Engine({ ...host, spawn, ...overrides });
  onTestFinished(() => engine.close());
  let hear;
  const open = new OpenTool(engine, {
    ...tool,
    fold: (report, event) => (hear?.(event), tool.fold(report, event)),
  });
  const start = (query, onEvent) => {
    hear = onEvent;
    return open.run(experimentOf(`threads=2&method=ibf&${query}`));
  };
  return { engine, kills, start };
}

test.each([true, false])(
  'a new run stops the old one, whose events end there (shared memory: %s)',
  async (canShareMemory) => {
    const { start } = setUp({ canShareMemory });
    const heard = [];
    let second;
    const first = start('n=8000', ({ type }) => {
      heard.push('first');
      if (type === 'trees')
        second = start('n=100', (event) => event.type === 'factorized' && heard.push(event.summary.rows));
    });
    expect(await first).toMatchObject({ state: 'stopped' });
    expect((await second).state).toBe('done');
    expect(heard).toEqual(['first', 'first', 100]);
  },
);

test('of many runs asked for at once, only the last is made', async () => {
  const { start } = setUp();
  const endings = await Promise.all([100, 101, 102].map((n) => start(`n=${n}`)));
  expect(endings.map(({ state }) => state)).toEqual(['stopped', 'stopped', 'done']);
});

test.each([0, 1])(
  'the crash of thread %i ends the run, and the next run gets new threads',
  async (victim) => {
    const { start, kills } = setUp();
    const ending = await start('n=8000', ({ type }) => type === 'chain' && kills[victim]());
    expect(ending).toMatchObject({ state: 'crashed', message: 'killed by the test' });
    expect((await start('n=300')).state).toBe('done');
    expect(kills).toHaveLength(4);
  },
);
