// Runs each method for what was asked of it.
import type { Lines } from '../butterfly/accuracy';
import { type BfPlan, bfPlanForRank, bfPlanForTolerance } from '../butterfly/bf';
import { blackBoxFor, buildByProducts } from '../butterfly/bf-matvec';
import { buildBySampling } from '../butterfly/bf-sampling';
import {
  type BuildObserver,
  type Butterfly,
  plantTrees,
  storedBytes,
  storedEntries,
  sumOperator,
  UNOBSERVED,
} from '../butterfly/butterfly';
import { levelsOf, linksOf } from '../butterfly/half';
import { buildIbf, type IbfPlan, planForOrder, planForTolerance } from '../butterfly/ibf';
import { chooseOrder, interpolationError } from '../butterfly/ibf-order';
import { preliminaryChain } from '../butterfly/ibf-preliminary';
import { buildId, idPlanForRank, idPlanForTolerance } from '../butterfly/id';
import { type MatrixFreePlan, prepareMatrixFree } from '../butterfly/matrix-free';
import { coronasOf, denseCentre } from '../butterfly/mibf';
import { polarDepths, polarScales } from '../butterfly/polar-plan';
import { bfShape, depthsFor, extentOf, ibfPaperShape, MIN_ORDER } from '../butterfly/shapes';
import { kernelFor } from '../kernels/catalogue';
import { finderOf } from '../kernels/files';
import type { KernelSpec } from '../kernels/kernel';
import { branchesOf } from '../kernels/parts';
import { type LinearOperator, sumOf } from '../linalg/operator';
import { unpackChain } from '../linalg/sparse-chain';
import { Arena, withArena } from '../simd/arena';
import { boxCount, type Tree } from '../trees/tree';
import { blackBoxTolerance } from '../settings/cost';
import type { FactorizationSummary } from './events';
import type { Experiment } from '../settings/experiment';
import type { MethodId } from '../methods/registry';
import { roundingFloor } from '../methods/rounding-floor';

/** A tolerance, unless a rank or an order is given. */
export interface Aim extends Pick<Experiment, 'tol' | 'rank' | 'order' | 'sweeps'> {
  /** How many times the usual number of samples to take. */
  readonly effort: number;
  /** What earlier builds got wrong. A method that samples reads these lines too. */
  readonly missed: Lines;
}

export interface Built extends Pick<
  FactorizationSummary,
  'storedEntries' | 'bytes' | 'order' | 'compressionRatio' | 'amplitudeTerms'
> {
  readonly operator: LinearOperator;
  readonly rowTree: Tree;
  readonly colTree: Tree;
  /** K̇ is their sum. The last is the one that is pictured. There are none where no factors are stored. */
  readonly terms: readonly Butterfly[];
}

type Builder = (arena: Arena, spec: KernelSpec, aim: Aim, observer: BuildObserver) => Built;

/** Above this, the layouts of factors that are never stored would outweigh what is. */
const MAX_PAIRS_TO_PICTURE = 2 ** 16;

function stored(...terms: Butterfly[]): Built {
  const { rowTree, colTree } = terms[terms.length - 1];
  const total = (measure: (term: Butterfly) => number): number =>
    terms.reduce((sum, term) => sum + measure(term), 0);
  return {
    terms,
    rowTree,
    colTree,
    operator: sumOperator(terms),
    storedEntries: total(storedEntries),
    bytes: total(storedBytes),
  };
}

/** Only the last term's steps are shown. The others report their progress. */
function observerOfTerm(observer: BuildObserver, term: number, terms: number): BuildObserver {
  if (term === terms - 1) return observer;
  return {
    ...UNOBSERVED,
    onStep: ({ label }) =>
      observer.onProgress('interpolate', `Term ${term + 1} of ${terms}: ${label}`, term / terms),
  };
}

/** An IBF of each spec, and any dense terms. */
function interpolated(
  arena: Arena,
  specs: KernelSpec[],
  dense: Butterfly[],
  aim: Aim,
  observer: BuildObserver,
): Built {
  let [preliminary, order] = [dense.reduce((total, term) => total + storedEntries(term), 0), 0];
  const terms = specs.map((spec, term) => {
    const plan = interpolationPlan(spec, aim);
    const { butterfly, preliminaryEntries } = buildIbf(
      arena,
      spec,
      plan,
      aim.sweeps,
      observerOfTerm(observer, term, specs.length),
    );
    [preliminary, order] = [preliminary + preliminaryEntries, Math.max(order, plan.order)];
    return { ...butterfly, columns: kernelFor(spec).columns };
  });
  const built = stored(...dense, ...terms);
  return {
    ...built,
    order,
    compressionRatio: aim.sweeps === 'none' ? undefined : preliminary / built.storedEntries,
  };
}

