// Every suitable method over a range of sizes or of tolerances.
import type { Baselines, FactorizationSummary } from '../experiment/events';
import type { Experiment } from '../experiment/experiment';
import { estimateCost } from '../experiment/limits';
import { type MethodId, methodsFor } from '../experiment/methods';
import type { RunRequest } from '../experiment/pipeline';
import { experimentWith } from './table';

export type Varied = 'n' | 'tol';

export interface Entry extends RunRequest {
  readonly method: MethodId;
  /** The size or the tolerance. */
  readonly at: number;
}

const TOLERANCES = [1e-2, 1e-4, 1e-6, 1e-8, 1e-10];
const SMALLEST = 256;
const LEAST_LARGEST = 4096;
/** A method is left out from where one run of it would take longer than this on one core. */
const MAX_SECONDS = 25;

/** Small runs come first, so that the charts fill quickly. The first run at each point also times the baselines. */
export function comparisonOf({ kernel, params, seed, threads, n, tol }: Experiment, varied: Varied): Entry[] {
  const sizes: number[] = [];
  for (let size = SMALLEST; size <= Math.max(n, LEAST_LARGEST); size *= 2) sizes.push(size);
  return (varied === 'n' ? sizes : TOLERANCES).flatMap((at) =>
    methodsFor(kernel)
      .map((method) => ({
        method,
        at,
        experiment: experimentWith({ kernel, params, seed, threads, n, tol, method, [varied]: at }),
      }))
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
