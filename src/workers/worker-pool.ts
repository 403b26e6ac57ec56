import { proxy } from 'comlink';
import { ComputationError, messageOf } from '../core/errors';
import type { Experiment } from '../core/settings/experiment';
import { createControl, requestStop } from '../core/simd/control';
import { settingsOfJob, type Job } from './job';
import type { Listener } from './api';
import { heldAfter, heldDuring } from './holdings';
import type { Host, OnCrash, Thread } from './host';
import type { Account } from './ledger';
import { fileSenderFor } from './file-sender';

/** A leader and its helpers, on one memory. They live and die together. */
export class WorkerPool {
  /** Settles when the pool can take a run, and also when it never will. */
  readonly ready: Promise<void>;
  readonly #threads: Thread[];
  readonly #control?: SharedArrayBuffer;
  readonly #crash: OnCrash;
  readonly #account?: Account;
  readonly #sendFiles: (request: unknown) => void;
  #settleReady!: () => void;
  #runs = 0;
  #alive = true;
  #job?: Job;
  #held?: Experiment;

  constructor(
    host: Host,
    readonly size: number,
    listener: Listener,
  ) {
    const whileAlive: Listener = (message) => {
      if (!this.#alive) return;
      if (this.#job && 'ending' in message && message.ending.state === 'done')
        this.#held = heldAfter(this.#job, this.#held);
      if ('ending' in message) this.#account?.update();
      listener(message);
    };
    this.#crash = (message, neverStarted) => {
      if (!this.#alive) return;
      // It ends first, so that a run that is waiting gets a new pool.
      this.terminate();
      listener({ ending: { state: neverStarted ? 'failed' : 'crashed', message } });
    };
    this.ready = new Promise((resolve) => (this.#settleReady = resolve));
    this.#control = host.canShareMemory ? createControl() : undefined;
    this.#threads = Array.from({ length: size }, () => host.spawn(this.#crash));
    this.#account = host.ledger?.open(this.#threads[0].api, host.purpose ?? 'other');
    this.#sendFiles = fileSenderFor(this.#threads[0], host.files, () => (this.#held = undefined));
    this.#assemble(whileAlive).then(this.#settleReady, (error: unknown) =>
      this.#crash(messageOf(error), error instanceof ComputationError),
    );
  }

  get alive(): boolean {
    return this.#alive;
  }

  /** A run whose results the leader holds, and will still hold when its present job ends. */
  get held(): Experiment | undefined {
    return this.#held;
  }

  async #assemble(listener: Listener): Promise<void> {
    const [leader, ...helpers] = this.#threads;
    const control = this.#control;
    await Promise.all([leader.api.listen(proxy(listener)), this.#account?.ready]);
    if (!control || helpers.length === 0) return;
    const memory = await leader.api.memory();
    await Promise.all(helpers.map(({ api }) => api.becomeHelper(memory, control)));
  }

  /** Comes before `start`. Making room for a job's files can cost all that is held. */
  sendFiles(request: Job): void {
    this.#sendFiles(settingsOfJob(request));
  }

  start(request: Job): void {
    const pool = this.#control && { control: this.#control, threads: this.size, run: ++this.#runs };
    this.#job = request;
    this.#held = heldDuring(request, this.#held);
    this.#threads[0].api.run(request, pool).catch((error: unknown) => this.#crash(messageOf(error)));
  }

  /** Without shared memory a busy leader cannot hear this. */
  askToStop(): void {
    if (this.#control) requestStop(this.#control, this.#runs);
  }

  terminate(): void {
    this.#alive = false;
    this.#held = undefined;
    this.askToStop();
    for (const thread of this.#threads) thread.terminate();
    this.#account?.close();
    this.#settleReady();
  }
}
