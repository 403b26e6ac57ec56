import type { Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { addScaled, scale } from './arithmetic';
import { deinterleave, interleave } from './interleave';
import { blank, colRange, shareIndices, copyInto, type Matrix, pickRows, placeRows, zeros } from './matrix';

/** A matrix known by its products. Each takes many vectors at once and returns scratch memory. */
export interface LinearOperator {
  readonly rows: number;
  readonly cols: number;
  readonly apply: (x: Matrix) => Matrix;
  readonly applyAdjoint: (x: Matrix) => Matrix;
}

/** Writes a product into y. Its own scratch memory is freed when it returns. */
type Product = (x: Matrix, y: Matrix) => unknown;

export function operatorOf(rows: number, cols: number, forward: Product, backward: Product): LinearOperator {
  const wrap =
    (product: Product, inputs: number, outputs: number) =>
    (x: Matrix): Matrix => {
      if (x.rows !== inputs)
        throw new Error(`The operator takes vectors of length ${inputs}, not ${x.rows}.`);
      const y = blank(outputs, x.cols);
      scoped(() => product(x, y));
      return y;
    };
  return { rows, cols, apply: wrap(forward, cols, rows), applyAdjoint: wrap(backward, rows, cols) };
}

export function hermitianOperator(size: number, product: Product): LinearOperator {
  return operatorOf(size, size, product, product);
}

export function adjointOf(a: LinearOperator): LinearOperator {
  return { rows: a.cols, cols: a.rows, apply: a.applyAdjoint, applyAdjoint: a.apply };
}

const moveColumns = defineLoop(
  'vectors.move',
  ({ x, y, order, isPlaced }: { x: Matrix; y: Matrix; order?: Pointer; isPlaced: boolean }, col) => {
    const [from, to] = [x, y].map((vectors) => colRange(vectors, col, 1));
    if (isPlaced) deinterleave(to, from, order);
    else interleave(from, order, to);
  },
);

/** y = x, on all threads. Row i of y is row order[i] of x or, where the rows are placed, the other way round. */
function move(y: Matrix, x: Matrix, order?: Int32Array, isPlaced = false): void {
  moveColumns({ x, y, order: order && shareIndices(order), isPlaced }, x.cols, 2 * x.rows);
}

/** The product of the operators, read from left to right. */
export function compose(...operators: LinearOperator[]): LinearOperator {
  return operatorOf(
    operators[0].rows,
    operators[operators.length - 1].cols,
    (x, y) =>
      move(
        y,
        operators.reduceRight((vectors, operator) => operator.apply(vectors), x),
      ),
    (x, y) =>
      move(
        y,
        operators.reduce((vectors, operator) => operator.applyAdjoint(vectors), x),
      ),
  );
}

/** a*·a */
export function normalOf(a: LinearOperator): LinearOperator {
  return compose(adjointOf(a), a);
}

/** I − a */
export function identityMinus(a: LinearOperator): LinearOperator {
  return operatorOf(
    a.rows,
    a.cols,
    (x, y) => addScaled(copyInto(y, x), -1, a.apply(x)),
    (x, y) => addScaled(copyInto(y, x), -1, a.applyAdjoint(x)),
  );
}

export function scaledBy(factor: number, a: LinearOperator): LinearOperator {
  return {
    ...a,
    apply: (x) => scale(a.apply(x), factor),
    applyAdjoint: (x) => scale(a.applyAdjoint(x), factor),
  };
}

/** Entry i of its product is entry order[i] of the vector. */
export function permutation(order: Int32Array): LinearOperator {
  return operatorOf(
    order.length,
    order.length,
    (x, y) => move(y, x, order),
    (x, y) => move(y, x, order, true),
  );
}

/** Picks some entries of a vector of length `size`. */
export function selection(picked: Int32Array, size: number): LinearOperator {
  return {
    rows: picked.length,
    cols: size,
    apply: (x) => pickRows(x, picked),
    applyAdjoint: (x) => placeRows(zeros(size, x.cols), picked, x),
  };
}

export function sumOf([first, ...rest]: readonly LinearOperator[]): LinearOperator {
  const sum =
    (product: 'apply' | 'applyAdjoint') =>
    (x: Matrix): Matrix =>
      rest.reduce((total, term) => scoped(() => addScaled(total, 1, term[product](x))), first[product](x));
  return { ...first, apply: sum('apply'), applyAdjoint: sum('applyAdjoint') };
}
