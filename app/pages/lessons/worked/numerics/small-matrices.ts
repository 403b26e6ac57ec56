// Dense algebra for the lessons' worked examples. They are so small that the page computes them itself, and the page
// has no WebAssembly. Nothing here is fit for more than a hundred or so rows.

import type { Complex, ComplexArray } from '../../../../../src/core/linalg/matrix';

const MAX_JACOBI_SWEEPS = 30;
const ROUNDING = 1e-15;

export function indices(count: number, first = 0, stride = 1): number[] {
  return Array.from({ length: count }, (_, k) => first + k * stride);
}

export function tabulate(
  rows: number,
  cols: number,
  entry: (row: number, col: number) => Complex,
): ComplexArray {
  const data = new Float64Array(2 * rows * cols);
  for (let col = 0, k = 0; col < cols; col++)
    for (let row = 0; row < rows; row++, k += 2) [data[k], data[k + 1]] = entry(row, col);
  return { rows, cols, data };
}

export function entryOf({ rows, data }: ComplexArray, row: number, col: number): Complex {
  const k = 2 * (row + col * rows);
  return [data[k], data[k + 1]];
}

export function diagonal(values: readonly number[]): ComplexArray {
  return tabulate(values.length, values.length, (row, col) => [row === col ? values[row] : 0, 0]);
}

export function identityOf(size: number): ComplexArray {
  return diagonal(Array<number>(size).fill(1));
}

export function submatrix(
  a: ComplexArray,
  rows: readonly number[] = indices(a.rows),
  cols: readonly number[] = indices(a.cols),
): ComplexArray {
  return tabulate(rows.length, cols.length, (i, j) => entryOf(a, rows[i], cols[j]));
}

/** A copy of `a` with `block` on the given rows and columns. */
export function withBlock(
  a: ComplexArray,
  rows: readonly number[],
  cols: readonly number[],
  block: ComplexArray,
): ComplexArray {
  const data = a.data.slice();
  cols.forEach((col, j) =>
    rows.forEach((row, i) => data.set(entryOf(block, i, j), 2 * (row + col * a.rows))),
  );
  return { ...a, data };
}

export function zerosOf(rows: number, cols: number): ComplexArray {
  return { rows, cols, data: new Float64Array(2 * rows * cols) };
}

export function beside(a: ComplexArray, b: ComplexArray): ComplexArray {
  return { rows: a.rows, cols: a.cols + b.cols, data: Float64Array.from([...a.data, ...b.data]) };
}

export function alongDiagonal(a: ComplexArray, b: ComplexArray): ComplexArray {
  const first = withBlock(zerosOf(a.rows + b.rows, a.cols + b.cols), indices(a.rows), indices(a.cols), a);
  return withBlock(first, indices(b.rows, a.rows), indices(b.cols, a.cols), b);
}

export function star(a: ComplexArray): ComplexArray {
  return tabulate(a.cols, a.rows, (row, col) => {
    const [re, im] = entryOf(a, col, row);
    return [re, -im];
  });
}

function times({ rows, cols: inner, data: a }: ComplexArray, b: ComplexArray): ComplexArray {
  const result = zerosOf(rows, b.cols);
  const { data } = result;
  for (let col = 0; col < b.cols; col++) {
    for (let k = 0; k < inner; k++) {
      const re = b.data[2 * (k + col * inner)];
      const im = b.data[2 * (k + col * inner) + 1];
      if (re === 0 && im === 0) continue;
      for (let from = 2 * k * rows, to = 2 * col * rows; from < 2 * (k + 1) * rows; from += 2, to += 2) {
        data[to] += a[from] * re - a[from + 1] * im;
        data[to + 1] += a[from] * im + a[from + 1] * re;
      }
    }
  }
  return result;
}

export function productOf(...factors: ComplexArray[]): ComplexArray {
  return factors.reduce(times);
}

export function minus(a: ComplexArray, b: ComplexArray): ComplexArray {
  return { ...a, data: a.data.map((value, k) => value - b.data[k]) };
}

function lengthOf(values: Float64Array): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
}

/** In the Frobenius norm. */
export function relativeError(approximation: ComplexArray, exact: ComplexArray): number {
  return lengthOf(minus(approximation, exact).data) / lengthOf(exact.data);
}

export function nonzerosOf({ data }: ComplexArray): number {
  return data.filter((value, k) => k % 2 === 0 && (value !== 0 || data[k + 1] !== 0)).length;
}

function columnsOf({ rows, cols, data }: ComplexArray): Float64Array[] {
  return indices(cols).map((col) => data.subarray(2 * col * rows, 2 * (col + 1) * rows));
}

