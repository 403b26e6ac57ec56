// The depths of an interpolative butterfly's trees. Arithmetic only, so the page can estimate memory with it.

export const MIN_ORDER = 2;
export const MAX_ORDER = 48;

/** The paper's tables: √N middle boxes a side, so that paired boxes have widths of product 1, and leaves of 8. */
export const PAPER_SHAPE = { area: 1, leafSize: 8 } as const;

/** For a tolerance, fewer and larger boxes store less: ranks grow more slowly than the area. */
export const TUNED_AREA = 4;

/** Halving a leaf once more pays only while it holds over four times the rank, which is about 0.6 of the order. */
export function tunedLeafSize(order: number): number {
  return Math.ceil(2.6 * order);
}

/** At least one split a side, so that ξ = 0 is an edge of every box that is interpolated in. */
export function middleLevels(n: number, area: number): [row: number, col: number] {
  const total = Math.max(2, Math.ceil(Math.log2(n / area)));
  return [Math.ceil(total / 2), Math.floor(total / 2)];
}

/** The level at which a tree's boxes average `leafSize` points or fewer. The far tree cannot climb past its root. */
export function leafLevel(count: number, leafSize: number, nearLevel: number, farLevel: number): number {
  return Math.min(nearLevel + farLevel, Math.max(nearLevel, Math.ceil(Math.log2(count / leafSize))));
}
