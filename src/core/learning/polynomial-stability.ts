// How many digits the factors of Learned A.6 keep, as N grows.

import { InputError } from '../errors';
import { relativeDistance } from '../linalg/arithmetic';
import { colRange, fromArray, type Matrix, realColumn, sideBySide, unitVectors } from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import { productOfFactors } from './listed-factors';
import { factorsAfterMoments, polynomialFactors } from './polynomial-factors';
import { MAX_POLYNOMIAL_SIZE, nodeAt, polynomialsAt, recurrenceOf } from './recurrence';

/** The worst relative error of a sampled column, against the recurrence itself. At 1, no digit is right. */
export interface Stability {
  readonly size: number;
  readonly powers: number;
  readonly chebyshev: number;
}

const SMALLEST = 4;
const SAMPLED_COLUMNS = 9;

function columnsFrom(rows: number, columns: readonly Float64Array[]): Matrix {
  const padded = columns.map((column) => [...column, ...new Float64Array(rows - column.length)]);
  return sideBySide(padded.map((column) => fromArray(realColumn(column))));
}

/** Each column is judged by its own size, as those near the ends can be larger by many digits. */
export function stabilityAt(formula: string, size: number): Stability {
  const recurrence = recurrenceOf(formula, size);
  const count = Math.min(size, SAMPLED_COLUMNS);
  const places = Array.from({ length: count }, (_, k) => Math.round((k * (size - 1)) / (count - 1)));
  const nodes = places.map((j) => nodeAt(j, size));
  return scoped(() => {
    const exact = columnsFrom(
      size,
      nodes.map((x) => polynomialsAt(recurrence, x).map((p) => p / Math.sqrt(size))),
    );
    const worstError = (product: Matrix): number => {
      const errors = places.map((_, k) => relativeDistance(colRange(product, k, 1), colRange(exact, k, 1)));
      return Math.max(...errors.map((error) => (error < 1 ? error : 1)));
    };
    const moments = columnsFrom(
      2 * size,
      nodes.map((x) => Float64Array.from({ length: size }, (_, d) => x ** d)),
    );
    return {
      size,
      powers: worstError(productOfFactors(factorsAfterMoments('powers', recurrence), moments)),
      chebyshev: worstError(productOfFactors(polynomialFactors(recurrence), unitVectors(size, places))),
    };
  });
}

/** For each power of two, until the polynomials themselves grow out of range. */
export function stabilityAcrossSizes(formula: string): Stability[] {
  const found: Stability[] = [];
  try {
    for (let size = SMALLEST; size <= MAX_POLYNOMIAL_SIZE; size *= 2) found.push(stabilityAt(formula, size));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return found;
}
