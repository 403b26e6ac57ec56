// Iterative refinement: residuals from an accurate operator, and corrections from a quick one.
import { addScaled, difference, norm } from '../linalg/arithmetic';
import { copy, copyInto, type Matrix, zeros } from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import { type Conditioning, conditionNumber, type LinearSystem } from './conditioning';
import { errorBound } from './error-estimate';
import { isWide, solveOnColumns, solveOnRows } from './least-squares';

export interface RefinementOptions {
  /** Gives the residuals. It may be the system itself. */
  readonly reference: LinearSystem;
  /** The bound to get under. */
  readonly aim: number;
  /** On the relative residual of the normal equations. */
  readonly tolerance: number;
  /** For each correction. */
  readonly maxIterations: number;
}

export interface Refined {
  readonly x: Matrix;
  /** On the relative error of x. */
  readonly bound: number;
  readonly iterations: number;
}

const MAX_CORRECTIONS = 8;
const LOOSEST = 1e-2;
const TIGHTEST = 1e-13;

/**
 * The least-squares solution of least norm, for a system whose conditioning is resolved. It stops when the aim and
 * the tolerance are met, or when a correction no longer halves the residual of the normal equations; `bound` tells which.
 */
export function refine(
  system: LinearSystem,
  conditioning: Conditioning,
  u: Matrix,
  { reference, aim, tolerance, maxIterations }: RefinementOptions,
): Refined {
  const { operator: exact, error } = reference;
  const { largest, rank } = conditioning;
  const solve = isWide(exact) && rank === 'full' ? solveOnRows : solveOnColumns;
  const x = zeros(exact.cols, 1);
  const residual = copy(u);
  let normalResidual = scoped(() => norm(exact.applyAdjoint(u)));
  const allowedResidual = tolerance * normalResidual;
  let bound = Infinity;
  let iterations = 0;

  const correct = (): void => {
    const wanted = Math.min(
      (LOOSEST * aim) / Math.min(bound, conditionNumber(conditioning) ** 2),
      allowedResidual / normalResidual / 2,
    );
    // Past this point the iteration would start to fit the operator's error, along the null space.
    const noise = rank === 'deficient' ? (system.error * largest * norm(residual)) / normalResidual : 0;
    const reduction = Math.max(Math.min(wanted, LOOSEST), TIGHTEST, 10 * noise);
    if (!(reduction < 1)) return;
    const options = { tolerance: reduction, maxIterations, preconditioner: system.preconditioner };
    const correction = solve(system.operator, residual, options, exact);
    iterations += correction.iterations;
    addScaled(x, 1, correction.x);
    copyInto(residual, difference(u, exact.apply(x)));
    normalResidual = norm(exact.applyAdjoint(residual));
    bound = errorBound(exact, error, conditioning, {
      solution: norm(x),
      residual: norm(residual),
      normalResidual,
      productError: error * largest * norm(x),
    });
  };
  for (let count = 0; count < MAX_CORRECTIONS && (bound > aim || normalResidual > allowedResidual); count++) {
    const before = normalResidual;
    scoped(correct);
    if (!(normalResidual < before / 2)) break;
  }
  // Rounding in the normal equations leaks into the null space, where no residual shows it.
  const leak = rank === 'deficient' ? Number.EPSILON * conditionNumber(conditioning) ** 2 : 0;
  return { x, bound: bound + leak, iterations };
}
