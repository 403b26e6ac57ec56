// What the two methods of the BF paper have in common: SVDs of the middle blocks, and their recursive splitting.
import { type BfPlan, bfPlanForRank, bfPlanForTolerance } from '../butterfly/bf';
import { bfShape, depthsFor, type Extent, extentFor } from '../butterfly/shapes';
import type { KernelSpec } from '../kernels/kernel';
import { SPARE_PROBES } from '../linalg/low-rank';
import { APPLY_NANOSECONDS_PER_ENTRY, boxesOn, pairsOf, rankFor, tablesOf, twoHalves } from './cost-model';
import type { Aim, BuildCost, FactorSettings } from './method';

export function bfPlan(spec: KernelSpec, { rank, tol, effort, pairs }: Aim): BfPlan {
  return rank ? bfPlanForRank(spec, rank, pairs) : bfPlanForTolerance(spec, tol, effort, pairs);
}

export interface SplittingCost extends BuildCost {
  readonly extent: Extent;
  readonly rank: number;
  readonly pairs: number;
  /** The entries in the sketches of all middle blocks. */
  readonly sketches: number;
}

/** Without the cost of reading K, by entries or by products. */
export function splittingCost(settings: FactorSettings): SplittingCost {
  const extent = extentFor(settings);
  const depths = depthsFor(extent, bfShape(extent, settings.rank));
  const colBoxes = boxesOn(extent, depths.middle[1]);
  const rank = Math.min(rankFor(settings), extent.cols / colBoxes);
  const stored = twoHalves(extent, depths, rank);
  // A count: rank and spare probes for each box of columns, as in BF Algorithm 2.1.
  const sketches = extent.cols * colBoxes * (rank + SPARE_PROBES);
  return {
    extent,
    rank,
    sketches,
    stored,
    pairs: pairsOf(extent, depths),
    working: tablesOf(extent, depths),
    // Each sketch is orthogonalized, in about `rank` operations an entry, and then split. 20 and 60 are fitted.
    build: 20 * sketches * rank + 60 * stored,
    apply: APPLY_NANOSECONDS_PER_ENTRY * stored,
  };
}
