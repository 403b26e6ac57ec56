import { at, axpy, dot, scaled, squaredModulus } from './complex';
import { sumOfSquares, swapEntries } from './entrywise';

/**
 * Turns x into the vector v of the reflector I − v·v* that maps x onto its first axis.
 * Returns that first entry. `length` is ‖x‖, which must not be zero.
 */
export function makeReflector(count: i32, x: usize, length: f64): v128 {
  const head = v128.load(x);
  const modulus = sqrt(squaredModulus(head));
  const direction = modulus > 0 ? scaled(head, 1 / modulus) : f64x2(1, 0);
  v128.store(x, scaled(direction, length + modulus));
  const normalizer = f64x2.splat(1 / sqrt(length * (length + modulus)));
  for (let i = 0; i < count; i++) v128.store(at(x, i), f64x2.mul(v128.load(at(x, i)), normalizer));
  return scaled(direction, -length);
}

/**
 * Householder QR with column pivoting, which stops once no column left is longer than
 * max(absolute, relative·longest column) and returns the steps taken. Afterwards R lies above the
 * diagonal of a, its diagonal in `diagonal`, and the reflectors on and below the diagonal.
 * `work` needs room for `cols` complex numbers.
 */
export function pivotedQr(
  rows: i32,
  cols: i32,
  a: usize,
  lda: i32,
  relative: f64,
  absolute: f64,
  maxRank: i32,
  pivots: usize,
  diagonal: usize,
  work: usize,
): i32 {
  let best = 0;
  let bestSquare: f64 = 0;
  for (let j = 0; j < cols; j++) {
    store<i32>(pivots + ((<usize>j) << 2), j);
    const square = inline.always(sumOfSquares(rows, at(a, j * lda)));
    if (square > bestSquare) {
      bestSquare = square;
      best = j;
    }
  }
  // The last term keeps squares of the reflectors clear of underflow.
  const floor = max(max(absolute * absolute, relative * relative * bestSquare), 1e-280);
  const steps = min(maxRank, min(rows, cols));
  for (let k = 0; k < steps; k++) {
    if (!(bestSquare > floor)) return k;
    if (best != k) {
      inline.always(swapEntries(rows, at(a, k * lda), at(a, best * lda), 16));
      const kept = load<i32>(pivots + ((<usize>k) << 2));
      store<i32>(pivots + ((<usize>k) << 2), load<i32>(pivots + ((<usize>best) << 2)));
      store<i32>(pivots + ((<usize>best) << 2), kept);
    }
    const v = at(a, k + k * lda);
    const count = rows - k;
    v128.store(at(diagonal, k), inline.always(makeReflector(count, v, sqrt(bestSquare))));
    // All the dot products first: no update then waits on the sum just before it.
    for (let j = k + 1; j < cols; j++)
      v128.store(at(work, j), f64x2.neg(inline.always(dot(count, v, at(a, k + j * lda)))));
    bestSquare = 0;
    for (let j = k + 1; j < cols; j++) {
      const column = at(a, k + j * lda);
      const weight = v128.load(at(work, j));
      inline.always(axpy(1, weight, v, column));
      // Lengths are summed afresh, as downdating loses the small ones that decide the rank.
      const square = inline.always(axpy(count - 1, weight, v + 16, column + 16));
      if (square > bestSquare) {
        bestSquare = square;
        best = j;
      }
    }
  }
  return steps;
}

/** b ← Q·b, with Q the product of the first `rank` reflectors that pivotedQr left in a. */
export function applyReflectors(
  rows: i32,
  rank: i32,
  a: usize,
  lda: i32,
  cols: i32,
  b: usize,
  ldb: i32,
): void {
  for (let j = 0; j < cols; j++) {
    for (let k = rank - 1; k >= 0; k--) {
      const v = at(a, k + k * lda);
      const column = at(b, k + j * ldb);
      inline.always(axpy(rows - k, f64x2.neg(inline.always(dot(rows - k, v, column))), v, column));
    }
  }
}