function matrixFreePlan(spec: KernelSpec, aim: Aim): MatrixFreePlan {
  // Errors of interpolation add up faster than those of truncation, so deep trees need a little more in hand.
  if (!spec.part?.polar)
    return {
      ...interpolationPlan(spec, { ...aim, tol: aim.tol * Math.min(1, (12 / Math.log2(spec.n)) ** 2) }),
      interpolated: 'both',
    };
  const { middle } = polarDepths(spec, MIN_ORDER);
  const order = aim.order ?? chooseOrder(spec, middle, 0.35 * aim.tol, 'col');
  const relative = Math.max(1e-15, 0.1 * interpolationError({ spec, order }, middle, 'col'));
  return { order, depths: polarDepths(spec, order), truncation: { relative }, interpolated: 'col' };
}

function interpolationPlan(spec: KernelSpec, { order, tol }: Aim): IbfPlan {
  return order ? planForOrder(spec, order) : planForTolerance(spec, tol);
}

function bfPlan(spec: KernelSpec, { rank, tol, effort }: Aim): BfPlan {
  return rank ? bfPlanForRank(spec, rank) : bfPlanForTolerance(spec, tol, effort);
}

export const BUILDERS: Record<MethodId, Builder> = {
  id: (arena, spec, { rank, tol, effort, missed }, observer) =>
    stored(
      buildId(
        arena,
        spec,
        rank
          ? idPlanForRank(spec, rank)
          : { ...idPlanForTolerance(spec, tol, effort), missedRows: missed.rows },
        observer,
      ),
    ),

  ibf: (arena, spec, aim, observer) =>
    interpolated(arena, branchesOf(spec, kernelFor(spec)), [], aim, observer),
  mibf: (arena, spec, aim, observer) =>
    interpolated(arena, coronasOf(spec), [denseCentre(arena, spec)], aim, observer),
  'bf-sampling': (arena, spec, aim, observer) =>
    stored(buildBySampling(arena, spec, bfPlan(spec, aim), aim.missed, observer)),

  'bf-matvec': (arena, spec, aim, observer) =>
    withArena((temporary) => {
      const products = blackBoxFor(
        temporary,
        spec,
        Math.max(blackBoxTolerance({ ...aim, n: spec.n }), roundingFloor(spec, 'id')),
        aim.missed.rows,
      );
      return stored(buildByProducts(arena, spec, bfPlan(spec, aim), products, observer));
    }),

  loaded: (_, spec, __, observer) => {
    const kernel = kernelFor(spec);
    const extent = extentOf(kernel);
    const [rowTree, colTree] = plantTrees(spec, depthsFor(extent, bfShape(extent, undefined)), observer);
    const packed = finderOf(spec.own?.factors ?? '')();
    const storedEntries = unpackChain(packed).factors.reduce(
      (total, { indices }) => total + indices.length,
      0,
    );
    return {
      operator: kernel.product as LinearOperator,
      rowTree,
      colTree,
      terms: [],
      storedEntries,
      bytes: packed.byteLength,
    };
  },
  'matrix-free': (arena, spec, aim, observer) => {
    const kernel = kernelFor(spec);
    const extent = extentOf(kernel);
    if (kernel.conical) plantTrees(spec, depthsFor(extent, ibfPaperShape(extent)), observer);
    const branches = branchesOf(spec, kernel).map((branch) => {
      const own = kernel.conical
        ? { ...branch, part: { ...branch.part, polar: polarScales(branch) } }
        : branch;
      const plan = matrixFreePlan(own, aim);
      return { ...plan, ...prepareMatrixFree(arena, own, plan, kernel.conical ? UNOBSERVED : observer) };
    });
    const [{ order, depths, rowTree, colTree, entries, bytes, terms }] = branches;
    if (!kernel.conical && boxCount(rowTree, depths.middle[0] + depths.middle[1]) <= MAX_PAIRS_TO_PICTURE) {
      const chain = preliminaryChain(
        arena,
        rowTree,
        colTree,
        depths.middle,
        order ** extent.dimension,
        extent.dimension > 1,
      );
      const label = 'Each product computes these blocks as it goes, and stores none';
      observer.onStep({
        stage: 'interpolate',
        label,
        fraction: 1,
        links: linksOf(chain),
        levels: levelsOf(chain),
      });
    }
    return {
      operator: sumOf(branches.map(({ operator }) => operator)),
      rowTree,
      colTree,
      terms: [],
      storedEntries: entries,
      bytes,
      order,
      amplitudeTerms: terms || undefined,
    };
  },
};
