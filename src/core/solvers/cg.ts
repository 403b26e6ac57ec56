import { addScaled, difference, innerProduct, norm, scale } from '../linalg/arithmetic';
import { copy, copyInto, type Matrix, zeros } from '../linalg/matrix';
import type { LinearOperator } from '../linalg/operator';
import { checkpoint } from '../simd/parallel';
import { scoped } from '../simd/scratch';

export interface SolveOptions {
  /** On the relative residual. */
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly preconditioner?: LinearOperator;
  readonly onIteration?: (residual: number) => void;
}

export type Outcome = 'converged' | 'iteration-limit' | 'stagnated' | 'indefinite';

export interface Solution {
  readonly x: Matrix;
  readonly outcome: Outcome;
  readonly iterations: number;
  /** ‖b − a·x‖/‖b‖, recomputed from x. */
  readonly residual: number;
}

/** Preconditioned conjugate gradients for a Hermitian positive definite a, from x = 0. */
export function conjugateGradients(
  a: LinearOperator,
  b: Matrix,
  { tolerance, maxIterations, preconditioner, onIteration }: SolveOptions,
): Solution {
  const x = zeros(b.rows, 1);
  const size = norm(b);
  if (size === 0) return { x, outcome: 'converged', iterations: 0, residual: 0 };
  const residual = copy(b);
  const direction = zeros(b.rows, 1);
  const recompute = (): number => scoped(() => norm(copyInto(residual, difference(b, a.apply(x))))) / size;
  let previousEnergy = Infinity;

  const step = (): boolean => {
    const preconditioned = preconditioner?.apply(residual) ?? residual;
    const [energy] = innerProduct(residual, preconditioned);
    addScaled(scale(direction, energy / previousEnergy), 1, preconditioned);
    const image = a.apply(direction);
    const [curvature] = innerProduct(direction, image);
    if (!(energy > 0 && curvature > 0)) return false;
    addScaled(x, energy / curvature, direction);
    addScaled(residual, -energy / curvature, image);
    previousEnergy = energy;
    return true;
  };

  let lastChecked = Infinity;
  for (let iterations = 1; iterations <= maxIterations; iterations++) {
    checkpoint();
    if (!scoped(step)) return { x, outcome: 'indefinite', iterations: iterations - 1, residual: recompute() };
    let relative = norm(residual) / size;
    // The recurrence drifts from the truth, so only the true residual may end the iteration.
    const claimsConvergence = relative <= tolerance;
    if (claimsConvergence) relative = recompute();
    onIteration?.(relative);
    if (!claimsConvergence) continue;
    if (relative <= tolerance) return { x, outcome: 'converged', iterations, residual: relative };
    if (relative > 0.9 * lastChecked) return { x, outcome: 'stagnated', iterations, residual: relative };
    lastChecked = relative;
    previousEnergy = Infinity;
  }
  return { x, outcome: 'iteration-limit', iterations: maxIterations, residual: recompute() };
}
