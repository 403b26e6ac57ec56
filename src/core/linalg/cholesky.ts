import { machine } from '../simd/machine';
import { copy, identity, type Matrix } from './matrix';
import { solveUpper } from './qr';

/**
 * The upper triangular W with W*·a·W = I: the inverse of a's Cholesky factor, so a⁻¹ = W·W*.
 * Undefined where the Hermitian a is not positive definite.
 */
export function whitener(a: Matrix): Matrix | undefined {
  const { loops } = machine();
  const factor = copy(a);
  if (!loops.cholesky(a.rows, factor.pointer, factor.stride)) return undefined;
  return solveUpper(factor, identity(a.rows));
}