/** The cosine and the complex sine of the rotation that makes two columns orthogonal, unless they are. */
function rotationFor(x: Float64Array, y: Float64Array, floor: number): readonly number[] | undefined {
  let xx = 0;
  let yy = 0;
  let re = 0;
  let im = 0;
  for (let k = 0; k < x.length; k += 2) {
    xx += x[k] * x[k] + x[k + 1] * x[k + 1];
    yy += y[k] * y[k] + y[k + 1] * y[k + 1];
    re += x[k] * y[k] + x[k + 1] * y[k + 1];
    im += x[k] * y[k + 1] - x[k + 1] * y[k];
  }
  const overlap = Math.hypot(re, im);
  if (Math.min(xx, yy) <= floor ** 2 || overlap <= 10 * ROUNDING * Math.sqrt(xx * yy)) return undefined;
  const angle = Math.atan((2 * overlap) / (yy - xx)) / 2;
  return [Math.cos(angle), (Math.sin(angle) * re) / overlap, (Math.sin(angle) * im) / overlap];
}

function rotate(x: Float64Array, y: Float64Array, [cos, re, im]: readonly number[]): void {
  for (let k = 0; k < x.length; k += 2) {
    const xRe = x[k];
    const xIm = x[k + 1];
    x[k] = cos * xRe - re * y[k] - im * y[k + 1];
    x[k + 1] = cos * xIm - re * y[k + 1] + im * y[k];
    y[k] = cos * y[k] + re * xRe - im * xIm;
    y[k + 1] = cos * y[k + 1] + re * xIm + im * xRe;
  }
}

/** a ≈ left·diag(values)·right* */
export interface SmallSvd {
  readonly left: ComplexArray;
  readonly values: number[];
  readonly right: ComplexArray;
}

/** By one-sided Jacobi. It keeps the singular values above `tol` times the largest. */
export function svdOf(a: ComplexArray, tol: number): SmallSvd {
  if (a.cols > a.rows) {
    const { left, values, right } = svdOf(star(a), tol);
    return { left: right, values, right: left };
  }
  const weighted = submatrix(a);
  const right = identityOf(a.cols);
  const columns = columnsOf(weighted);
  const directions = columnsOf(right);
  const floor = ROUNDING * lengthOf(a.data);
  for (let sweep = 0, isSettled = false; sweep < MAX_JACOBI_SWEEPS && !isSettled; sweep++) {
    isSettled = true;
    for (let p = 0; p < a.cols; p++) {
      for (let q = p + 1; q < a.cols; q++) {
        const rotation = rotationFor(columns[p], columns[q], floor);
        if (!rotation) continue;
        rotate(columns[p], columns[q], rotation);
        rotate(directions[p], directions[q], rotation);
        isSettled = false;
      }
    }
  }
  const lengths = columns.map(lengthOf);
  const kept = indices(a.cols)
    .filter((col) => lengths[col] > tol * Math.max(...lengths))
    .sort((p, q) => lengths[q] - lengths[p]);
  const values = kept.map((col) => lengths[col]);
  return {
    left: productOf(submatrix(weighted, undefined, kept), reciprocals(values)),
    values,
    right: submatrix(right, undefined, kept),
  };
}

export function reciprocals(values: readonly number[]): ComplexArray {
  return diagonal(values.map((value) => 1 / value));
}

export function rankOf(a: ComplexArray, tol: number): number {
  return svdOf(a, tol).values.length;
}

/** The x that brings a·x closest to b. */
export function leastSquares(a: ComplexArray, b: ComplexArray): ComplexArray {
  const { left, values, right } = svdOf(a, 100 * ROUNDING);
  return productOf(right, productOf(reciprocals(values), productOf(star(left), b)));
}

/** The pivots of a QR: each is the column that those before it explain worst, until what is left is below `tol`. */
export function pivotsOf(a: ComplexArray, tol: number): number[] {
  const pivots: number[] = [];
  const floor = tol * Math.max(...columnsOf(a).map(lengthOf));
  for (let rest = a; pivots.length < Math.min(a.rows, a.cols);) {
    const lengths = columnsOf(rest).map(lengthOf);
    const longest = Math.max(...lengths);
    if (longest <= floor) break;
    const pivot = lengths.indexOf(longest);
    const unit = productOf(submatrix(rest, undefined, [pivot]), reciprocals([longest]));
    rest = minus(rest, productOf(unit, productOf(star(unit), rest)));
    pivots.push(pivot);
  }
  return pivots;
}
