import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { experimentOf } from '../../test/run';
import { MAX_BYTES } from '../core/simd/memory';
import { tool } from '../core/tools/run/tool';
import { tool as train } from '../core/tools/train/tool';
import { Engine } from './engine';
import { MemoryLedger } from './ledger';
import { OpenTool } from './open-tool';

const SMALL = experimentOf('n=256&until=solve');
const LARGE = experimentOf('n=65536&until=solve');
/** The same factors and inverse, so it is cheap only while those are held. */
const LARGE_AGAIN = { ...LARGE, solveTol: 1e-5 };
const TRAINING = train.read([]).settings;
const fileNumbered = (k) => `${String(k).padStart(16, '0')}-64x64-file`;

/** Workers that compute nothing, and end a job only when a test says so. */
let jobs, workers, engine, missing;

function engineWith(ledger) {
  const spawn = (crash) => {
    const worker = { crash, released: [], held: 0 };
    const nothing = async () => undefined;
    workers.push(worker);
    const api = {
      ...{ load: nothing, receiveFile: nothing, forgetFiles: nothing },
      reserveMemory: async () => MAX_BYTES,
      heldBytes: async () => worker.held,
      listen: async (listener) => void (worker.tell = listener),
      run: async (job) => void jobs.push({ ...job, worker }),
      release: async (id) => void worker.released.push(id),
    };
    return { api, terminate: () => (worker.isEnded = true) };
  };
  return new Engine({
    spawn,
    ledger,
    cores: 1,
    canShareMemory: false,
    files: (file) => file !== missing && {},
  });
}

const pass = (milliseconds = 0) => vi.advanceTimersByTimeAsync(milliseconds);
const currentOf = ({ runs }) => runs.getState().current;
const open = (one = tool) => new OpenTool(engine, one);

async function finishJob(done = {}, event = { type: 'factorized', summary: {}, levels: [] }) {
  await pass();
  const { tell } = jobs.at(-1).worker;
  tell({ event });
  tell({ ending: { state: 'done', hasMore: false, ...done } });
  await pass();
}

async function openAfter(experiment) {
  const opened = open();
  opened.run(experiment);
  await finishJob();
  return opened;
}

beforeEach(() => {
  vi.useFakeTimers();
  jobs = [];
  workers = [];
  missing = undefined;
  engine = engineWith();
});
afterEach(() => {
  engine.close();
  vi.useRealTimers();
});

test('a cheap run starts by itself, once, and is remembered when it ends', async () => {
  const opened = open();
  opened.offer([SMALL]);
  expect(currentOf(opened).state).toBe('running');
  await finishJob();
  opened.offer([{ ...SMALL, isColumn: true }]);
  expect(opened.runs.getState()).toMatchObject({ current: { state: 'done' }, finished: { settings: SMALL } });
});

test('a costly run waits to be asked for, and gives way to a cheap one that is offered with it', async () => {
  const opened = open();
  opened.offer([LARGE]);
  await pass();
  expect(currentOf(opened).state).toBe('waiting');
  expect(jobs).toEqual([]);
  opened.offer([LARGE, SMALL]);
  expect(currentOf(opened).settings).toBe(SMALL);
  opened.run(LARGE);
  await pass();
  expect(jobs.at(-1).settings).toBe(LARGE);
});

test('a run that does not fit is refused, and reaches no worker', async () => {
  const opened = open();
  opened.offer([experimentOf('n=1048576&method=id')]);
  await pass();
  expect(currentOf(opened)).toMatchObject({ state: 'refused', message: expect.stringContaining('memory') });
  expect(jobs).toEqual([]);
});

test('a run that lacks a file starts once the file is there', async () => {
  const opened = open();
  const experiment = experimentOf(`matrix=${(missing = fileNumbered(1))}`);
  opened.offer([experiment]);
  expect(currentOf(opened)).toMatchObject({
    state: 'refused',
    message: expect.stringContaining('Load it again'),
  });
  missing = undefined;
  opened.offer([experiment]);
  expect(currentOf(opened).state).toBe('running');
});

test('each stops only its own runs, and another tool waits its turn', async () => {
  const first = open();
  const second = open();
  const third = open(train);
  first.run(SMALL);
  second.run(SMALL);
  third.run(TRAINING);
  second.stop();
  await pass();
  expect(jobs).toHaveLength(1);
  await finishJob();
  expect([first, second, third].map((one) => currentOf(one).state)).toEqual(['done', 'stopped', 'running']);
  expect(jobs.map(({ settings }) => settings)).toEqual([SMALL, TRAINING]);
});

test('a run that was cut short by leaving starts again on the way back, and one that the user stopped does not', async () => {
  const opened = open();
  const stateAfter = (act) => (act(), opened.offer([SMALL]), currentOf(opened).state);
  opened.offer([SMALL]);
  expect(stateAfter(() => opened.suspend())).toBe('running');
  expect(stateAfter(() => opened.stop())).toBe('stopped');
  expect(stateAfter(() => opened.suspend())).toBe('stopped');
});

