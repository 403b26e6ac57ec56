// Fork and join over shared memory. One thread leads and runs the algorithms; helpers only run tasks.
import { Cancelled, ComputationError, InputError, messageOf } from '../errors';
import { withSlabs } from './arena';
import * as slot from './control';
import { machine } from './machine';
import { scoped } from './scratch';

/** Work on the indices [from, to). Its arguments cross threads as JSON, so they hold pointers, not arrays. */
type TaskBody<Args> = (args: Args, from: number, to: number) => void;

/** Runs a task over [0, count). `costPerIndex`, in rough nanoseconds, decides how finely to split. */
export type Task<Args> = (args: Args, count: number, costPerIndex: number) => void;

interface PostedTask {
  name: string;
  args: unknown;
  count: number;
  chunk: number;
}

/** Below this, waking a helper costs more than it saves. */
const MIN_SHARED_NANOSECONDS = 40e3;
/** Threads look for a stop request between chunks. */
const MAX_CHUNK_NANOSECONDS = 2e6;
const CHUNKS_PER_THREAD = 6;
/** Tasks come in bursts, so a thread spins briefly before it sleeps. */
const SPINS = 20000;

const bodies = new Map<string, TaskBody<never>>();
let control: Int32Array | undefined;
let threads = 1;
let insideTask = false;
let watch: (() => void) | undefined;

function textAt(pool: Int32Array, offset: number, length: number): string {
  return new TextDecoder().decode(new Uint8Array(pool.buffer, offset, length).slice());
}

function waitWhile(pool: Int32Array, word: number, value: number): void {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(pool, word) !== value) return;
  Atomics.wait(pool, word, value);
}

/** Throws `Cancelled` if the current run was asked to stop. */
export function checkpoint(): void {
  watch?.();
  if (control && Atomics.load(control, slot.STOPPED_UP_TO) >= Atomics.load(control, slot.CURRENT_RUN)) {
    throw new Cancelled('Stopped.');
  }
}

/** On this thread, every checkpoint of the action calls `check`, which may throw. */
export function watching<Result>(check: () => void, action: () => Result): Result {
  const outer = watch;
  watch = check;
  try {
    return action();
  } finally {
    watch = outer;
  }
}

function runChunk({ name, args, count, chunk }: PostedTask, from: number): void {
  checkpoint();
  const body = bodies.get(name) as TaskBody<unknown>;
  const nested = insideTask;
  insideTask = true;
  try {
    scoped(() => body(args, from, Math.min(count, from + chunk)));
  } finally {
    insideTask = nested;
  }
}

function claimChunks(pool: Int32Array, task: PostedTask): void {
  try {
    withSlabs(() => {
      for (let from; (from = Atomics.add(pool, slot.NEXT_INDEX, task.chunk)) < task.count;)
        runChunk(task, from);
    });
  } catch (error) {
    Atomics.store(pool, slot.NEXT_INDEX, task.count);
    throw error;
  }
}

function throwIfReported(
  pool: Int32Array,
  { lengthWord, offset }: slot.Mailbox,
  Kind: new (message: string) => Error,
): void {
  if (pool[lengthWord] > 0) throw new Kind(textAt(pool, offset, pool[lengthWord]));
}

function share(pool: Int32Array, task: PostedTask): void {
  const text = new TextEncoder().encode(JSON.stringify(task));
  new Uint8Array(pool.buffer, slot.TASK_OFFSET).set(text);
  pool[slot.TASK_BYTES] = text.length;
  pool[slot.NEXT_INDEX] = 0;
  for (const { lengthWord } of [slot.CRASH, slot.BAD_INPUT, slot.FAILURE]) pool[lengthWord] = 0;
  Atomics.store(pool, slot.OPEN, pool[slot.POSTED] + 1);
  Atomics.add(pool, slot.POSTED, 1);
  Atomics.notify(pool, slot.POSTED);
  try {
    claimChunks(pool, task);
  } finally {
    // Even a failed task waits: its memory is about to be freed.
    Atomics.store(pool, slot.OPEN, 0);
    for (let busy; (busy = Atomics.load(pool, slot.BUSY)) > 0;) waitWhile(pool, slot.BUSY, busy);
    // After a crash the memory cannot be trusted, so it outranks a stop and the leader's own error.
    throwIfReported(pool, slot.CRASH, Error);
  }
  checkpoint();
  throwIfReported(pool, slot.BAD_INPUT, InputError);
  throwIfReported(pool, slot.FAILURE, ComputationError);
}

/**
 * Registers work that any thread can run. Each index must write its own outputs and take its own
 * random stream, so that results do not depend on how the range is split.
 */
export function defineTask<Args>(name: string, body: TaskBody<Args>): Task<Args> {
  bodies.set(name, body);
  return (args, count, costPerIndex) => {
    const pool =
      threads > 1 && !insideTask && count * costPerIndex > MIN_SHARED_NANOSECONDS ? control : undefined;
    const even = pool ? count / (threads * CHUNKS_PER_THREAD) : count;
    const chunk = Math.max(1, Math.ceil(Math.min(even, MAX_CHUNK_NANOSECONDS / costPerIndex)));
    const task = { name, args, count, chunk };
    if (pool && count > 1) share(pool, task);
    else for (let from = 0; from < count; from += chunk) runChunk(task, from);
  };
}

/** Like defineTask, for work that goes index by index and frees its scratch memory after each. */
export function defineLoop<Args>(name: string, body: (args: Args, index: number) => void): Task<Args> {
  return defineTask(name, (args: Args, from, to) => {
    for (let index = from; index < to; index++) scoped(() => body(args, index));
  });
}

/** Makes this thread the leader of `poolSize` threads, itself included, for the run numbered `run`. */
export function lead(buffer: SharedArrayBuffer, poolSize: number, run: number): void {
  control = new Int32Array(buffer);
  threads = poolSize;
  Atomics.store(control, slot.CURRENT_RUN, run);
}

function mailboxFor(error: unknown): slot.Mailbox {
  if (error instanceof InputError) return slot.BAD_INPUT;
  return error instanceof ComputationError || error instanceof Cancelled ? slot.FAILURE : slot.CRASH;
}

function reportFailure(pool: Int32Array, error: unknown): void {
  const { lengthWord, offset } = mailboxFor(error);
  const text = new TextEncoder()
    .encode(messageOf(error) || 'A worker failed.')
    .subarray(0, slot.MAILBOX_BYTES);
  if (Atomics.compareExchange(pool, lengthWord, 0, text.length) === 0)
    new Uint8Array(pool.buffer, offset).set(text);
}

/** A helper's whole life: join each task that the leader posts. */
export function help(buffer: SharedArrayBuffer): never {
  const pool = (control = new Int32Array(buffer));
  for (let seen = 0; ;) {
    waitWhile(pool, slot.POSTED, seen);
    seen = Atomics.load(pool, slot.POSTED);
    Atomics.add(pool, slot.BUSY, 1);
    try {
      if (Atomics.load(pool, slot.OPEN) !== seen) continue;
      // Reading the size brings this thread's views up to date with the leader's growth.
      void machine().bytes;
      claimChunks(pool, JSON.parse(textAt(pool, slot.TASK_OFFSET, pool[slot.TASK_BYTES])) as PostedTask);
    } catch (error) {
      reportFailure(pool, error);
    } finally {
      Atomics.sub(pool, slot.BUSY, 1);
      Atomics.notify(pool, slot.BUSY);
    }
  }
}
