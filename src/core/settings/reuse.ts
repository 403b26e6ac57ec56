// Which settings each stage depends on.

import { extentFor } from '../butterfly/shapes';
import { kernelSpecOf } from '../kernels/problem';
import { chooseMethod } from './auto';
import { plannedCheck } from './checks';
import type { CostPart } from './cost';
import type { Experiment } from './experiment';
import { dampingOf, shownInverse } from './solvers';

export function factorKey(experiment: Experiment): unknown {
  const { order, rank, tol, sweeps, precision } = experiment;
  const check = plannedCheck(experiment, extentFor(experiment));
  return [kernelSpecOf(experiment), chooseMethod(experiment), order ?? rank ?? tol, sweeps, precision, check];
}

export function setupKey(experiment: Experiment): unknown {
  const { inverseTol, skeletonTol, skeletonization, weights } = experiment;
  return [inverseTol, skeletonTol, skeletonization, weights, dampingOf(experiment) !== undefined];
}

/** Of a test's solutions over λ. */
export function pathKey(experiment: Experiment): unknown {
  const { signal, image, rhs, noise, noiseLevel, maxIterations, race, preconditioner } = experiment;
  const data = [signal, image, rhs, noise, noiseLevel];
  const inverse = extentFor(experiment).filling === 1 && (race ? shownInverse(experiment) : preconditioner);
  return [factorKey(experiment), setupKey(experiment), data, maxIterations, race !== undefined, inverse];
}

/** The stages of a run that a pipeline still holds from the one before. */
export function reusedParts(experiment: Experiment, before: Experiment): CostPart[] {
  const isSame = (keyOf: (one: Experiment) => unknown): boolean =>
    JSON.stringify(keyOf(experiment)) === JSON.stringify(keyOf(before));
  if (!isSame(factorKey) || experiment.threads !== before.threads) return [];
  return isSame(setupKey) && isSame(shownInverse) ? ['build', 'peel', 'invert'] : ['build'];
}
