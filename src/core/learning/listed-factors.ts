// Sparse factors that are known only as lists of their entries.

import type { Listed } from '../formats/csr';
import { addScaled } from '../linalg/arithmetic';
import { adjoint, blank, clear, colRange, entriesOf, identity, type Matrix } from '../linalg/matrix';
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

/** For no more than these, a call of the inner loops costs more than it saves. */
const FEW_VECTORS = 16;

/** The factors, from left to right, times x. It works on the adjoint, where the numbers that one entry meets are adjacent. */
export function productOfFactors(
  factors: readonly Listed[],
  x: Matrix = identity(factors[factors.length - 1].cols),
): Matrix {
  const longest = Math.max(...factors.map(({ rows }) => rows));
  const rooms = [blank(x.cols, longest), blank(x.cols, longest)];
  const length = 2 * x.cols;
  const product = factors.reduceRight((input, { rows, forEach }, place) => {
    checkpoint();
    const output = clear(colRange(rooms[place % 2], 0, rows));
    const from = entriesOf(input);
    const into = entriesOf(output);
    forEach((row, col, re, im) => {
      if (im === 0 && x.cols > FEW_VECTORS)
        return void addScaled(colRange(output, row, 1), re, colRange(input, col, 1));
      for (let k = col * length, at = row * length; k < (col + 1) * length; k += 2, at += 2) {
        into[at] += re * from[k] + im * from[k + 1];
        into[at + 1] += re * from[k + 1] - im * from[k];
      }
    });
    return output;
  }, adjoint(x));
  return adjoint(product);
}
