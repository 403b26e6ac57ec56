// Operators take vectors as columns; factors take them as rows. These convert, and reorder on the way.
import { machine, type Pointer } from '../simd/machine';
import { scoped } from '../simd/scratch';
import { adjoint, blank, colRange, type Matrix } from './matrix';

/** Vectors in one pass through the factors: enough to hide memory traffic, few enough to stay in cache. */
export const MAX_WIDTH = 16;

/** The transpose of x with its rows taken in `order`, where one is given. */
export function interleave(x: Matrix, order?: Pointer, target: Matrix = blank(x.cols, x.rows)): Matrix {
  const { loops } = machine();
  if (order === undefined)
    loops.copyStrided(x.cols, x.rows, x.pointer, x.stride, 1, 0, target.pointer, x.cols);
  else loops.gatherRows(x.rows, x.cols, order, x.pointer, x.stride, target.pointer, x.cols, 1);
  return target;
}

/** Undoes `interleave`. */
export function deinterleave(target: Matrix, interleaved: Matrix, order?: Pointer): void {
  const { loops } = machine();
  const { rows, cols, pointer, stride } = target;
  if (order === undefined) loops.copyStrided(rows, cols, interleaved.pointer, cols, 1, 0, pointer, stride);
  else loops.scatterRows(rows, cols, order, pointer, stride, interleaved.pointer, cols, 1);
}

export const conjugate = (a: Matrix): Matrix => adjoint(interleave(a));

/** Calls `pass` on matching slices of the columns of x and y, and frees its scratch memory after each. */
export function inPasses(
  x: Matrix,
  y: Matrix,
  pass: (x: Matrix, y: Matrix) => void,
  maxWidth = MAX_WIDTH,
): void {
  for (let first = 0; first < x.cols; first += maxWidth) {
    const width = Math.min(maxWidth, x.cols - first);
    scoped(() => pass(colRange(x, first, width), colRange(y, first, width)));
  }
}
