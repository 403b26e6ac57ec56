// The shortest f that brings K·f nearest to u, by conjugate gradients on the shorter side of K.
import type { Matrix } from '../linalg/matrix';
import { adjointOf, type LinearOperator, normalOf } from '../linalg/operator';
import { conjugateGradients } from './cg';
import type { Solution, SolveOptions } from './solver';

export function isWide({ rows, cols }: Pick<LinearOperator, 'rows' | 'cols'>): boolean {
  return rows < cols;
}

/** K, or K* where K is wide. Its normal matrix is the one that can be inverted, and that preconditioners are built for. */
export function tallOf(k: LinearOperator): LinearOperator {
  return isWide(k) ? adjointOf(k) : k;
}

/**
 * f = (K*K)⁻¹K*u: Inverse (5.3) and (6.1). With no preconditioner it is the solution of least norm for any K.
 * `exact` takes the place of K outside the inverse.
 */
export function solveOnColumns(k: LinearOperator, u: Matrix, options: SolveOptions, exact = k): Solution {
  return conjugateGradients(normalOf(k), exact.applyAdjoint(u), options);
}

/**
 * f = K*(KK*)⁻¹u, which has the least norm whatever the preconditioner. It needs K's rows to be independent.
 * `exact` takes the place of K outside the inverse.
 */
export function solveOnRows(k: LinearOperator, u: Matrix, options: SolveOptions, exact = k): Solution {
  const { onIteration } = options;
  const solution = conjugateGradients(normalOf(adjointOf(k)), u, {
    ...options,
    onIteration:
      onIteration &&
      ((iteration) =>
        onIteration({ ...iteration, estimate: () => exact.applyAdjoint(iteration.estimate()) })),
  });
  return { ...solution, x: exact.applyAdjoint(solution.x) };
}
