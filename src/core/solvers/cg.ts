import { addScaled, difference, innerProduct, norm, scale } from '../linalg/arithmetic';
import { tridiagonalEigenvalues } from '../linalg/eigenvalues';
import { copy, copyInto, type Matrix, zeros } from '../linalg/matrix';
import type { LinearOperator } from '../linalg/operator';
import { checkpoint } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import type { CgStep, Solution, SolveOptions } from './solver';

/**
 * Solves a·x = b for one column b by conjugate gradients (Hestenes and Stiefel), from x = 0. Both a and any
 * preconditioner must be Hermitian positive definite. `converged` means that the true relative residual is
 * within the tolerance, or that `isEnough` accepted x; only in that case may the residual returned be the
 * recurrence's. Otherwise the outcome is `indefinite` if a step finds either operator not positive,
 * `stagnated` if rounding keeps the true residual from falling, or `iteration-limit`. In every case x is the
 * last iterate, in scratch memory.
 */
export function conjugateGradients(
  a: LinearOperator,
  b: Matrix,
  { tolerance, maxIterations, preconditioner, onIteration, isEnough }: SolveOptions,
): Solution {
  const x = zeros(b.rows, 1);
  const size = norm(b);
  if (size === 0) return { x, outcome: 'converged', iterations: 0, residual: 0 };
  const residual = copy(b);
  const direction = zeros(b.rows, 1);
  const recompute = (): number => scoped(() => norm(copyInto(residual, difference(b, a.apply(x))))) / size;
  let previousEnergy = Infinity;

  const advance = (): CgStep | undefined => {
    const preconditioned = preconditioner?.apply(residual) ?? residual;
    const [energy] = innerProduct(residual, preconditioned);
    addScaled(scale(direction, energy / previousEnergy), 1, preconditioned);
    const image = a.apply(direction);
    const [curvature] = innerProduct(direction, image);
    if (!(energy > 0 && curvature > 0 && Number.isFinite(energy / curvature))) return undefined;
    addScaled(x, energy / curvature, direction);
    addScaled(residual, -energy / curvature, image);
    const carried = energy / previousEnergy;
    previousEnergy = energy;
    return { length: energy / curvature, carried, gain: energy ** 2 / curvature };
  };

  let lastChecked = Infinity;
  for (let iterations = 1; iterations <= maxIterations; iterations++) {
    checkpoint();
    const step = scoped(advance);
    if (!step) return { x, outcome: 'indefinite', iterations: iterations - 1, residual: recompute() };
    let relative = norm(residual) / size;
    // The recurrence drifts from the truth, so only the true residual may end the iteration.
    const claimsConvergence = relative <= tolerance;
    if (claimsConvergence) relative = recompute();
    onIteration?.({ residual: relative, estimate: () => x, step });
    if (isEnough && scoped(() => isEnough(x)))
      return { x, outcome: 'converged', iterations, residual: relative };
    if (!claimsConvergence) continue;
    if (relative <= tolerance) return { x, outcome: 'converged', iterations, residual: relative };
    if (relative > 0.9 * lastChecked) return { x, outcome: 'stagnated', iterations, residual: relative };
    lastChecked = relative;
    previousEnergy = Infinity;
  }
  return { x, outcome: 'iteration-limit', iterations: maxIterations, residual: recompute() };
}

/** The Ritz values of the preconditioned matrix: the eigenvalues of the Lanczos matrix that CG builds unasked. */
export function ritzValuesOf(steps: readonly CgStep[]): number[] {
  return tridiagonalEigenvalues(
    steps.map(({ length, carried }, k) => 1 / length + (k > 0 ? carried / steps[k - 1].length : 0)),
    steps.slice(1).map(({ carried }, k) => Math.sqrt(carried) / steps[k].length),
  );
}

/** The error before each step in the norm that CG minimizes, relative to the first, from the gains still to come. */
export function energyErrorsOf(steps: readonly CgStep[]): number[] {
  let remaining = 0;
  const squares = steps.toReversed().map(({ gain }) => (remaining += gain));
  return squares.reverse().map((square) => Math.sqrt(square / remaining));
}
