import { realScratch, unitNumbers } from '../linalg/arithmetic';
import { entriesOf, type Matrix } from '../linalg/matrix';
import { coordinatesOf } from '../trees/points';
import type { Kernel, Oscillation } from './kernel';

/** a·exp(2πi Φ) at any points on a line. */
export function evaluate(
  { phase, amplitude }: Oscillation,
  rowPoints: Float64Array,
  colPoints: Float64Array,
): Matrix {
  const values = realScratch(rowPoints.length * colPoints.length);
  phase(rowPoints, colPoints, values);
  const block = unitNumbers(values, rowPoints.length, colPoints.length);
  if (amplitude) {
    amplitude(rowPoints, colPoints, values);
    const entries = entriesOf(block);
    for (let k = 0; k < values.length; k++) {
      entries[2 * k] *= values[k];
      entries[2 * k + 1] *= values[k];
    }
  }
  return block;
}

/** K(rows, cols) */
export function submatrix(kernel: Kernel, rows: ArrayLike<number>, cols: ArrayLike<number>): Matrix {
  return evaluate(kernel.oscillation, coordinatesOf(kernel.rows, rows), coordinatesOf(kernel.cols, cols));
}
