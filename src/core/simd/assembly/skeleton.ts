import { at, scaled, squaredModulus } from './complex';
import { sumOfSquares, swapEntries } from './entrywise';
import { multiplyAdjoint, multiplyStrided } from './multiply';

/**
 * The pivots and the R of a pivoted QR, by Cholesky on a*·a, of which only the pivots' columns are ever formed. It takes
 * a third of the time, but lengths come from differences of squares, so `relative` must be well above 10⁻⁸.
 * `lower` gets R*, which is cols × rank, with 1 over its diagonal. `work` needs room for cols complex numbers.
 * The columns of a end up in no useful order.
 */
export function pivotedCholesky(
  rows: i32,
  cols: i32,
  a: usize,
  lda: i32,
  relative: f64,
  absolute: f64,
  maxRank: i32,
  pivots: usize,
  lower: usize,
  work: usize,
): i32 {
  let best = 0;
  let bestSquare: f64 = 0;
  for (let j = 0; j < cols; j++) {
    const square = inline.always(sumOfSquares(rows, at(a, j * lda)));
    store<i32>(pivots + ((<usize>j) << 2), j);
    store<f64>(at(work, j), square);
    best = select(j, best, square > bestSquare);
    bestSquare = select(square, bestSquare, square > bestSquare);
  }

  const floor = max(max(absolute * absolute, relative * relative * bestSquare), 1e-280);
  const steps = min(maxRank, min(rows, cols));
  for (let k = 0; k < steps; k++) {
    if (!(bestSquare > floor)) return k;
    const pivot = at(a, k * lda);
    inline.always(swapEntries(rows, pivot, at(a, best * lda), 16));
    inline.always(swapEntries(k, at(lower, k), at(lower, best), at(0, cols)));
    store<f64>(at(work, best), load<f64>(at(work, k)));
    const kept = load<i32>(pivots + ((<usize>k) << 2));
    store<i32>(pivots + ((<usize>k) << 2), load<i32>(pivots + ((<usize>best) << 2)));
    store<i32>(pivots + ((<usize>best) << 2), kept);

    const column = at(lower, k * cols);
    const rest = cols - k - 1;

    multiplyAdjoint(rest, 1, rows, at(pivot, lda), lda, pivot, lda, at(column, k + 1), cols, 0);
    multiplyStrided(
      rest,
      1,
      k,
      at(lower, k + 1),
      cols,
      at(lower, k),
      cols,
      0,
      true,
      at(column, k + 1),
      cols,
      -1,
    );

    const reciprocal = 1 / sqrt(bestSquare);
    store<f64>(at(column, k), reciprocal);
    bestSquare = 0;
    for (let j = k + 1; j < cols; j++) {
      const entry = scaled(v128.load(at(column, j)), reciprocal);
      const square = load<f64>(at(work, j)) - squaredModulus(entry);
      v128.store(at(column, j), entry);
      store<f64>(at(work, j), square);
      best = select(j, best, square > bestSquare);
      bestSquare = select(square, bestSquare, square > bestSquare);
    }
  }
  return steps;
}

/** t = R₁₁⁻¹·R₁₂, from what pivotedCholesky left in `lower`, which it overwrites. */
export function interpolationOf(rank: i32, cols: i32, lower: usize, t: usize, ldt: i32): void {
  const rest = cols - rank;
  for (let k = rank - 1; k >= 0; k--) {
    const column = at(lower, k * cols);

    multiplyStrided(
      rest,
      1,
      rank - k - 1,
      at(column, rank + cols),
      cols,
      at(column, k + 1),
      1,
      0,
      false,
      at(column, rank),
      cols,
      -1,
    );
    const reciprocal = load<f64>(at(column, k));
    for (let j = 0; j < rest; j++) {
      const entry = scaled(v128.load(at(column, rank + j)), reciprocal);
      v128.store(at(column, rank + j), entry);
      v128.store(at(t, k + j * ldt), f64x2.mul(entry, f64x2(1, -1)));
    }
  }
}
