// Conjugate gradients for K*K + λ²I at many λ, for the products of one run. Shifts leave the Krylov space as it is, so
// every residual is a multiple of the unshifted one (Frommer and Maass, 1999).
import { addScaled, norm, scale } from '../linalg/arithmetic';
import { clear, type Matrix, matrixIn, storedIn } from '../linalg/matrix';
import type { LinearOperator } from '../linalg/operator';
import type { Arena } from '../simd/arena';
import { checkpoint } from '../simd/parallel';
import { scoped } from '../simd/scratch';

interface Shifted {
  /** λ² */
  readonly shift: number;
  readonly x: Matrix;
  readonly direction: Matrix;
  /** Its residual over the unshifted one, now and a step earlier. */
  share: number;
  earlierShare: number;
  isDone: boolean;
}

/** On a bound of the relative error, which is far above the error itself. */
const ACCURACY = 1e-2;
const ROUNDING = 1e-14;

export class ShiftedCg {
  iterations = 0;
  readonly #k: LinearOperator;
  readonly #plain: Shifted;
  readonly #systems: Shifted[];
  readonly #residual: Matrix;
  readonly #misfit: Matrix;
  readonly #floor: number;
  #length = 1;
  #carried = 0;

  /** `onIteration` hears each iterate of plain CG, and its ‖Kf − u‖. */
  constructor(
    arena: Arena,
    k: LinearOperator,
    u: Matrix,
    dampings: readonly number[],
    readonly onIteration?: (x: Matrix, misfit: number) => void,
  ) {
    this.#k = k;
    this.#residual = scoped(() => storedIn(arena, k.applyAdjoint(u)));
    this.#misfit = storedIn(arena, u);
    this.#floor = ROUNDING * norm(this.#residual);
    [this.#plain, ...this.#systems] = [0, ...dampings].map((damp) => ({
      shift: damp ** 2,
      x: clear(matrixIn(arena, k.cols, 1)),
      direction: storedIn(arena, this.#residual),
      share: 1,
      earlierShare: 1,
      isDone: false,
    }));
  }

  /** The solution for one of the dampings, which lasts as long as the arena. Nothing, if it takes more iterations in all. */
  solutionFor(index: number, maxIterations: number): Matrix | undefined {
    const system = this.#systems[index];
    while (!system.isDone && norm(this.#residual) > this.#floor) {
      if (this.iterations >= maxIterations) return undefined;
      checkpoint();
      scoped(() => this.#advance());
    }
    return system.x;
  }

  #advance(): void {
    const residual = this.#residual;
    const image = this.#k.apply(this.#plain.direction);
    const before = norm(residual);
    const length = (before / norm(image)) ** 2;
    addScaled(residual, -length, this.#k.applyAdjoint(image));
    addScaled(this.#misfit, -length, image);
    const after = norm(residual);
    const carried = (after / before) ** 2;
    for (const system of [this.#plain, ...this.#systems.filter(({ isDone }) => !isDone)]) {
      const { shift, x, direction, share, earlierShare } = system;
      const ratio =
        1 / (1 + shift * length + (length / this.#length) * this.#carried * (1 - share / earlierShare));
      addScaled(x, length * ratio, direction);
      addScaled(scale(direction, carried * ratio ** 2), share * ratio, residual);
      system.earlierShare = share;
      system.share = share * ratio;
      system.isDone = system.share * after <= ACCURACY * shift * norm(x);
    }
    this.#length = length;
    this.#carried = carried;
    this.iterations++;
    this.onIteration?.(this.#plain.x, norm(this.#misfit));
  }
}
