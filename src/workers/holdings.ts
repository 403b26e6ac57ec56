// What a pool's pipeline holds, told as an experiment whose run would leave as much. It may err only by saying too little.
import type { Experiment } from '../core/settings/experiment';
import { reusedParts } from '../core/settings/reuse';
import type { Job } from './job';

function factorsOnly(experiment: Experiment): Experiment {
  return { ...experiment, until: 'factorize' };
}

/** What is safe from a job, however it ends. */
export function heldDuring(job: Job, held: Experiment | undefined): Experiment | undefined {
  if (!held || !('experiment' in job)) return held;
  const reused = reusedParts(job.experiment, held);
  if (!reused.includes('build')) return undefined;
  const leavesInverse = 'query' in job || (job.input && job.input.action !== 'solve');
  return leavesInverse || reused.includes('invert') ? held : factorsOnly(held);
}

/** Once a job is done. A query or the user's own vectors are sure to build only the factors. */
export function heldAfter(job: Job, kept: Experiment | undefined): Experiment | undefined {
  if (!('experiment' in job)) return kept;
  return 'query' in job || job.input ? (kept ?? factorsOnly(job.experiment)) : job.experiment;
}
