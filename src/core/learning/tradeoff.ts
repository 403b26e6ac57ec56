// What error a number of parameters buys: in a butterfly of each block size, in low rank, and in a sparse matrix.

import { norm } from '../linalg/arithmetic';
import type { Matrix } from '../linalg/matrix';
import { sumBy } from '../numbers';
import { nonzerosOf } from './listed-factors';
import { blockSizesFor } from './model';
import { nearestButterflies } from './nearest';
import { missOfSum } from './rivals';

/** The errors are relative. */
export interface Tradeoff {
  readonly block: number;
  /** The nonzero entries of the factors, which is the budget of the other two. */
  readonly entries: number;
  readonly butterfly: number;
  readonly lowRank: number;
  readonly sparse: number;
}

export function tradeoffsOf(target: Matrix): Tradeoff[] {
  const blocks = blockSizesFor(target);
  const length = norm(target) || 1;
  return nearestButterflies(target, blocks).map(({ factors, missed }, k) => {
    const entries = sumBy(factors.slice(0, -1), nonzerosOf);
    return {
      block: blocks[k],
      entries,
      butterfly: missed / length,
      lowRank: missOfSum(target, Math.floor(entries / (target.rows + target.cols)), 0) / length,
      sparse: missOfSum(target, 0, entries) / length,
    };
  });
}
