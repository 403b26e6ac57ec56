// Sparse factors that are known only as lists of their entries.

import type { Listed } from '../formats/csr';
import { adjoint, entriesOf, identity, type Matrix, zeros } from '../linalg/matrix';
import { checkpoint } from '../simd/parallel';

export function nonzerosOf({ forEach }: Listed): number {
  let count = 0;
  forEach(() => count++);
  return count;
}

/** Real numbers in all but the permutations. */
export function parametersOf(factors: readonly (Listed & { readonly name: string })[]): number {
  let count = 0;
  let parts = 1;
  for (const { forEach } of factors.filter(({ name }) => name !== 'P'))
    forEach((_row, _col, _re, im) => {
      count++;
      if (im !== 0) parts = 2;
    });
  return parts * count;
}

/** The factors, from left to right, times x. It works on the adjoint, where the numbers that one entry meets are adjacent. */
export function productOfFactors(
  factors: readonly Listed[],
  x: Matrix = identity(factors[factors.length - 1].cols),
): Matrix {
  const length = 2 * x.cols;
  const product = factors.reduceRight((input, { rows, forEach }) => {
    checkpoint();
    const output = zeros(x.cols, rows);
    const from = entriesOf(input);
    const into = entriesOf(output);
    forEach((row, col, re, im) => {
      for (let k = col * length, at = row * length; k < (col + 1) * length; k += 2, at += 2) {
        into[at] += re * from[k] + im * from[k + 1];
        into[at + 1] += re * from[k + 1] - im * from[k];
      }
    });
    return output;
  }, adjoint(x));
  return adjoint(product);
}
