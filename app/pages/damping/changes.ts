import { definitionOf } from '../../../src/core/kernels/catalogue';
import type { Experiment } from '../../../src/core/settings/experiment';
import { DAMPED_IMAGING } from '../../state/showcase';

/** A damped image takes more iterations than a clean one, and needs fewer digits. */
export function withDamping(
  page: string,
  experiment: Experiment,
  damp: Experiment['damp'],
): Partial<Experiment> {
  if (damp === undefined) return { damp, noiseLevel: undefined };
  if (page !== 'image' || experiment.damp !== undefined) return { damp };
  return {
    damp,
    maxIterations: Math.max(experiment.maxIterations, DAMPED_IMAGING.maxIterations),
    solveTol: Math.max(experiment.solveTol, DAMPED_IMAGING.solveTol),
  };
}

/** The first noise turns automatic damping on, and taking the noise away turns that off. */
export function withNoise(page: string, experiment: Experiment, noise: number): Partial<Experiment> {
  const { damp, noise: before } = experiment;
  if (noise > 0 && before === 0 && damp === undefined)
    return { noise, ...withDamping(page, experiment, 'auto') };
  const isUnneeded = noise === 0 && damp === 'auto' && !definitionOf(experiment).singular;
  return isUnneeded ? { noise, damp: undefined } : { noise };
}
