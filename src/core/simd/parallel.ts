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

interface Job {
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
/** Jobs come in bursts, so a thread spins briefly before it sleeps. */
const SPINS = 20000;

const bodies = new Map<string, TaskBody<never>>();
let control: Int32Array | undefined;
let threads = 1;
let insideTask = false;

function textAt(team: Int32Array, offset: number, length: number): string {
  return new TextDecoder().decode(new Uint8Array(team.buffer, offset, length).slice());
}

function waitWhile(team: Int32Array, word: number, value: number): void {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(team, word) !== value) return;
  Atomics.wait(team, word, value);
}

/** Throws `Cancelled` if the current run was asked to stop. */
export function checkpoint(): void {
  if (control && Atomics.load(control, slot.STOPPED_UP_TO) >= Atomics.load(control, slot.CURRENT_RUN)) {
    throw new Cancelled('Stopped.');
  }
}

function runChunk({ name, args, count, chunk }: Job, from: number): void {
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

function claimChunks(team: Int32Array, job: Job): void {
  try {
    withSlabs(() => {
      for (let from; (from = Atomics.add(team, slot.NEXT_INDEX, job.chunk)) < job.count;) runChunk(job, from);
    });
  } catch (error) {
    Atomics.store(team, slot.NEXT_INDEX, job.count);
    throw error;
  }
}

function throwIfReported(
  team: Int32Array,
  { lengthWord, offset }: slot.Mailbox,
  Kind: new (message: string) => Error,
): void {
  if (team[lengthWord] > 0) throw new Kind(textAt(team, offset, team[lengthWord]));
}

function share(team: Int32Array, job: Job): void {
  const text = new TextEncoder().encode(JSON.stringify(job));
  new Uint8Array(team.buffer, slot.JOB_OFFSET).set(text);
  team[slot.JOB_BYTES] = text.length;
  team[slot.NEXT_INDEX] = 0;
  for (const { lengthWord } of [slot.CRASH, slot.BAD_INPUT, slot.FAILURE]) team[lengthWord] = 0;
  Atomics.store(team, slot.OPEN, team[slot.POSTED] + 1);
  Atomics.add(team, slot.POSTED, 1);
  Atomics.notify(team, slot.POSTED);
  try {
    claimChunks(team, job);
  } finally {
    // Even a failed job waits: its memory is about to be freed.
    Atomics.store(team, slot.OPEN, 0);
    for (let busy; (busy = Atomics.load(team, slot.BUSY)) > 0;) waitWhile(team, slot.BUSY, busy);
    // After a crash the memory cannot be trusted, so it outranks a stop and the leader's own error.
    throwIfReported(team, slot.CRASH, Error);
  }
  checkpoint();
  throwIfReported(team, slot.BAD_INPUT, InputError);
  throwIfReported(team, slot.FAILURE, ComputationError);
}

/**
 * Registers work that any thread can run. Each index must write its own outputs and take its own
 * random stream, so that results do not depend on how the range is split.
 */
export function defineTask<Args>(name: string, body: TaskBody<Args>): Task<Args> {
  bodies.set(name, body);
  return (args, count, costPerIndex) => {
    const team =
      threads > 1 && !insideTask && count * costPerIndex > MIN_SHARED_NANOSECONDS ? control : undefined;
    const even = team ? count / (threads * CHUNKS_PER_THREAD) : count;
    const chunk = Math.max(1, Math.ceil(Math.min(even, MAX_CHUNK_NANOSECONDS / costPerIndex)));
    const job = { name, args, count, chunk };
    if (team && count > 1) share(team, job);
    else for (let from = 0; from < count; from += chunk) runChunk(job, from);
  };
}

/** Like defineTask, for work that goes index by index and frees its scratch memory after each. */
export function defineLoop<Args>(name: string, body: (args: Args, index: number) => void): Task<Args> {
  return defineTask(name, (args: Args, from, to) => {
    for (let index = from; index < to; index++) scoped(() => body(args, index));
  });
}

/** Makes this thread the leader of `teamSize` threads, itself included, for the run numbered `run`. */
export function lead(buffer: SharedArrayBuffer, teamSize: number, run: number): void {
  control = new Int32Array(buffer);
  threads = teamSize;
  Atomics.store(control, slot.CURRENT_RUN, run);
}

function mailboxFor(error: unknown): slot.Mailbox {
  if (error instanceof InputError) return slot.BAD_INPUT;
  return error instanceof ComputationError || error instanceof Cancelled ? slot.FAILURE : slot.CRASH;
}

function reportFailure(team: Int32Array, error: unknown): void {
  const { lengthWord, offset } = mailboxFor(error);
  const text = new TextEncoder()
    .encode(messageOf(error) || 'A worker failed.')
    .subarray(0, slot.MAILBOX_BYTES);
  if (Atomics.compareExchange(team, lengthWord, 0, text.length) === 0)
    new Uint8Array(team.buffer, offset).set(text);
}

/** A helper's whole life: join each job that the leader posts. */
export function help(buffer: SharedArrayBuffer): never {
  const team = (control = new Int32Array(buffer));
  for (let seen = 0; ;) {
    waitWhile(team, slot.POSTED, seen);
    seen = Atomics.load(team, slot.POSTED);
    Atomics.add(team, slot.BUSY, 1);
    try {
      if (Atomics.load(team, slot.OPEN) !== seen) continue;
      // Reading the size brings this thread's views up to date with the leader's growth.
      void machine().bytes;
      claimChunks(team, JSON.parse(textAt(team, slot.JOB_OFFSET, team[slot.JOB_BYTES])) as Job);
    } catch (error) {
      reportFailure(team, error);
    } finally {
      Atomics.sub(team, slot.BUSY, 1);
      Atomics.notify(team, slot.BUSY);
    }
  }
}
