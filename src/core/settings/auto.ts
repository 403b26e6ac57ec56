import { definitionOf, IMAGING_KERNELS, ownSourceOf } from '../kernels/catalogue';
import type { MethodId } from '../methods/registry';
import { costOf, MEMORY_LIMIT_BYTES } from './cost';
import type { Experiment } from './experiment';

export interface Choice {
  readonly method: MethodId;
  /** Why `auto` chose it. */
  readonly reason?: string;
}

const ON_ITSELF = { method: 'hodbf', reason: 'K is singular on its diagonal' } as const;

/**
 * The choice depends on the experiment alone, so a link means the same on every machine. Whether the user's own K
 * is singular on its diagonal shows only in its entries, so before a run `id` stands for both.
 */
export function chooseMethod(experiment: Experiment, isSingularOnDiagonal?: () => boolean): Choice {
  const { method, rank, order } = experiment;
  if (method !== 'auto') return { method };
  const hasTrees = (experiment.pairs ?? experiment.boxes) !== undefined;
  const { access, selfInteracting } = definitionOf(experiment);
  if (experiment.factors) return { method: 'loaded' };
  if (access === 'products')
    return { method: 'bf-matvec', reason: 'the kernel is known only by its products' };
  if (selfInteracting && !order && !hasTrees) return ON_ITSELF;
  if (order && definitionOf(experiment).conical && !hasTrees)
    return { method: 'mibf', reason: 'an order was given, and the phase is singular at ξ = 0' };
  if (order) return { method: 'ibf', reason: 'an order was given, which is a setting of interpolation' };
  if (rank) return { method: 'bf-sampling', reason: 'a rank was given, and SVDs make the most of it' };
  if (hasTrees) return { method: 'id', reason: 'its trees can have any depth' };
  if (ownSourceOf(experiment) && isSingularOnDiagonal?.()) return ON_ITSELF;
  if (access === 'phase' && costOf('id', experiment).bytes > MEMORY_LIMIT_BYTES)
    return { method: 'matrix-free', reason: 'stored factors would not fit in memory' };
  return { method: 'id', reason: 'entries can be evaluated, and it builds fastest and stores least' };
}

export function methodFor(experiment: Experiment): MethodId {
  return chooseMethod(experiment).method;
}

/** FFTs in place of the butterfly that `auto` builds, where a solve by plain CG is expected to end sooner with them. */
export function withQuickerMethod(experiment: Experiment): Experiment {
  const { method, rank, order, pairs, boxes } = experiment;
  if (method !== 'auto' || (rank ?? order ?? pairs ?? boxes) || !IMAGING_KERNELS.includes(experiment.kernel))
    return experiment;
  const secondsBy = (id: MethodId): number =>
    costOf(id, { ...experiment, race: 'cg', until: 'solve' }).seconds;
  return secondsBy('fft') < secondsBy(methodFor(experiment)) ? { ...experiment, method: 'fft' } : experiment;
}
