import { Trainer } from '../core/learning/trainer';
import { NetworkTrainer } from '../core/networks/networks';
import { ResnetTrainer } from '../core/networks/resnet-trainer';
import { trainWithPictures } from '../core/pictures/training/model-pictures';
import { runOrQuery } from '../core/pictures/run/queries';
import type { Emit } from '../core/pipeline/events';
import { Pipeline, type RunResult } from '../core/pipeline/pipeline';
import { Scatterer } from '../core/scattering/scatterer';
import { velocityPanel } from '../core/seismic/panel';
import { findSpectrum } from '../core/series/spectrum';
import { normalRanks } from '../core/studies/normal-ranks';
import type { Job } from './job';

/** Does jobs one after another, and keeps what the next may reuse. */
export class JobDispatcher {
  readonly #pipeline = new Pipeline();
  readonly #trainer = new Trainer();
  readonly #networks = new NetworkTrainer();
  readonly #resnets = new ResnetTrainer();
  readonly #scatterer = new Scatterer();

  run(job: Job, emit: Emit): RunResult {
    if ('experiment' in job) return runOrQuery(this.#pipeline, job, emit);
    if ('spectrum' in job) return { reply: findSpectrum(job, emit) };
    if ('scattering' in job) return { reply: this.#scatterer.run(job, emit) };
    if ('ranks' in job) return { reply: normalRanks(job) };
    if ('seismic' in job) return { reply: velocityPanel(job, emit) };
    if ('training' in job) return { reply: trainWithPictures(this.#trainer, job) };
    if ('resnet' in job) return { reply: this.#resnets.run(job) };
    return { reply: 'image' in job ? this.#networks.classify(job) : this.#networks.run(job) };
  }

  release(): void {
    for (const part of [this.#pipeline, this.#trainer, this.#networks, this.#resnets, this.#scatterer])
      part.release();
  }
}
