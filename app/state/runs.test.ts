import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { experimentOf } from '../../test/run';
import { createRunner } from './runs';
import { engine } from './workers';

/** One worker that computes nothing, and ends a job only when a test says so. */
const worker = vi.hoisted(() => {
  vi.stubGlobal('navigator', {});
  return { jobs: [], tell: undefined, crash: undefined };
});

vi.mock('./files', () => ({ heldFile: () => ({}) }));
vi.mock('../../src/workers/browser-host', () => {
  const api = {
    listen: async (listener) => void (worker.tell = listener),
    run: async (job) => void worker.jobs.push(job),
    receiveFile: async () => undefined,
    forgetFiles: async () => undefined,
  };
  const spawn = (onCrash) => {
    worker.crash = onCrash;
    return { api, terminate: () => undefined };
  };
  const host = { spawn, cores: 1, canShareMemory: false };
  return { browserHost: host, fullBrowserHost: host };
});

const SMALL = experimentOf('n=256&until=solve');
const LARGE = experimentOf('n=65536&until=solve');
/** The same factors and inverse, so it is cheap only while those are held. */
const LARGE_AGAIN = { ...LARGE, solveTol: 1e-5 };

const pass = (milliseconds = 0) => vi.advanceTimersByTimeAsync(milliseconds);
const currentOf = ({ runs }) => runs.getState().current;
const ignore = () => undefined;

async function finishJob() {
  await pass();
  worker.tell({ event: { type: 'factorized', summary: {}, levels: [] } });
  worker.tell({ ending: { state: 'done', result: {}, peakBytes: 0 } });
  await pass();
}

async function runnerAfter(experiment) {
  const runner = createRunner();
  runner.startRun(experiment);
  await finishJob();
  return runner;
}

beforeEach(() => {
  vi.useFakeTimers();
  worker.jobs = [];
});
afterEach(() => {
  engine.close();
  vi.useRealTimers();
});

test('a cheap run starts by itself, and is remembered when it ends', async () => {
  const runner = createRunner();
  runner.offerRun(SMALL);
  expect(currentOf(runner).state).toBe('running');
  await finishJob();
  expect(runner.runs.getState()).toMatchObject({
    current: { state: 'done' },
    finished: { experiment: SMALL },
  });
});

test('a costly run waits to be asked for, and gives way to a cheap one that is offered with it', async () => {
  const runner = createRunner();
  runner.offerRun(LARGE);
  await pass();
  expect(currentOf(runner)).toBeUndefined();
  expect(worker.jobs).toEqual([]);
  runner.offerRun(LARGE, SMALL);
  expect(currentOf(runner).experiment).toBe(SMALL);
  runner.startRun(LARGE);
  await pass();
  expect(worker.jobs.at(-1).experiment).toBe(LARGE);
});

test('a run that does not fit is refused, and reaches no worker', async () => {
  const runner = createRunner();
  runner.offerRun(experimentOf('n=1048576&method=id'));
  await pass();
  expect(currentOf(runner)).toMatchObject({ state: 'refused', message: expect.stringContaining('memory') });
  expect(worker.jobs).toEqual([]);
});

test('a runner stops only its own runs', async () => {
  const first = createRunner();
  const second = createRunner();
  first.startRun(SMALL);
  second.startRun(SMALL);
  second.stopRun();
  await finishJob();
  expect([first, second].map((runner) => currentOf(runner).state)).toEqual(['done', 'stopped']);
});

test('a drag makes drafts that end at the factors, and the whole run follows when it rests', async () => {
  const runner = createRunner();
  runner.offerRun(SMALL);
  runner.offerRun({ ...SMALL, tol: 1e-3 });
  await finishJob();
  await pass(1000);
  expect(worker.jobs.map(({ experiment: { tol, until } }) => [tol, until])).toEqual([
    [1e-3, 'factorize'],
    [1e-3, 'solve'],
  ]);
});

test('a draft that takes half a second is shown, though the drag goes on', async () => {
  const runner = createRunner();
  for (let step = 0; step < 10; step++) {
    runner.offerRun({ ...SMALL, tol: (step + 1) * 1e-5 });
    await pass(50);
  }
  await finishJob();
  await pass(1);
  expect(currentOf(runner)).toMatchObject({ isDraft: true, experiment: { tol: 2e-5 } });
});

describe('a run that is cheap only with what the workers hold', () => {
  const product = { action: 'apply', vectors: {} };
  const fileNumbered = (k) => `${String(k).padStart(16, '0')}-8x8-file`;

  async function startsUnasked(runner) {
    runner.offerRun(LARGE_AGAIN);
    await pass(1000);
    const hasStarted = worker.jobs.some(({ experiment }) => experiment === LARGE_AGAIN);
    expect(currentOf(runner)?.state).toBe(hasStarted ? 'running' : undefined);
    return hasStarted;
  }

  test.each([
    ['nothing', ignore],
    ['a query about the same factors', (runner) => runner.ask(LARGE, 'census', {})],
    [
      'a product with the same factors',
      () => engine.enqueue({ experiment: { ...LARGE, until: 'factorize' }, input: product }, ignore),
    ],
  ])('starts after %s', async (_, act) => {
    const runner = await runnerAfter(LARGE);
    act(runner);
    await finishJob();
    expect(await startsUnasked(runner)).toBe(true);
  });

  test('starts if another runner built it', async () => {
    await runnerAfter(LARGE);
    expect(await startsUnasked(createRunner())).toBe(true);
  });

  test.each([
    ['the run of another runner', () => createRunner().startRun(SMALL)],
    ['a query about other factors', () => createRunner().ask(SMALL, 'census', {})],
    ['a product with other factors', () => engine.enqueue({ experiment: SMALL, input: product }, ignore)],
    [
      'a solve that drops the inverse',
      () =>
        engine.enqueue(
          { experiment: { ...LARGE, preconditioner: 'jacobi' }, input: { ...product, action: 'solve' } },
          ignore,
        ),
    ],
    ['a crash of the idle workers', () => worker.crash('killed by the test')],
  ])('waits after %s', async (_, act) => {
    const runner = await runnerAfter(LARGE);
    act();
    await finishJob();
    expect(await startsUnasked(runner)).toBe(false);
  });

  test('waits after the workers made room for more files', async () => {
    const runner = await runnerAfter(LARGE);
    for (let k = 0; k < 7; k++) {
      engine.enqueue({ training: { matrix: fileNumbered(k) } }, ignore);
      await finishJob();
    }
    expect(await startsUnasked(runner)).toBe(false);
  });

  test('waits if a run ahead of it in the queue takes the factors away', async () => {
    const runner = await runnerAfter(LARGE);
    createRunner().startRun(SMALL);
    runner.offerRun(LARGE_AGAIN);
    await finishJob();
    expect(worker.jobs.map(({ experiment }) => experiment)).toEqual([LARGE, SMALL]);
    expect(currentOf(runner)).toBeUndefined();
  });

  test('waits if stopping the run before it costs the workers', async () => {
    const runner = await runnerAfter(LARGE);
    runner.startRun({ ...LARGE, solveTol: 1e-4 });
    await pass();
    expect(await startsUnasked(runner)).toBe(false);
  });
});
