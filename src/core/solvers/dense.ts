// The last word on a small problem: K itself, decomposed.
import { adjointTimes, multiply, norm } from '../linalg/arithmetic';
import { estimateNorm } from '../linalg/krylov';
import type { Matrix } from '../linalg/matrix';
import { type LinearOperator, operatorOf } from '../linalg/operator';
import { pseudoInverse, storedQr } from '../linalg/pseudo-inverse';
import { droppedShare, pivotSizes } from '../linalg/qr';
import { RandomStream } from '../linalg/stream';
import type { Arena } from '../simd/arena';
import type { Conditioning } from './conditioning';

export interface DenseInverse {
  /** K†. Where the rank is blurred, it leaves out the directions that rounding would decide. */
  readonly operator: LinearOperator;
  readonly conditioning: Conditioning;
  /** How many directions it keeps. */
  readonly kept: number;
}

/** In rows × columns × the lesser of them: a few seconds. */
const MAX_WORK = 2 ** 32;
const MAX_ENTRIES = 2 ** 24;

export function fitsDense({ rows, cols }: Pick<LinearOperator, 'rows' | 'cols'>): boolean {
  return rows * cols <= MAX_ENTRIES && rows * cols * Math.min(rows, cols) <= MAX_WORK;
}

/** A singular value that is kept stands this far above those that count as zero. */
const GAP = 30;
/** However the entries are rounded, no larger singular value is taken for zero. */
const MAX_CUTOFF = 1e-11;

/**
 * The pseudo-inverse of a nonzero matrix whose entries have the relative error `error`. Singular
 * values below that, or below the rounding of the decomposition, count as zero. It takes O(rows·cols·rank) operations.
 */
export function invertDensely(arena: Arena, k: Matrix, error: number): DenseInverse {
  const products = operatorOf(
    k.rows,
    k.cols,
    (x, y) => multiply(k, x, y),
    (x, y) => adjointTimes(k, x, y),
  );
  const largest = estimateNorm(products, 0.01, new RandomStream(0, 'largest'));
  const rounding = Number.EPSILON * Math.max(16, k.rows, k.cols);
  const cutoff = Math.min(MAX_CUTOFF, Math.max(3 * error, rounding));
  const qr = storedQr(arena, k, cutoff / 4);
  const pivots = pivotSizes(qr);
  const operator = pseudoInverse(arena, qr);
  const smallest = 1 / estimateNorm(operator, 0.01, new RandomStream(0, 'smallest'));
  // Many small pivots can hide one singular value that is above the cutoff.
  const isRestZero = droppedShare(qr) * pivots[0] <= Math.max((rounding * largest) / 2, 3 * error * norm(k));
  if (isRestZero && smallest > GAP * cutoff * largest) {
    const rank = qr.rank < Math.min(k.rows, k.cols) ? 'deficient' : 'full';
    return { operator, conditioning: { rank, largest, smallest }, kept: qr.rank };
  }
  const kept = pivots.filter((pivot) => pivot > GAP * GAP * cutoff * pivots[0]).length;
  return {
    operator: pseudoInverse(arena, { ...qr, rank: kept }),
    conditioning: { rank: 'blurred', largest, smallest: Math.min(smallest, GAP * cutoff * largest) },
    kept,
  };
}
