// Products with a sum of FFTs between diagonal matrices.
import { addScaled, scaleEntries } from '../linalg/arithmetic';
import { transformCube } from '../linalg/fft';
import { moveValues } from '../linalg/gridding';
import { blank, colRange, clear, type Matrix } from '../linalg/matrix';
import { type LinearOperator, passwiseOperator } from '../linalg/operator';
import { doublesAt } from '../simd/machine';
import { checkpoint, defineLoop } from '../simd/parallel';
import type { Nufft } from './nufft';

/** Σₜ diag(leftₜ)·nufft·diag(rightₜ)* */
export interface FourierTerms {
  readonly nufft: Nufft;
  readonly left: Matrix;
  readonly right: Matrix;
}

interface SumArgs extends FourierTerms {
  readonly isAdjoint: boolean;
  readonly groups: number;
  readonly x: Matrix;
  /** A column for each vector and each group of terms. */
  readonly sums: Matrix;
}

const sumGroups = defineLoop(
  'fourier.sum',
  ({ nufft, left, right, isAdjoint, groups, x, sums }: SumArgs, index) => {
    const { cells, dimension } = nufft.rows;
    const grid = blank(cells ** dimension, 1);
    const input = colRange(x, Math.floor(index / groups), 1);
    const output = colRange(sums, index, 1);
    const undamp = (): unknown =>
      nufft.undamping && scaleEntries(grid, doublesAt(nufft.undamping, grid.rows));
    const [from, to] = isAdjoint ? [nufft.rows, nufft.cols] : [nufft.cols, nufft.rows];
    const [before, after] = isAdjoint ? [left, right] : [right, left];
    clear(output);
    for (let term = index % groups; term < left.cols; term += groups) {
      checkpoint();
      clear(grid);
      moveValues('spreadPoints', from, colRange(before, term, 1), true, input, grid);
      if (!isAdjoint) undamp();
      transformCube(grid, cells, dimension, isAdjoint ? -1 : 1, nufft.twiddles);
      if (isAdjoint) undamp();
      moveValues('gatherPoints', to, colRange(after, term, 1), false, output, grid);
    }
  },
);

/** Threads share the terms of a lone vector too. The groups do not follow their number, so neither does the rounding. */
const TERM_GROUPS = 4;

export function operatorFor({ nufft, left, right }: FourierTerms): LinearOperator {
  const groups = left.cols >= 2 * TERM_GROUPS ? TERM_GROUPS : 1;
  const nanoseconds = (nufft.nanoseconds * left.cols) / groups;
  return passwiseOperator(left.rows, right.rows, (isAdjoint, x, y) => {
    const sums = groups > 1 ? blank(y.rows, groups * x.cols) : y;
    sumGroups({ nufft, left, right, isAdjoint, groups, x, sums }, sums.cols, nanoseconds);
    if (groups === 1) return;
    clear(y);
    for (let k = 0; k < sums.cols; k++)
      addScaled(colRange(y, Math.floor(k / groups), 1), 1, colRange(sums, k, 1));
  });
}
