// Every suitable method over a range of sizes or of tolerances.
import { definitionOf, dimensionOf, ownSourceOf } from '../kernels/catalogue';
import { type MethodId, METHODS } from '../methods/registry';
import { methodsFor } from '../methods/suitability';
import type { Baselines, FactorizationSummary } from '../pipeline/events';
import type { RunRequest } from '../pipeline/pipeline';
import { type Experiment, USUAL_SIDES } from '../settings/experiment';
import { MIN_SIZE } from '../settings/fields';
import { estimateCost } from '../settings/limits';
import { experimentWith } from './table';

export type Varied = 'n' | 'tol';

export interface Entry extends RunRequest {
  readonly method: MethodId;
  /** N or the tolerance. */
  readonly at: number;
}

const TOLERANCES = [1e-2, 1e-4, 1e-6, 1e-8, 1e-10];
const SMALLEST = 256;
const LEAST_LARGEST = 4096;
/** A method is left out from where one run of it would take longer than this on one core. */
const MAX_SECONDS = 25;

/** Small runs come first, so that the charts fill quickly. The first run at each point also times the baselines. */
export function comparisonOf(experiment: Experiment, varied: Varied): Entry[] {
  const { kernel, params, seed, threads, n, tol } = experiment;
  const sizes: number[] = [];
  const [smallest, largest] =
    dimensionOf(experiment) > 1
      ? [MIN_SIZE, 2 * USUAL_SIDES[dimensionOf(experiment) - 1]]
      : [SMALLEST, LEAST_LARGEST];
  for (let size = smallest; size <= Math.max(n, largest); size *= 2) sizes.push(size);
  return (varied === 'n' ? sizes : TOLERANCES).flatMap((at) =>
    methodsFor(experiment)
      .map((method) => ({
        method,
        at: varied === 'n' ? at ** dimensionOf(experiment) : at,
        experiment: experimentWith({
          ...ownSourceOf(experiment),
          curve: experiment.curve,
          kernel,
          params,
          seed,
          threads,
          n,
          tol,
          method,
          [varied]: at,
        }),
      }))
      .filter(({ method }) => !METHODS[method].missesCones || !definitionOf(experiment).conical)
      .filter(({ experiment }) => estimateCost(experiment).seconds <= MAX_SECONDS)
      .map((entry, k) => ({ ...entry, baselines: k === 0 })),
  );
}

/** How many products it takes before building has cost less than direct sums; Infinity if it never does. */
export function productsToPayOff(
  { buildSeconds, applySeconds }: FactorizationSummary,
  { directSeconds }: Baselines,
): number {
  return applySeconds < directSeconds ? Math.max(1, buildSeconds / (directSeconds - applySeconds)) : Infinity;
}
