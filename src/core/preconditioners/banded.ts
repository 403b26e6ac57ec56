import {
  addScaled,
  adjointTimes,
  multiply,
  scale,
  subtractProduct,
  timesAdjoint,
} from '../linalg/arithmetic';
import { whitener } from '../linalg/cholesky';
import { stripSizes } from '../linalg/layout';
import {
  adjoint,
  blank,
  copy,
  copyInto,
  entriesOf,
  ENTRY_BYTES,
  type Matrix,
  rowRange,
} from '../linalg/matrix';
import { createList, itemAt, reserveItem } from '../linalg/matrix-list';
import { hermitianOperator, type LinearOperator } from '../linalg/operator';
import { Arena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { definePreparation, type Preconditioner } from './preconditioner';
import { BAND_WIDTH, factorProbed, type NearDiagonal, probedCost } from './probing';
import { type ApproximateInverse, inTreeOrder } from './shorter-side';

/** A plain band is often indefinite. Weighting diagonal j by 1 − j/(w + 1), Fejér's window, keeps it definite. */
function tapered(block: NearDiagonal, row: number, col: number, rows: number, cols: number): Matrix {
  const result = scale(addScaled(block(row, col, rows, cols), 1, adjoint(block(col, row, cols, rows))), 0.5);
  const entries = entriesOf(result);
  for (let k = 0; k < 2 * rows * cols; k++)
    entries[k] *= Math.max(
      0,
      1 - Math.abs(row + ((k >> 1) % rows) - col - Math.floor(k / (2 * rows))) / (BAND_WIDTH + 1),
    );
  return result;
}

/** The band is block tridiagonal. Its Cholesky factor is kept as the inverses of the diagonal blocks, and the blocks below. */
function invertBand(arena: Arena, a: LinearOperator, seed: number): ApproximateInverse {
  const sizes = stripSizes(a.rows, BAND_WIDTH);
  const [roots, below] = [0, 1].map(() => createList(arena, sizes.length));
  sizes.forEach((size, k) => {
    reserveItem(roots, k, size, size);
    if (k > 0) reserveItem(below, k, size, BAND_WIDTH);
  });
  const factorBand = (block: NearDiagonal): boolean =>
    sizes.every((size, k) =>
      scoped(() => {
        const pivot = tapered(block, k * BAND_WIDTH, k * BAND_WIDTH, size, size);
        if (k > 0) {
          const link = multiply(
            tapered(block, k * BAND_WIDTH, (k - 1) * BAND_WIDTH, size, BAND_WIDTH),
            itemAt(roots, k - 1),
            itemAt(below, k),
          );
          addScaled(pivot, -1, timesAdjoint(link, link));
        }
        const root = whitener(pivot);
        return root && copyInto(itemAt(roots, k), root);
      }),
    );
  const products = factorProbed(a, seed, 3 * BAND_WIDTH, 'The band', factorBand);
  const operator = hermitianOperator(a.rows, (x, y) => {
    const part = (of: Matrix, k: number): Matrix => rowRange(of, k * BAND_WIDTH, sizes[k]);
    const rest = copy(x);
    const half = blank(x.rows, x.cols);
    const spare = blank(BAND_WIDTH, x.cols);
    for (let k = 0; k < sizes.length; k++) {
      if (k > 0) subtractProduct(part(rest, k), itemAt(below, k), part(half, k - 1));
      adjointTimes(itemAt(roots, k), part(rest, k), part(half, k));
    }
    for (let k = sizes.length - 1; k >= 0; k--) {
      multiply(itemAt(roots, k), part(half, k), part(y, k));
      if (k > 0) addScaled(part(half, k - 1), -1, adjointTimes(itemAt(below, k), part(y, k), spare));
    }
  });
  return { operator, products, bytes: 2 * ENTRY_BYTES * BAND_WIDTH * a.rows };
}

/**
 * Inverts the band of K̇*K̇ in tree order, BAND_WIDTH diagonals on either side, read from products with it
 * and tapered. It is positive definite, and helps where K̇*K̇ decays quickly from the diagonal. Columns share
 * probes, so the band is an estimate. If it is not positive definite the probes are spread farther, and when
 * that too fails, preparing it throws BreakdownError.
 */
export const banded: Preconditioner = {
  title: 'banded',
  description: 'The 32 diagonals of K̇*K̇ on either side, tapered to stay positive definite.',
  colour: { light: '#3f9fd6', dark: '#8fd8f5' },
  marker: 'cross',
  iteration: 'cg',
  cost: probedCost,
};

definePreparation(banded, (arena, inputs) =>
  inTreeOrder(inputs, (normal) => invertBand(arena, normal, inputs.spec.seed)),
);
