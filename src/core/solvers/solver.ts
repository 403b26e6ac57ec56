// What the iterative solvers have in common.

import type { Matrix } from '../linalg/matrix';
import type { LinearOperator } from '../linalg/operator';

/** One step of conjugate gradients, from which the Lanczos matrix and the error can be had. */
export interface CgStep {
  /** α */
  readonly length: number;
  /** β: the weight of the direction before. */
  readonly carried: number;
  /** How much the squared energy norm of the error fell. */
  readonly gain: number;
}

export interface Iteration {
  readonly residual: number;
  /** The solution so far, in scratch memory. */
  readonly estimate: () => Matrix;
  readonly step?: CgStep;
}

export interface SolveOptions {
  /** On the relative residual. */
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly preconditioner?: LinearOperator;
  readonly onIteration?: (iteration: Iteration) => void;
  /** Ends conjugate gradients before the tolerance does. */
  readonly isEnough?: (x: Matrix) => boolean;
}

export type Outcome = 'converged' | 'iteration-limit' | 'stagnated' | 'indefinite';

export interface Solution {
  readonly x: Matrix;
  readonly outcome: Outcome;
  readonly iterations: number;
  /** ‖b − a·x‖/‖b‖, recomputed from x. */
  readonly residual: number;
}
