// Small real symmetric matrices, as the normal equations of a regression give them.

/**
 * Gauss–Jordan elimination on one pivot, in place, in the form that keeps symmetry. Once the pivots of a set S are swept, the
 * block on S holds minus its inverse, the rows of S hold the regressions of the other columns on S, and the rest holds what
 * those regressions leave.
 */
export function sweepPivot(matrix: readonly Float64Array[], pivot: number): void {
  const pivotRow = matrix[pivot];
  const inverse = 1 / pivotRow[pivot];
  matrix.forEach((row, i) => {
    if (i === pivot) return;
    const factor = row[pivot] * inverse;
    for (let j = 0; j < row.length; j++) row[j] -= factor * pivotRow[j];
    row[pivot] = factor;
  });
  for (let j = 0; j < pivotRow.length; j++) pivotRow[j] *= inverse;
  pivotRow[pivot] = -inverse;
}

/** Of the matrix with rows (a, b) and (b, c): its eigenvalues, and the direction of the larger one. */
export function principalAxes(
  a: number,
  b: number,
  c: number,
): { larger: number; smaller: number; cosine: number; sine: number } {
  const half = (a - c) / 2;
  const radius = Math.sqrt(half * half + b * b);
  const x = half >= 0 ? half + radius : b;
  const y = half >= 0 ? b : radius - half;
  const length = Math.sqrt(x * x + y * y);
  return {
    larger: (a + c) / 2 + radius,
    smaller: (a + c) / 2 - radius,
    cosine: length > 0 ? x / length : 1,
    sine: length > 0 ? y / length : 0,
  };
}
