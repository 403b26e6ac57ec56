import type { Emit } from '../core/pipeline/events';
import { Pipeline, type RunResult } from '../core/pipeline/pipeline';
import type { Job } from './job';
import { NetworkTrainer } from '../core/learning/networks';
import { Trainer } from '../core/learning/trainer';

/** Does jobs one after another, and keeps what the next may reuse. */
export class JobDispatcher {
  readonly #pipeline = new Pipeline();
  readonly #trainer = new Trainer();
  readonly #networks = new NetworkTrainer();

  run(job: Job, emit: Emit): RunResult {
    if ('experiment' in job) return this.#pipeline.run(job, emit);
    return { reply: 'training' in job ? this.#trainer.run(job) : this.#networks.run(job) };
  }

  release(): void {
    for (const part of [this.#pipeline, this.#trainer, this.#networks]) part.release();
  }
}
