// Ġ ≈ (K̇*K̇)⁻¹: Inverse Algorithm 1, and what to do when the approximation is not positive definite.
import { BreakdownError, ComputationError } from '../errors';
import { estimateNorm } from '../linalg/krylov';
import { adjointOf, compose, type LinearOperator, normalOf, permutation } from '../linalg/operator';
import { RandomStream } from '../linalg/stream';
import { Arena } from '../simd/arena';
import { coordinatesOf, type PointSet } from '../trees/points';
import type { Tree } from '../trees/tree';
import { factorPlane, sweepsOperator } from './hif';
import { inverseOperator } from './inverse-operator';
import type { InverseObserver } from './observer';
import { maxProbes, peel, type PeelingOptions } from './peeling';
import { MAX_PLANE_PROBES, peelPlane } from './plane-peeling';
import { skeletonize } from './skeletonization';

export interface InverseOptions extends PeelingOptions {
  readonly scaled: boolean;
  /** A quicker and noisier K̇, which peeling uses down to a tolerance. */
  readonly quick?: { readonly forward: LinearOperator; readonly leastTolerance: number };
}

export interface Inverse {
  /** Ġ, in the user's column order. */
  readonly operator: LinearOperator;
  /** The tolerance it was built with, after any tightening. */
  readonly tolerance: number;
  /** What had to be added to the diagonal, relative to ‖K̇*K̇‖. */
  readonly shift: number;
  readonly products: number;
  readonly bytes: number;
}

const TIGHTENING = 0.01;
/** Tightening is tried only while the tolerance is this far above the noise in the products. */
const WORTH_TIGHTENING = 10;
const ROUNDING = 1e-14;

type Inverted = Pick<Inverse, 'operator' | 'bytes'>;

/** A hierarchical form of the normal matrix, and the way to invert it. That gives nothing if it is not positive definite. */
interface Hierarchy {
  readonly products: number;
  /** The rank at which some block was cut short, if one was. */
  readonly saturatedAt?: number;
  readonly invert: (arena: Arena, shift: number) => Inverted | undefined;
}

function hodlrOf(
  arena: Arena,
  normal: LinearOperator,
  options: InverseOptions & { rounds: boolean },
  observer: InverseObserver,
): Hierarchy {
  const { hodlr, products, saturated } = peel(arena, normal, options, (level) => {
    observer.onPeeled(level);
    observer.onProbing(level.products, level.level / (level.depth + 1));
  });
  const invert: Hierarchy['invert'] = (into, shift) => {
    const levels = skeletonize(into, hodlr, { ...options, shift }, observer.onSkeletonized);
    return (
      levels && {
        operator: inverseOperator(levels),
        bytes: levels.reduce((total, { kept, eliminated }) => total + kept.bytes + eliminated.bytes, 0),
      }
    );
  };
  return { products, invert, saturatedAt: saturated ? maxProbes(normal.rows) : undefined };
}

/** The errors of all its sweeps add up. */
const HIF_MARGIN = 0.35;

function hMatrixOf(
  arena: Arena,
  normal: LinearOperator,
  { tree, plane }: Required<Columns>,
  options: InverseOptions & { norm: number },
  observer: InverseObserver,
): Hierarchy {
  const { layers, products, saturated } = peelPlane(arena, normal, tree, options, observer);
  const points = { ...plane, coordinates: coordinatesOf(plane, tree.order) };
  const invert: Hierarchy['invert'] = (into, shift) => {
    const sweeps = factorPlane(
      into,
      layers,
      points,
      { negligible: HIF_MARGIN * options.tolerance * options.norm, shift },
      observer.onSkeletonized,
    );
    return (
      sweeps && {
        operator: sweepsOperator(normal.rows, sweeps),
        bytes: sweeps.reduce(
          (total, { factor, points: { byteLength } }) => total + factor.bytes + byteLength,
          0,
        ),
      }
    );
  };
  return { products, invert, saturatedAt: saturated ? MAX_PLANE_PROBES : undefined };
}