test('a drag makes drafts that end at the factors, and the whole run follows when it rests', async () => {
  const opened = open();
  opened.offer([SMALL]);
  opened.offer([{ ...SMALL, tol: 1e-3 }]);
  await finishJob();
  await pass(1000);
  expect(jobs.map(({ settings: { tol, until } }) => [tol, until])).toEqual([
    [1e-3, 'factorize'],
    [1e-3, 'solve'],
  ]);
});

test('a draft that takes half a second is shown, though the drag goes on', async () => {
  const opened = open();
  for (let step = 0; step < 10; step++) {
    opened.offer([{ ...SMALL, tol: (step + 1) * 1e-5 }]);
    await pass(50);
  }
  await finishJob();
  await pass(1);
  expect(currentOf(opened)).toMatchObject({ isDraft: true, settings: { tol: 2e-5 } });
});

describe('work in steps', () => {
  const finishStep = (ticks, hasMore = true) => finishJob({ hasMore }, { type: 'found', found: { ticks } });
  const kinds = () => jobs.map(({ task }) => task.kind);

  test('pauses after the step under way, keeps its workers, and goes on', async () => {
    const opened = open(train);
    opened.run(TRAINING);
    await finishStep(0);
    opened.pause();
    await finishStep(1);
    await pass(1000);
    engine.closeIdle([]);
    expect(currentOf(opened)).toMatchObject({ state: 'paused', report: { found: { ticks: 1 } } });
    opened.resume();
    await finishStep(2, false);
    expect([currentOf(opened).state, ...kinds()]).toEqual(['done', 'run', 'step', 'step']);
    expect(workers).toEqual([expect.not.objectContaining({ isEnded: true })]);
    engine.closeIdle([]);
    expect(workers[0].isEnded).toBe(true);
  });

  test('says that it was stopped, and keeps what it had found', async () => {
    const opened = open(train);
    opened.run(TRAINING);
    await finishStep(3);
    opened.stop();
    await pass(1000);
    expect(currentOf(opened)).toMatchObject({ state: 'stopped', report: { found: { ticks: 3 } } });
  });

  test('waits while nobody looks, and then goes on from where it was', async () => {
    const opened = open(train);
    opened.offer([TRAINING]);
    await finishStep(0);
    opened.suspend();
    await finishStep(1);
    opened.offer([TRAINING]);
    await pass();
    expect([currentOf(opened).state, ...kinds()]).toEqual(['running', 'run', 'step', 'step']);
  });
});

describe('room for a run', () => {
  const { bytes } = tool.cost(LARGE, []);

  test.each([
    [2.1, false],
    [1.5, true],
  ])('with %f times its memory, another runner loses its results: %s', async (times, isLost) => {
    engine = engineWith(new MemoryLedger(times * bytes));
    await openAfter(LARGE);
    await openAfter(LARGE);
    expect(workers[0].released).toEqual(isLost ? [jobs[0].runner] : []);
  });

  test.each([
    [false, 'running'],
    [true, 'refused'],
  ])("another tool's pool gives way unless it is midway: %s", async (hasMore, state) => {
    engine = engineWith(new MemoryLedger(1.5 * bytes));
    const training = open(train);
    training.run(TRAINING);
    training.pause();
    workers[0].held = bytes;
    await finishJob({ hasMore });
    const opened = open();
    opened.run(LARGE);
    await pass();
    expect([currentOf(opened).state, Boolean(workers[0].isEnded)]).toEqual([state, !hasMore]);
  });
});

describe('a run that is cheap only with what the workers hold', () => {
  async function startsUnasked(opened) {
    opened.offer([LARGE_AGAIN]);
    await pass(1000);
    const hasStarted = jobs.some(({ settings }) => settings === LARGE_AGAIN);
    expect(currentOf(opened).state).toBe(hasStarted ? 'running' : 'waiting');
    return hasStarted;
  }

  test.each([
    ['a query about its factors', (opened) => opened.ask('census', {})],
    ['the run of another runner', () => open().run(SMALL)],
    ['the run of another tool', () => open(train).run(TRAINING)],
  ])('starts after %s', async (_, act) => {
    const opened = await openAfter(LARGE);
    act(opened);
    await finishJob();
    expect(await startsUnasked(opened)).toBe(true);
  });

  test('waits if another runner built it', async () => {
    await openAfter(LARGE);
    expect(await startsUnasked(open())).toBe(false);
  });

  test('waits after a crash of the idle workers', async () => {
    const opened = await openAfter(LARGE);
    workers[0].crash('killed by the test');
    expect(await startsUnasked(opened)).toBe(false);
  });

  test('waits after the workers made room for more files', async () => {
    const opened = await openAfter(LARGE);
    for (let k = 0; k < 7; k++) await openAfter(experimentOf(`matrix=${fileNumbered(k)}`));
    expect(await startsUnasked(opened)).toBe(false);
  });

  test('waits if stopping the run before it costs the workers', async () => {
    const opened = await openAfter(LARGE);
    opened.run({ ...LARGE, solveTol: 1e-4 });
    await pass();
    expect(await startsUnasked(opened)).toBe(false);
  });
});
