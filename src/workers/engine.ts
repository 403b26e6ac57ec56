import { Cancelled, ComputationError, InputError } from '../core/errors';
import type { Emit } from '../core/pipeline/events';
import type { Experiment } from '../core/settings/experiment';
import type { RunResult } from '../core/pipeline/pipeline';
import { settingsOfJob, type Job } from './job';
import type { Ending, Listener } from './api';
import type { Host } from './host';
import { WorkerPool } from './worker-pool';

const MAX_DEFAULT_THREADS = 8;
/** A pool that has not stopped by then is replaced. */
const STOP_DEADLINE_MILLISECONDS = 120;

interface Run {
  readonly request: Job;
  readonly onEvent: Emit;
  readonly mayStart?: () => boolean;
  readonly end: (ending: Ending) => void;
  started?: boolean;
  stopping?: boolean;
  deadline?: ReturnType<typeof setTimeout>;
}

/** Throws the error that a run ended with. */
export function resultOf(ending: Ending): RunResult {
  if (ending.state === 'done') return ending.result;
  if (ending.state === 'stopped') throw new Cancelled('The run was stopped.');
  if (ending.state === 'refused') throw new InputError(ending.message);
  throw new ComputationError(
    ending.state === 'crashed' ? `A worker crashed: ${ending.message}` : ending.message,
  );
}

export interface Ticket {
  /** It never rejects. */
  readonly ended: Promise<Ending>;
  readonly stop: () => void;
}

/** Runs experiments on worker threads, one at a time. */
export class Engine {
  readonly #host: Host;
  #pool?: WorkerPool;
  #current?: Run;
  readonly #waiting = new Set<Run>();

  constructor(host: Host) {
    this.#host = host;
  }

  /** A run whose results the workers can reuse, whoever asked for it. */
  get held(): Experiment | undefined {
    return this.#pool?.held;
  }

  threadsFor(asked: number | undefined): number {
    const { canShareMemory, cores, maxThreads = Infinity } = this.#host;
    return canShareMemory ? Math.min(asked ?? Math.min(cores, MAX_DEFAULT_THREADS), maxThreads) : 1;
  }

  /** Starts the workers before they are needed. */
  prepare(threads?: number): WorkerPool {
    const size = this.threadsFor(threads);
    if (this.#pool?.size !== size) this.#pool?.terminate();
    return (this.#pool = this.#pool?.alive ? this.#pool : new WorkerPool(this.#host, size, this.#listener));
  }

  /**
   * Takes a turn after those that wait. `onEvent` hears this run's events only, and none after it is stopped.
   * `mayStart` is asked when the turn comes, and if it says no, the run ends as stopped.
   */
  enqueue(request: Job, onEvent: Emit, mayStart?: () => boolean): Ticket {
    let run: Run;
    const ended = new Promise<Ending>((end) =>
      this.#waiting.add((run = { request, onEvent, mayStart, end })),
    );
    this.#startNext();
    return { ended, stop: () => this.#stop(run) };
  }

  /** For a job that tells nothing on the way. It rejects with `Cancelled` if it is stopped. */
  async reply<Reply>(job: Job, onTicket?: (ticket: Ticket) => void): Promise<Reply> {
    const ticket = this.enqueue(job, () => undefined);
    onTicket?.(ticket);
    return resultOf(await ticket.ended).reply as Reply;
  }

  /** Stops all other runs first. */
  run(request: Job, onEvent: Emit): Promise<Ending> {
    this.stop();
    return this.enqueue(request, onEvent).ended;
  }

  stop(): void {
    for (const run of this.#waiting) this.#stop(run);
    if (this.#current) this.#stop(this.#current);
  }

  #stop(run: Run): void {
    if (this.#waiting.delete(run)) return run.end({ state: 'stopped' });
    if (run !== this.#current || run.stopping) return;
    run.stopping = true;
    if (!run.started) return this.#finish({ state: 'stopped' });
    this.#pool?.askToStop();
    run.deadline = setTimeout(() => {
      this.#pool?.terminate();
      this.#finish({ state: 'stopped' });
    }, STOP_DEADLINE_MILLISECONDS);
  }

  close(): void {
    this.stop();
    this.#pool?.terminate();
    this.#finish({ state: 'stopped' });
  }

  readonly #listener: Listener = (message) => {
    if ('ending' in message) {
      if (message.ending.state === 'crashed') this.#pool?.terminate();
      this.#finish(message.ending);
    } else if (!this.#current?.stopping) {
      this.#current?.onEvent(message.event);
    }
  };

  #startNext(): void {
    const run = this.#waiting.values().next().value;
    if (this.#current || !run) return;
    this.#waiting.delete((this.#current = run));
    const pool = this.prepare(settingsOfJob(run.request).threads);
    void pool.ready.then(() => {
      if (this.#current !== run) return;
      pool.sendFiles(run.request);
      if (run.mayStart?.() === false) return this.#stop(run);
      run.started = true;
      pool.start(run.request);
    });
  }

  #finish(ending: Ending): void {
    const run = this.#current;
    this.#current = undefined;
    clearTimeout(run?.deadline);
    run?.end(run.stopping ? { state: 'stopped' } : ending);
    this.#startNext();
  }
}
