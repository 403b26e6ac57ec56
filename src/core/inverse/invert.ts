// Ġ ≈ (K̇*K̇ + λ²I)⁻¹: Inverse Algorithm 1, and what to do when the approximation is not positive definite.
//
// `NormalInverter` builds a Hermitian Ġ from products with K̇ and its adjoint. If the compressed K̇*K̇ plus λ²
// is not positive definite, it is peeled again more tightly while that can help, and then shifted further. The
// observer is warned of either, and of ranks that were cut short.
//
// Error: the tolerance applies to the compressed K̇*K̇, and not to Ġ. With A = K̇*K̇ + λ²I, if Ġ inverts a
// matrix within ε‖A‖ of A, then ‖I − ĠA‖ ≤ εκ/(1 − εκ), where κ is the condition number of A and εκ < 1. Here ε
// is about the tolerance, plus any further shift. The paper measures the error, and proves no bound on ε.
import { BreakdownError, ComputationError } from '../errors';
import { estimateNorm } from '../linalg/krylov';
import { adjointOf, compose, type LinearOperator, normalOf } from '../linalg/operator';
import { RandomStream } from '../linalg/stream';
import { Arena } from '../simd/arena';
import { timed } from '../timing';
import { type Basis, type BasisName, chooseBasis, type Columns } from './basis';
import { type CompressedNormal, hMatrixOf, hodlrOf, type Inverted } from './compressed-normal';
import type { InverseObserver } from './observer';
import type { PeeledLevel, PeelingOptions } from './peeling';

export interface InverseOptions extends PeelingOptions {
  readonly scaled: boolean;
  /** Algorithm 1's ε for the factorization. By default it is that for peeling. */
  readonly skeletonTolerance?: number;
  /** A quicker and noisier K̇, which peeling uses down to a tolerance. */
  readonly quick?: { readonly forward: LinearOperator; readonly leastTolerance: number };
}

export interface Inverse {
  /** Ġ, in the user's column order. */
  readonly operator: LinearOperator;
  /** The tolerance it was built with, after any tightening. */
  readonly tolerance: number;
  /** What had to be added to the diagonal beside λ², relative to ‖K̇*K̇‖. */
  readonly shift: number;
  readonly basis: BasisName;
  readonly products: number;
  /** Of peeling that was done for an earlier damping. */
  readonly earlierSeconds: number;
  readonly bytes: number;
}

const TIGHTENING = 0.01;
/** Tightening is tried only while the tolerance is this far above the noise in the products. */
const WORTH_TIGHTENING = 10;
const ROUNDING = 1e-14;

interface Peeled extends CompressedNormal {
  readonly arena: Arena;
  readonly levels: readonly PeeledLevel[];
}

/** K̇*K̇ in hierarchical form, which it peels when first asked, and keeps in its arena for any number of dampings. */
export class NormalInverter {
  #tolerance: number;
  #basis?: Basis;
  #peeled?: Peeled;
  #products = 0;
  #seconds = 0;

  /** `forward` is K̇. */
  constructor(
    readonly arena: Arena,
    readonly forward: LinearOperator,
    readonly columns: Columns,
    readonly options: InverseOptions,
  ) {
    this.#tolerance = options.tolerance;
  }

  #normOfNormal(): number {
    return estimateNorm(this.forward, 0.05, new RandomStream(this.options.seed, 'shift')) ** 2;
  }

  #peel(observer: InverseObserver): Peeled {
    const { quick, ...given } = this.options;
    const options = { ...given, tolerance: this.#tolerance };
    const probed = quick && options.tolerance >= quick.leastTolerance ? quick.forward : this.forward;
    const { tree, plane } = this.columns;
    const arena = new Arena(this.arena);
    const levels: PeeledLevel[] = [];
    const onPeeled = (level: PeeledLevel): void => observer.onPeeled(levels[levels.push(level) - 1]);
    try {
      const [peeled, seconds] = timed(() => {
        const { change } = (this.#basis ??= chooseBasis(probed, this.columns, options));
        const normal = normalOf(compose(probed, adjointOf(change)));
        const heard = { ...observer, onPeeled };
        return plane
          ? hMatrixOf(arena, normal, { tree, plane }, { ...options, norm: this.#normOfNormal() }, heard)
          : hodlrOf(arena, normal, { ...options, rounds: probed !== this.forward }, heard);
      });
      this.#products += peeled.products;
      this.#seconds += seconds;
      return (this.#peeled = { ...peeled, arena, levels });
    } catch (error) {
      arena.release();
      throw error;
    }
  }

  /** Builds Ġ in `arena`. It throws ComputationError if K̇ is zero, and BreakdownError if even a shift above ‖K̇‖² fails. */
  invert(arena: Arena, damp: number, observer: InverseObserver): Inverse {
    const { tolerance: asked, noise } = this.options;
    const floor = Math.max(noise, ROUNDING);
    const earlierSeconds = this.#seconds;
    let { skeletonTolerance } = this.options;
    this.#peeled?.levels.forEach(observer.onPeeled);
    let peeled = this.#peeled ?? this.#peel(observer);
    const attempt = (shift: number): Inverted | undefined => {
      const attemptArena = new Arena(arena);
      const inverted = peeled.invert(
        attemptArena,
        { shift: damp ** 2 + shift, tolerance: skeletonTolerance ?? this.#tolerance },
        observer.onSkeletonized,
      );
      if (!inverted) attemptArena.release();
      return inverted;
    };

    let inverted = attempt(0);
    if (!inverted && skeletonTolerance !== undefined) {
      observer.onWarning(
        `With skeleton-tol ${skeletonTolerance.toExponential(0)} the factorization was not positive definite, so the tolerance of peeling is used.`,
      );
      skeletonTolerance = undefined;
      inverted = attempt(0);
    }
    while (!inverted && !peeled.saturatedAt && this.#tolerance > WORTH_TIGHTENING * floor) {
      this.#tolerance = Math.max(floor, TIGHTENING * this.#tolerance);
      this.#peeled = void peeled.arena.release();
      peeled = this.#peel(observer);
      inverted = attempt(0);
    }
    const tolerance = this.#tolerance;
    if (tolerance < asked)
      observer.onWarning(
        `At inverse-tol ${asked.toExponential(0)} the hierarchical form of K̇*K̇ was not positive definite, so it was rebuilt at ${tolerance.toExponential(0)}.`,
      );
    if (peeled.saturatedAt)
      observer.onWarning(
        `K̇*K̇ has off-diagonal blocks of rank above ${peeled.saturatedAt}, so Ġ is less accurate than asked.`,
      );

    let shift = 0;
    if (!inverted) {
      const size = this.#normOfNormal();
      if (size === 0) throw new ComputationError('K is zero, so it has no inverse.');
      for (shift = Math.max(tolerance, floor) / 4; !(inverted = attempt(size * shift)); shift *= 4)
        if (shift > 1)
          throw new BreakdownError(
            'K̇*K̇ could not be inverted: it is not positive definite even when shifted.',
          );
      // Damping determines the solution, and a shift then costs only iterations.
      if (damp === 0)
        observer.onWarning(
          `K is singular to within the tolerance, so Ġ inverts K̇*K̇ + μI with μ = ${shift.toExponential(0)}‖K̇‖². A small residual does not pin down the solution.`,
        );
    }
    const { name: basis, change, products } = this.#basis as Basis;
    return {
      ...inverted,
      operator: compose(adjointOf(change), inverted.operator, change),
      products: products + this.#products,
      ...{ tolerance, shift, basis, earlierSeconds },
    };
  }
}
