import { at, conjugate, dot, rotate, scaled, squaredModulus } from './complex';
import { sumOfSquares } from './entrywise';

const MAX_SWEEPS = 40;

/**
 * One-sided Jacobi: rotates pairs of columns until their cosines are below `slack`, and leaves their
 * squared lengths, the squared singular values, in `squares`.
 */
export function orthogonalizeColumns(
  rows: i32,
  cols: i32,
  a: usize,
  lda: i32,
  slack: f64,
  squares: usize,
): void {
  const orthogonal = max(slack * slack, 1e-30);
  let settled = cols < 2;
  for (let sweep = 0; ; sweep++) {
    for (let j = 0; j < cols; j++)
      store<f64>(squares + ((<usize>j) << 3), sumOfSquares(rows, at(a, j * lda)));
    if (settled || sweep == MAX_SWEEPS) return;
    let mostCosineSquare: f64 = 0;
    let mostTangentSquare: f64 = 0;
    // Pairs with equal p + q share no column, so the processor can overlap their square roots.
    for (let sum = 1; sum <= 2 * cols - 3; sum++) {
      for (let p = max(0, sum - cols + 1), q = sum - p; p < q; p++, q--) {
        const x = at(a, p * lda);
        const y = at(a, q * lda);
        const xSquare = load<f64>(squares + ((<usize>p) << 3));
        const ySquare = load<f64>(squares + ((<usize>q) << 3));
        const overlap = inline.always(dot(rows, x, y));
        const overlapSquare = squaredModulus(overlap);
        if (!(overlapSquare > orthogonal * xSquare * ySquare)) continue;
        mostCosineSquare = max(mostCosineSquare, overlapSquare / (xSquare * ySquare));
        const gap = 0.5 * (xSquare - ySquare);
        const tangentPerOverlap = 1 / (gap + copysign(sqrt(gap * gap + overlapSquare), gap));
        const moved = tangentPerOverlap * overlapSquare;
        mostTangentSquare = max(mostTangentSquare, tangentPerOverlap * moved);
        const cosine = 1 / sqrt(1 + tangentPerOverlap * moved);
        inline.always(rotate(rows, x, y, 1, cosine, scaled(conjugate(overlap), cosine * tangentPerOverlap)));
        store<f64>(squares + ((<usize>p) << 3), xSquare + moved);
        store<f64>(squares + ((<usize>q) << 3), max(ySquare - moved, 0));
      }
    }
    // A rotation spoils finished pairs by its angle times a cosine. Columns of equal length turn far, however small that is.
    settled = mostCosineSquare * max(mostCosineSquare, mostTangentSquare) <= orthogonal;
  }
}
