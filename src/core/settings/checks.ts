// Which check of its accuracy a run gets, and what that costs.
import { type Check, isSampleWhole } from '../butterfly/accuracy';
import type { Extent } from '../butterfly/shapes';
import { definitionOf, ownSourceOf } from '../kernels/catalogue';
import type { Experiment } from './experiment';

/** The user's kernel may hide a feature anywhere, so up to this many entries all are compared unless told otherwise. Chosen. */
const MAX_CHECKED_IN_FULL = 2 ** 26;
/** An entry and its part in both products: from a plain phase, and from anything else. Chosen. */
const PHASE_NANOSECONDS = 7;
const ENTRY_NANOSECONDS = 25;

type Size = Pick<Extent, 'rows' | 'cols'>;

export function plannedCheck(experiment: Experiment, { rows, cols }: Size): Check {
  if (experiment.factors || isSampleWhole(rows, cols)) return 'full';
  if (experiment.check !== 'auto') return experiment.check;
  return ownSourceOf(experiment) && rows * cols <= MAX_CHECKED_IN_FULL ? 'full' : 'sampled';
}

/** Whether K is exp(2πiΦ) for one phase Φ, with no amplitude. */
export function hasPlainPhase(experiment: Experiment): boolean {
  const { access, branches = 1 } = definitionOf(experiment);
  return access === 'phase' && branches === 1 && !experiment.amplitude && !experiment.entry;
}

/** On one core. The sampled check is small beside any build, and is counted with it. */
export function fullCheckSeconds(experiment: Experiment, { rows, cols }: Size): number {
  if (experiment.factors) return 0;
  const { branches = 1 } = definitionOf(experiment);
  const isCheap = hasPlainPhase(experiment) || experiment.matrix;
  return 1e-9 * rows * cols * branches * (isCheap ? PHASE_NANOSECONDS : ENTRY_NANOSECONDS);
}
