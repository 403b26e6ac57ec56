// How far an error that was measured on a few random vectors may lie from the error in the Frobenius norm.
import { adjointTimes, norm, scale } from '../linalg/arithmetic';
import { copy, entryAt, type Matrix } from '../linalg/matrix';
import { scoped } from '../simd/scratch';

/** Factors on the measured error. */
export interface Spread {
  readonly least: number;
  readonly most: number;
}

export const NO_SPREAD: Spread = { least: 1, most: 1 };

/** Each bound fails 6 times in 1000. The product and the adjoint must both be lucky, which is far rarer. */
const DEVIATIONS = 2.5;

/**
 * How nearly parallel a matrix's products with random vectors are: 1 for a matrix of rank one, such as an error in one
 * entry, row or column, and about 1/√r for one with r equal singular values.
 */
function concentrationOf(products: Matrix): number {
  return scoped(() => {
    const scaled = scale(copy(products), 1 / norm(products));
    const gram = adjointTimes(scaled, scaled);
    let diagonal = 0;
    for (let k = 0; k < gram.cols; k++) diagonal += entryAt(gram, k, k)[0] ** 2;
    return Math.sqrt(Math.min(1, Math.max(0, (norm(gram) ** 2 - diagonal) / (1 - diagonal)))) || 0;
  });
}

/**
 * The true square of a norm over the measured one. The concentrated share is measured as the mean of `vectors`
 * exponential numbers, whose cube root is nearly normal (Wilson and Hilferty).
 */
function squareRatio(concentration: number, vectors: number, deviations: number): number {
  const measured = (1 - 1 / (9 * vectors) + deviations / (3 * Math.sqrt(vectors))) ** 3;
  return 1 - concentration + concentration / measured;
}

/** `residual` and `exact` hold the products of the error and of K with some of the vectors. */
export function spreadOf(residual: Matrix, exact: Matrix, vectors: number): Spread {
  const [ofError, ofKernel] = [residual, exact].map(concentrationOf);
  const factorAt = (deviations: number): number =>
    Math.sqrt(squareRatio(ofError, vectors, deviations) / squareRatio(ofKernel, vectors, -deviations));
  return { least: factorAt(DEVIATIONS), most: factorAt(-DEVIATIONS) };
}
