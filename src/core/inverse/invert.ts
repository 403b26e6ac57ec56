// Ġ ≈ (K̇*K̇)⁻¹: Inverse Algorithm 1, and what to do when the approximation is not positive definite.
import { ComputationError } from '../errors';
import { estimateNorm } from '../linalg/krylov';
import { adjointOf, compose, type LinearOperator, normalOf, permutation } from '../linalg/operator';
import { RandomStream } from '../linalg/stream';
import { Arena } from '../simd/arena';
import type { EliminationStep } from './elimination';
import { inverseOperator } from './inverse-operator';
import { MAX_PROBES, peel, type Peeled, type PeeledLevel, type PeelingOptions } from './peeling';
import { skeletonize, type SkeletonLevel } from './skeletonization';

export interface InverseOptions extends PeelingOptions {
  readonly scaled: boolean;
}

export interface InverseObserver {
  readonly onPeeled: (level: PeeledLevel) => void;
  readonly onSkeletonized: (step: EliminationStep) => void;
  readonly onWarning: (message: string) => void;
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

/** `colOrder` lists the columns so that neighbours in it are neighbours in space. */
export function invertNormal(
  arena: Arena,
  forward: LinearOperator,
  colOrder: Int32Array,
  options: InverseOptions,
  observer: InverseObserver,
): Inverse {
  const toTree = permutation(colOrder);
  const normal = normalOf(compose(forward, adjointOf(toTree)));
  const floor = Math.max(options.noise, ROUNDING);
  let { tolerance } = options;
  let products = 0;
  let peelingArena = new Arena(arena);

  const peelAgain = (): Peeled => {
    peelingArena.release();
    peelingArena = new Arena(arena);
    const peeled = peel(peelingArena, normal, { ...options, tolerance }, observer.onPeeled);
    products += peeled.products;
    return peeled;
  };
  const attempt = ({ hodlr }: Peeled, shift: number): SkeletonLevel[] | undefined => {
    const attemptArena = new Arena(arena);
    const levels = skeletonize(
      attemptArena,
      hodlr,
      { tolerance, scaled: options.scaled, shift },
      observer.onSkeletonized,
    );
    if (!levels) attemptArena.release();
    return levels;
  };

  let peeled = peelAgain();
  let levels = attempt(peeled, 0);
  while (!levels && !peeled.saturated && tolerance > WORTH_TIGHTENING * floor) {
    tolerance = Math.max(floor, TIGHTENING * tolerance);
    peeled = peelAgain();
    levels = attempt(peeled, 0);
  }
  if (tolerance < options.tolerance) {
    observer.onWarning(
      `At inverse-tol ${options.tolerance.toExponential(0)} the HODLR form of K̇*K̇ was not positive definite, so it was rebuilt at ${tolerance.toExponential(0)}.`,
    );
  }
  if (peeled.saturated)
    observer.onWarning(
      `K̇*K̇ has off-diagonal blocks of rank above ${MAX_PROBES}, so Ġ is less accurate than asked.`,
    );

  let shift = 0;
  if (!levels) {
    const size = estimateNorm(forward, 0.05, new RandomStream(options.seed, 'shift')) ** 2;
    while (!(levels = attempt(peeled, size * (shift = 4 * shift || Math.max(tolerance, floor) / 4)))) {
      if (shift > 1)
        throw new ComputationError(
          'K̇*K̇ could not be inverted: it is not positive definite even when shifted.',
        );
    }
    observer.onWarning(
      `K is singular to within the tolerance, so Ġ inverts K̇*K̇ + μI with μ = ${shift.toExponential(0)}‖K̇‖². A small residual does not pin down the solution.`,
    );
  }
  peelingArena.release();

  const bytes = levels.reduce((total, { kept, eliminated }) => total + kept.bytes + eliminated.bytes, 0);
  return {
    operator: compose(adjointOf(toTree), inverseOperator(levels), toTree),
    tolerance,
    shift,
    products,
    bytes,
  };
}
