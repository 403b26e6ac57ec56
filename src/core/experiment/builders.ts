// Runs each method for what was asked of it.
import { type BfPlan, bfPlanForRank, bfPlanForTolerance } from '../butterfly/bf';
import { blackBoxFor, buildByProducts } from '../butterfly/bf-matvec';
import { buildBySampling } from '../butterfly/bf-sampling';
import {
  type BuildObserver,
  type Butterfly,
  butterflyOperator,
  storedBytes,
  storedEntries,
} from '../butterfly/butterfly';
import { levelsOf, linksOf } from '../butterfly/half';
import { buildIbf, type IbfPlan, planForOrder, planForTolerance } from '../butterfly/ibf';
import { preliminaryChain } from '../butterfly/ibf-preliminary';
import { buildId, idPlanForRank, idPlanForTolerance } from '../butterfly/id';
import { prepareMatrixFree } from '../butterfly/matrix-free';
import type { KernelSpec } from '../kernels/kernel';
import type { LinearOperator } from '../linalg/operator';
import { Arena, withArena } from '../simd/arena';
import type { Tree } from '../trees/tree';
import { blackBoxTolerance } from './cost';
import type { FactorizationSummary } from './events';
import type { Experiment } from './experiment';
import type { MethodId } from './methods';

/** A tolerance, unless a rank or an order is given. */
export interface Aim extends Pick<Experiment, 'tol' | 'rank' | 'order' | 'sweeps'> {
  /** How many times the usual number of samples to take. */
  readonly effort: number;
}

export interface Built extends Pick<
  FactorizationSummary,
  'storedEntries' | 'bytes' | 'order' | 'compressionRatio' | 'amplitudeTerms'
> {
  readonly operator: LinearOperator;
  readonly rowTree: Tree;
  readonly colTree: Tree;
  /** Absent where no factors are stored. */
  readonly butterfly?: Butterfly;
}

type Builder = (arena: Arena, spec: KernelSpec, aim: Aim, observer: BuildObserver) => Built;

/** Above this, the layouts of factors that are never stored would outweigh what is. */
const MAX_PAIRS_TO_PICTURE = 2 ** 16;

function stored(butterfly: Butterfly): Built {
  const { rowTree, colTree } = butterfly;
  return {
    butterfly,
    rowTree,
    colTree,
    operator: butterflyOperator(butterfly),
    storedEntries: storedEntries(butterfly),
    bytes: storedBytes(butterfly),
  };
}

function interpolationPlan(spec: KernelSpec, { order, tol }: Aim): IbfPlan {
  return order ? planForOrder(spec, order) : planForTolerance(spec, tol);
}

function bfPlan(spec: KernelSpec, { rank, tol, effort }: Aim): BfPlan {
  return rank ? bfPlanForRank(spec, rank) : bfPlanForTolerance(spec, tol, effort);
}

export const BUILDERS: Record<MethodId, Builder> = {
  id: (arena, spec, { rank, tol, effort }, observer) =>
    stored(
      buildId(
        arena,
        spec,
        rank ? idPlanForRank(spec, rank) : idPlanForTolerance(spec, tol, effort),
        observer,
      ),
    ),

  ibf: (arena, spec, aim, observer) => {
    const plan = interpolationPlan(spec, aim);
    const { butterfly, preliminaryEntries } = buildIbf(arena, spec, plan, aim.sweeps, observer);
    const compressionRatio =
      aim.sweeps === 'none' ? undefined : preliminaryEntries / storedEntries(butterfly);
    return { ...stored(butterfly), order: plan.order, compressionRatio };
  },

  'bf-sampling': (arena, spec, aim, observer) =>
    stored(buildBySampling(arena, spec, bfPlan(spec, aim), observer)),

  'bf-matvec': (arena, spec, aim, observer) =>
    withArena((temporary) => {
      const products = blackBoxFor(temporary, spec, blackBoxTolerance({ ...aim, n: spec.n }));
      return stored(buildByProducts(arena, spec, bfPlan(spec, aim), products, observer));
    }),

  'matrix-free': (arena, spec, aim, observer) => {
    // Errors of interpolation add up faster than those of truncation, so deep trees need a little more in hand.
    const plan = interpolationPlan(spec, {
      ...aim,
      tol: aim.tol * Math.min(1, (12 / Math.log2(spec.n)) ** 2),
    });
    const { order, depths } = plan;
    const { entries, terms, ...rest } = prepareMatrixFree(arena, spec, plan, observer);
    if (2 ** (depths.middle[0] + depths.middle[1]) <= MAX_PAIRS_TO_PICTURE) {
      const chain = preliminaryChain(arena, rest.rowTree, rest.colTree, depths.middle, order);
      const label = 'Each product computes these blocks as it goes, and stores none';
      observer.onStep({
        stage: 'interpolate',
        label,
        fraction: 1,
        links: linksOf(chain),
        levels: levelsOf(chain),
      });
    }
    return { ...rest, storedEntries: entries, order, amplitudeTerms: terms || undefined };
  },
};
