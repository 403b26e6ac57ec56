import type { TrainRequest } from '../core/learning/trainer';
import type { ImageRequest, NetworkRequest } from '../core/networks/networks';
import type { ResnetRequest } from '../core/networks/resnet-trainer';
import type { QueryRequest } from '../core/pictures/run/queries';
import type { RunRequest } from '../core/pipeline/pipeline';
import type { ScatterRequest } from '../core/scattering/scatterer';
import type { SeismicRequest } from '../core/seismic/panel';
import type { SpectrumRequest } from '../core/series/spectrum';
import type { RanksRequest } from '../core/studies/normal-ranks';

/** Anything that a pool of workers can be asked to do. */
export type Job =
  | RunRequest
  | QueryRequest
  | TrainRequest
  | NetworkRequest
  | ImageRequest
  | ResnetRequest
  | SpectrumRequest
  | ScatterRequest
  | SeismicRequest
  | RanksRequest;

export function settingsOfJob(job: Job): { readonly threads?: number } {
  if ('spectrum' in job) return job.spectrum;
  if ('scattering' in job) return job.scattering;
  if ('ranks' in job) return job.ranks;
  if ('resnet' in job) return job.resnet;
  if ('seismic' in job) return job.seismic;
  return 'experiment' in job ? job.experiment : 'training' in job ? job.training : job.networks;
}