export interface Columns {
  /** Neighbours in its order are neighbours in space. */
  readonly tree: Tree;
  /** The points, where they fill a square. Otherwise they are taken to lie along a line. */
  readonly plane?: PointSet;
}

/**
 * Builds a Hermitian Ġ ≈ (K̇*K̇)⁻¹ in `arena`, from products with `forward`, which is K̇, and its adjoint:
 * Inverse Algorithm 1. The tolerance applies to the hierarchical form of K̇*K̇, so the error of Ġ grows with
 * the condition number. If that form is not positive definite, it is peeled again more tightly while that can
 * help, and then shifted. The observer is warned of either, and of ranks that were cut short. It throws
 * ComputationError if K̇ is zero, and BreakdownError if even a shift above ‖K̇‖² fails.
 */
export function invertNormal(
  arena: Arena,
  forward: LinearOperator,
  { tree, plane }: Columns,
  { quick, ...options }: InverseOptions,
  observer: InverseObserver,
): Inverse {
  const toTree = permutation(tree.order);
  const floor = Math.max(options.noise, ROUNDING);
  const normOfNormal = (): number =>
    estimateNorm(forward, 0.05, new RandomStream(options.seed, 'shift')) ** 2;
  let { tolerance } = options;
  let products = 0;
  let peelingArena = new Arena(arena);
  const peelWith = (probed: LinearOperator): Hierarchy => {
    peelingArena.release();
    peelingArena = new Arena(arena);
    const normal = normalOf(compose(probed, adjointOf(toTree)));
    const peeled = plane
      ? hMatrixOf(
          peelingArena,
          normal,
          { tree, plane },
          { ...options, tolerance, norm: normOfNormal() },
          observer,
        )
      : hodlrOf(peelingArena, normal, { ...options, tolerance, rounds: probed !== forward }, observer);
    products += peeled.products;
    return peeled;
  };
  const attempt = (peeled: Hierarchy, shift: number): Inverted | undefined => {
    const attemptArena = new Arena(arena);
    const inverted = peeled.invert(attemptArena, shift);
    if (!inverted) attemptArena.release();
    return inverted;
  };
  if (plane && options.scaled)
    observer.onWarning('Cholesky scaling is for one dimension only, so plain skeletons are used.');

  const quickest = (): LinearOperator =>
    quick && tolerance >= quick.leastTolerance ? quick.forward : forward;
  let peeled = peelWith(quickest());
  let inverted = attempt(peeled, 0);
  while (!inverted && !peeled.saturatedAt && tolerance > WORTH_TIGHTENING * floor) {
    tolerance = Math.max(floor, TIGHTENING * tolerance);
    peeled = peelWith(quickest());
    inverted = attempt(peeled, 0);
  }
  if (tolerance < options.tolerance) {
    observer.onWarning(
      `At inverse-tol ${options.tolerance.toExponential(0)} the hierarchical form of K̇*K̇ was not positive definite, so it was rebuilt at ${tolerance.toExponential(0)}.`,
    );
  }
  if (peeled.saturatedAt)
    observer.onWarning(
      `K̇*K̇ has off-diagonal blocks of rank above ${peeled.saturatedAt}, so Ġ is less accurate than asked.`,
    );

  let shift = 0;
  if (!inverted) {
    const size = normOfNormal();
    if (size === 0) throw new ComputationError('K is zero, so it has no inverse.');
    shift = Math.max(tolerance, floor) / 4;
    inverted = attempt(peeled, size * shift);
    while (!inverted) {
      if (shift > 1)
        throw new BreakdownError('K̇*K̇ could not be inverted: it is not positive definite even when shifted.');
      shift *= 4;
      inverted = attempt(peeled, size * shift);
    }
    observer.onWarning(
      `K is singular to within the tolerance, so Ġ inverts K̇*K̇ + μI with μ = ${shift.toExponential(0)}‖K̇‖². A small residual does not pin down the solution.`,
    );
  }
  peelingArena.release();

  return {
    ...inverted,
    operator: compose(adjointOf(toTree), inverted.operator, toTree),
    tolerance,
    shift,
    products,
  };
}
