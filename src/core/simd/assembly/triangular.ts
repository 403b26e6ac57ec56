import { at, axpy, conjugate, dot, scaled, squaredModulus, times } from './complex';
import { sumOfSquares } from './entrywise';

/** Overwrites a Hermitian a with the upper triangular R of a = R*R. False if a is not positive definite. */
export function cholesky(size: i32, a: usize, lda: i32): bool {
  for (let j = 0; j < size; j++) {
    const column = at(a, j * lda);
    for (let i = 0; i < j; i++) {
      const rest = f64x2.sub(v128.load(at(column, i)), inline.always(dot(i, at(a, i * lda), column)));
      v128.store(at(column, i), scaled(rest, 1 / load<f64>(at(a, i + i * lda))));
    }
    const pivot = load<f64>(at(column, j)) - sumOfSquares(j, column);
    if (!(pivot > 0)) return false;
    v128.store(at(column, j), f64x2.replace_lane(f64x2.splat(0), 0, sqrt(pivot)));
    for (let i = j + 1; i < size; i++) v128.store(at(column, i), f64x2.splat(0));
  }
  return true;
}

/** b ← R⁻¹·b for an upper triangular R whose diagonal entries lie `diagonalStep` apart. */
export function solveUpper(
  size: i32,
  r: usize,
  ldr: i32,
  diagonal: usize,
  diagonalStep: i32,
  cols: i32,
  b: usize,
  ldb: i32,
): void {
  for (let k = size - 1; k >= 0; k--) {
    const pivot = v128.load(at(diagonal, k * diagonalStep));
    const reciprocal = scaled(conjugate(pivot), 1 / squaredModulus(pivot));
    for (let j = 0; j < cols; j++) {
      const column = at(b, j * ldb);
      const solved = inline.always(times(reciprocal, v128.load(at(column, k))));
      v128.store(at(column, k), solved);
      inline.always(axpy(k, f64x2.neg(solved), at(r, k * ldr), column));
    }
  }
}
