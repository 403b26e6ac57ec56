import { doublesAt, machine } from '../simd/machine';
import { scoped, scratch } from '../simd/scratch';
import { adjoint, blank, colRange, type Complex, copy, ENTRY_BYTES, entryAt, type Matrix } from './matrix';

const OVERWRITE = 0;
const ADD = 1;
const SUBTRACT = -1;

/** b is taken as its adjoint if `isAdjoint`. */
function product(target: Matrix, a: Matrix, b: Matrix, mode: number, isAdjoint = false): Matrix {
  machine().loops.multiplyStrided(
    a.rows,
    isAdjoint ? b.rows : b.cols,
    a.cols,
    a.pointer,
    a.stride,
    b.pointer,
    isAdjoint ? b.stride : 1,
    isAdjoint ? 1 : b.stride,
    Number(isAdjoint),
    target.pointer,
    target.stride,
    mode,
  );
  return target;
}

/** a·b */
export function multiply(a: Matrix, b: Matrix, target: Matrix = blank(a.rows, b.cols)): Matrix {
  return product(target, a, b, OVERWRITE);
}

/** target += a·b */
export function addProduct(target: Matrix, a: Matrix, b: Matrix): Matrix {
  return product(target, a, b, ADD);
}

/** target −= a·b */
export function subtractProduct(target: Matrix, a: Matrix, b: Matrix): Matrix {
  return product(target, a, b, SUBTRACT);
}

/** a*·b */
export function adjointTimes(a: Matrix, b: Matrix, target: Matrix = blank(a.cols, b.cols)): Matrix {
  machine().loops.multiplyAdjoint(
    a.cols,
    b.cols,
    a.rows,
    a.pointer,
    a.stride,
    b.pointer,
    b.stride,
    target.pointer,
    target.stride,
    OVERWRITE,
  );
  return target;
}

/** a·b* */
export function timesAdjoint(a: Matrix, b: Matrix, target: Matrix = blank(a.rows, b.rows)): Matrix {
  return product(target, a, b, OVERWRITE, true);
}

/** x*·y for two vectors. */
export function innerProduct(x: Matrix, y: Matrix): Complex {
  return entryAt(adjointTimes(x, y), 0, 0);
}

/** target += factor·a */
export function addScaled(target: Matrix, factor: number, a: Matrix): Matrix {
  const { loops } = machine();
  for (let j = 0; j < a.cols; j++) {
    const from = a.pointer + j * a.stride * ENTRY_BYTES;
    loops.addScaled(a.rows, factor, 0, from, target.pointer + j * target.stride * ENTRY_BYTES);
  }
  return target;
}

export function difference(a: Matrix, b: Matrix): Matrix {
  return addScaled(copy(a), -1, b);
}

/** Multiplies column j by factors[j], in place. */
export function scaleColumns(a: Matrix, factors: ArrayLike<number>): Matrix {
  const { loops } = machine();
  for (let j = 0; j < a.cols; j++) loops.scale(a.rows, factors[j], a.pointer + j * a.stride * ENTRY_BYTES);
  return a;
}

/** Divides column j by divisors[j], in place. */
export function divideColumns(a: Matrix, divisors: readonly number[]): Matrix {
  const factors = divisors.map((divisor) => 1 / divisor);
  return scaleColumns(a, factors);
}

/** In place. */
export function scale(a: Matrix, factor: number): Matrix {
  return scaleColumns(a, new Float64Array(a.cols).fill(factor));
}

/** The Frobenius norm, which for a vector is its length. */
export function norm(a: Matrix): number {
  const { loops } = machine();
  let sum = 0;
  for (let j = 0; j < a.cols; j++) sum += loops.sumOfSquares(a.rows, colRange(a, j, 1).pointer);
  return Math.sqrt(sum);
}

/** ‖x − exact‖/‖exact‖, or ‖x‖ where that is zero. */
export function relativeDistance(x: Matrix, exact: Matrix): number {
  return scoped(() => norm(difference(x, exact))) / (norm(exact) || 1);
}

/** Replaces a square matrix with (a + a*)/2. */
export function makeHermitian(a: Matrix): Matrix {
  return scale(addScaled(a, 1, adjoint(a)), 0.5);
}

/** Room for `count` real numbers in scratch memory, padded as the inner loops need. */
export function realScratch(count: number): Float64Array {
  return doublesAt(scratch(8 * (count + 7)), count);
}

/** Copies real numbers into such room, where the inner loops and other threads can read them. */
export function shareReals(values: ArrayLike<number>): Float64Array {
  const shared = realScratch(values.length);
  shared.set(values);
  return shared;
}

/** exp(2πi t) for each t of a column-major array from `realScratch`. */
export function unitNumbers(turns: Float64Array, rows: number, cols: number): Matrix {
  const pointer = scratch((rows * cols + 1) * ENTRY_BYTES);
  machine().loops.turnsToUnit(rows * cols, turns.byteOffset, pointer);
  return { pointer, rows, cols, stride: rows };
}

/** diag(left)·a·diag(right)*, for vectors left and right and a real, column-major a from `realScratch`. */
export function modulate(left: Matrix, a: Float64Array, right: Matrix, target: Matrix): Matrix {
  machine().loops.scaleBoth(
    left.rows,
    right.rows,
    left.pointer,
    a.byteOffset,
    right.pointer,
    target.pointer,
    target.stride,
  );
  return target;
}

/** Multiplies each entry of a tightly packed matrix by its own real number, from `realScratch`, in place. */
export function scaleEntries(a: Matrix, factors: Float64Array): Matrix {
  machine().loops.scaleEach(a.rows * a.cols, factors.byteOffset, a.pointer);
  return a;
}
