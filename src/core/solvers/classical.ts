// The classical preconditioners for a Hermitian positive definite operator, each from about a hundred products.

import { BreakdownError, ComputationError } from '../errors';
import {
  addScaled,
  adjointTimes,
  makeHermitian,
  multiply,
  norm,
  scale,
  subtractProduct,
  timesAdjoint,
} from '../linalg/arithmetic';
import { whitener } from '../linalg/cholesky';
import { allocateFactor, applyFactor, blockAt } from '../linalg/factor';
import { gridFourier } from '../linalg/fft';
import { deinterleave, interleave } from '../linalg/interleave';
import { blockDiagonal } from '../linalg/layout';
import {
  adjoint,
  blank,
  copy,
  copyInto,
  entriesOf,
  ENTRY_BYTES,
  rowRange,
  setEntry,
  type Matrix,
} from '../linalg/matrix';
import { createList, itemAt, reserveItem } from '../linalg/matrix-list';
import { adjointOf, compose, hermitianOperator, scaledBy, type LinearOperator } from '../linalg/operator';
import { RandomStream } from '../linalg/stream';
import { modulated } from '../linalg/tensor';
import { Arena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { probeNearDiagonal, type NearDiagonal } from '../preconditioners/probing';

export interface Prepared {
  /** About the inverse of the operator. */
  readonly operator: LinearOperator;
  readonly bytes: number;
  readonly products: number;
}

/** Of a block, and of the band on each side of the diagonal. */
export const WIDTH = 32;
const MAX_PERIOD = 512;
/** A probed diagonal entry is taken to be at least this share of the largest. */
const FLOOR = 1e-14;

const streamOf = (seed: number): RandomStream => new RandomStream(seed, 'preconditioner');

export function jacobi(arena: Arena, a: LinearOperator, seed: number, period: number = WIDTH): Prepared {
  return scoped(() => {
    const { block, products } = probeNearDiagonal(a, period, streamOf(seed));
    const diagonal = Float64Array.from({ length: a.rows }, (_, k) => scoped(() => norm(block(k, k, 1, 1))));
    const largest = diagonal.reduce((x, y) => Math.max(x, y));
    if (largest === 0) throw new ComputationError('K̇*K̇ is zero.');
    const weights = reserveItem(createList(arena, 1), 0, a.rows, 1);
    diagonal.forEach((entry, k) => setEntry(weights, k, 0, [1 / Math.max(entry, FLOOR * largest), 0]));
    const operator = hermitianOperator(a.rows, (x, y) =>
      modulated({ waves: weights, width: x.cols, conjugated: false }, copyInto(y, x), 0, y),
    );
    return { operator, products, bytes: ENTRY_BYTES * a.rows };
  });
}

/** T. Chan's circulant, the nearest one to a. It is Jacobi's preconditioner in the Fourier basis of a grid of `sides`. */
export function circulant(arena: Arena, a: LinearOperator, seed: number, sides: readonly number[]): Prepared {
  const fourier = scaledBy(1 / Math.sqrt(a.rows), gridFourier(sides));
  const diagonal = jacobi(arena, compose(fourier, a, adjointOf(fourier)), seed, 2 * WIDTH);
  return { ...diagonal, operator: compose(adjointOf(fourier), diagonal.operator, fourier) };
}

/** Probes farther and farther apart until `factor` finds what it reads positive definite. Returns the products taken. */
function factorProbed(
  a: LinearOperator,
  seed: number,
  firstPeriod: number,
  name: string,
  factor: (block: NearDiagonal) => boolean,
): number {
  let products = 0;
  for (let period = firstPeriod; ; period *= 2) {
    const isDefinite = scoped(() => {
      const probed = probeNearDiagonal(a, period, streamOf(seed));
      products += probed.products;
      return factor(probed.block);
    });
    if (isDefinite) return products;
    if (2 * period > Math.min(MAX_PERIOD, a.rows))
      throw new BreakdownError(
        `${name} of K̇*K̇ is not positive definite: K is nearly singular, or K̇*K̇ is far from banded.`,
      );
  }
}

function blockSizes(size: number): Int32Array {
  return Int32Array.from({ length: Math.ceil(size / WIDTH) }, (_, k) => Math.min(WIDTH, size - k * WIDTH));
}

export function blockJacobi(arena: Arena, a: LinearOperator, seed: number): Prepared {
  const sizes = blockSizes(a.rows);
  const factor = allocateFactor(arena, blockDiagonal(sizes, sizes));
  const invertBlocks = (block: NearDiagonal): boolean =>
    sizes.every((size, k) =>
      scoped(() => {
        const root = whitener(makeHermitian(block(k * WIDTH, k * WIDTH, size, size)));
        return root && timesAdjoint(root, root, blockAt(factor.table, k));
      }),
    );
  const products = factorProbed(a, seed, 2 * WIDTH, 'A diagonal block', invertBlocks);
  const operator = hermitianOperator(a.rows, (x, y) =>
    deinterleave(y, applyFactor(factor, false, interleave(x), blank(x.cols, x.rows))),
  );
  return { operator, products, bytes: factor.bytes };
}

/** A plain band is often indefinite. Weighting diagonal j by 1 − j/(w + 1), Fejér's window, keeps it definite. */
function tapered(block: NearDiagonal, row: number, col: number, rows: number, cols: number): Matrix {
  const result = scale(addScaled(block(row, col, rows, cols), 1, adjoint(block(col, row, cols, rows))), 0.5);
  const entries = entriesOf(result);
  for (let k = 0; k < 2 * rows * cols; k++)
    entries[k] *= Math.max(
      0,
      1 - Math.abs(row + ((k >> 1) % rows) - col - Math.floor(k / (2 * rows))) / (WIDTH + 1),
    );
  return result;
}

/** The band is block tridiagonal. Its Cholesky factor is kept as the inverses of the diagonal blocks, and the blocks below. */
export function banded(arena: Arena, a: LinearOperator, seed: number): Prepared {
  const sizes = blockSizes(a.rows);
  const [roots, below] = [0, 1].map(() => createList(arena, sizes.length));
  sizes.forEach((size, k) => {
    reserveItem(roots, k, size, size);
    if (k > 0) reserveItem(below, k, size, WIDTH);
  });
  const factorBand = (block: NearDiagonal): boolean =>
    sizes.every((size, k) =>
      scoped(() => {
        const pivot = tapered(block, k * WIDTH, k * WIDTH, size, size);
        if (k > 0) {
          const link = multiply(
            tapered(block, k * WIDTH, (k - 1) * WIDTH, size, WIDTH),
            itemAt(roots, k - 1),
            itemAt(below, k),
          );
          addScaled(pivot, -1, timesAdjoint(link, link));
        }
        const root = whitener(pivot);
        return root && copyInto(itemAt(roots, k), root);
      }),
    );
  const products = factorProbed(a, seed, 3 * WIDTH, 'The band', factorBand);
  const operator = hermitianOperator(a.rows, (x, y) => {
    const part = (of: Matrix, k: number): Matrix => rowRange(of, k * WIDTH, sizes[k]);
    const [rest, half, spare] = [copy(x), blank(x.rows, x.cols), blank(WIDTH, x.cols)];
    for (let k = 0; k < sizes.length; k++) {
      if (k > 0) subtractProduct(part(rest, k), itemAt(below, k), part(half, k - 1));
      adjointTimes(itemAt(roots, k), part(rest, k), part(half, k));
    }
    for (let k = sizes.length - 1; k >= 0; k--) {
      multiply(itemAt(roots, k), part(half, k), part(y, k));
      if (k > 0) addScaled(part(half, k - 1), -1, adjointTimes(itemAt(below, k), part(y, k), spare));
    }
  });
  return { operator, products, bytes: 2 * ENTRY_BYTES * WIDTH * a.rows };
}
