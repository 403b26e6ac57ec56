// How far a computed solution may be from the least-squares solution of least norm.
import { norm } from '../linalg/arithmetic';
import type { Matrix } from '../linalg/matrix';
import type { LinearOperator } from '../linalg/operator';
import { scoped } from '../simd/scratch';
import { type Conditioning, isResolved } from './conditioning';
import { isWide, solveOnColumns } from './least-squares';

/** The lengths that bound the error of a solution f of K̇f = u. */
export interface Misfit {
  /** ‖f‖ */
  readonly solution: number;
  /** ‖u − K̇f‖ */
  readonly residual: number;
  /** ‖K̇*(u − K̇f)‖, which is zero at the least-squares solution. */
  readonly normalResidual: number;
  /** ‖Kf − K̇f‖ */
  readonly productError: number;
}

/** Past this, first-order perturbation says nothing. */
const FIRST_ORDER_LIMIT = 0.3;

/**
 * Wedin's first-order bound on the relative error, where K̇ has the relative error `error`, plus what the iteration
 * left undone. It is infinite where nothing can be said.
 */
export function errorBound(
  shape: Pick<LinearOperator, 'rows' | 'cols'>,
  error: number,
  conditioning: Conditioning,
  { solution, residual, normalResidual, productError }: Misfit,
): number {
  if (!isResolved(conditioning)) return Infinity;
  const { rank, largest, smallest } = conditioning;
  const tilt = (error * largest) / smallest;
  const unfinished = Math.min(residual, normalResidual / smallest);
  const hasNullSpace = rank === 'deficient' || isWide(shape);
  const bound =
    (productError + tilt * residual + unfinished) / (smallest * solution) + (hasNullSpace ? tilt : 0);
  return bound <= FIRST_ORDER_LIMIT ? bound : Infinity;
}

/**
 * What can be said of any f, where there is no bound: its error is at most its length plus the true solution's. That
 * is no shorter than an iterate of plain conjugate gradients.
 */
export function worstCaseError(k: LinearOperator, u: Matrix, f: Matrix): number {
  const shortest = scoped(() => norm(solveOnColumns(k, u, { tolerance: 1e-3, maxIterations: 10 }).x));
  return 1 + (shortest > 0 ? norm(f) / shortest : 0);
}
