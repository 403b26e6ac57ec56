// Rows of a least-squares problem that say what another has said, or nothing. They bring no noise of their own.
import { norm } from '../linalg/arithmetic';
import { colRange, entriesOf, type Matrix } from '../linalg/matrix';
import type { LinearOperator } from '../linalg/operator';
import { whiteNoise } from '../linalg/random';
import { RandomStream } from '../linalg/stream';
import { scoped } from '../simd/scratch';

/** Equal rows of K differ in K̇ by its error, and a few of them by many times that. */
const ROW_ERROR = 30;
const ROUNDING = 1e-13;

/**
 * For each row, the one row that stands for all with the same entries and the same datum, or −1 where these are zero.
 * Rows are compared by their products with two random vectors. `error` is that of k, and u has entries of about size 1.
 */
export function originalRows(k: LinearOperator, error: number, u: Matrix, seed: number): Int32Array {
  return scoped(() => {
    const products = k.apply(whiteNoise(k.cols, 2, new RandomStream(seed, 'repeats')));
    const allowed = (Math.max(ROW_ERROR * error, ROUNDING) * norm(products)) / Math.sqrt(k.rows);
    const [first, second] = [0, 1].map((col) => entriesOf(colRange(products, col, 1)));
    // Copies of a datum may have been rounded apart.
    const data = Float32Array.from(entriesOf(u));
    const partsOf = (row: number): number[] =>
      [first, second].flatMap((product) => [product[2 * row], product[2 * row + 1]]);
    const byDatum = (a: number, b: number): number =>
      data[2 * a] - data[2 * b] || data[2 * a + 1] - data[2 * b + 1];
    const isRepeat = (row: number, other: number): boolean =>
      byDatum(row, other) === 0 &&
      Math.hypot(...partsOf(other).map((part, place) => part - partsOf(row)[place])) <= allowed;
    const isEmpty = (row: number): boolean =>
      data[2 * row] === 0 && data[2 * row + 1] === 0 && Math.hypot(...partsOf(row)) <= allowed;

    const originals = new Int32Array(k.rows).map((_, row) => row);
    const order = originals.toSorted((a, b) => byDatum(a, b) || first[2 * a] - first[2 * b]);
    order.forEach((row, place) => {
      if (isEmpty(row)) originals[row] = -1;
      else if (place > 0 && isRepeat(row, order[place - 1])) originals[row] = originals[order[place - 1]];
    });
    return originals;
  });
}
