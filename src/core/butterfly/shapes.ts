// How deep each construction's trees are. Arithmetic only, so the page can estimate memory with it.

export const MIN_ORDER = 2;
export const MAX_ORDER = 48;
export const MAX_RANK = 256;

/** The levels of the row tree and of the column tree at which M sits. */
export type MiddleLevels = readonly [row: number, col: number];

export interface Shape {
  /** The entries in a block, over the length of the matrix's longer side. */
  readonly area: number;
  readonly leafSize: number;
}

/** For a tolerance, fewer and larger boxes than the papers' store less: ranks grow more slowly than the area. */
export const TUNED_AREA = 4;

/** IBF's tables: √N middle boxes a side and leaves of 8. */
export const IBF_PAPER_SHAPE: Shape = { area: 1, leafSize: 8 };

/** Halving a leaf once more pays only while it holds over four times the rank, which is about 0.6 of the order. */
export function ibfShape(order: number): Shape {
  return { area: TUNED_AREA, leafSize: Math.ceil(2.6 * order) };
}

/** BF's tables need 2√N middle boxes a side, though its text has √N. */
export function bfShape(rank: number | undefined): Shape {
  return rank ? { area: 1 / 4, leafSize: 2 * rank } : { area: TUNED_AREA, leafSize: 32 };
}

/** With a fixed rank, paired boxes have widths of product N, as in CDY section 2. */
export function idShape(rank: number | undefined): Shape {
  return rank ? { area: 1, leafSize: rank } : { area: TUNED_AREA, leafSize: 16 };
}

/** The rank that an FIO's blocks have at the tuned area: a first guess for any kernel. */
export function usualRank(tolerance: number): number {
  return 5.8 - 1.25 * Math.log10(tolerance);
}

/** The papers' L. At least one split a side, so that ξ = 0 is an edge of every box that is interpolated in. */
export function levelSumFor(size: number, area: number): number {
  return Math.max(2, Math.ceil(Math.log2(size / area)));
}

/** The middle of L, moved towards the longer side so that its blocks are about square. */
export function middleLevels(rows: number, cols: number, area: number): MiddleLevels {
  const total = levelSumFor(Math.max(rows, cols), area);
  const row = Math.max(1, Math.min(total - 1, Math.ceil((total + Math.round(Math.log2(rows / cols))) / 2)));
  return [row, total - row];
}

/** The level at which a tree's boxes average `leafSize` points or fewer. The far tree cannot climb past its root. */
export function leafLevel(count: number, leafSize: number, nearLevel: number, farLevel: number): number {
  return Math.min(nearLevel + farLevel, Math.max(nearLevel, Math.ceil(Math.log2(count / leafSize))));
}

export interface Depths {
  readonly middle: MiddleLevels;
  readonly row: number;
  readonly col: number;
}

/** For a factorization with two halves. */
export function depthsFor(rows: number, cols: number, { area, leafSize }: Shape): Depths {
  const middle = middleLevels(rows, cols, area);
  return {
    middle,
    row: leafLevel(rows, leafSize, middle[0], middle[1]),
    col: leafLevel(cols, leafSize, middle[1], middle[0]),
  };
}

/** For `id`, which has a row half only. It starts from the column leaves, so they are its middle. */
export function idDepthsFor(rows: number, cols: number, { area, leafSize }: Shape): Depths {
  const total = levelSumFor(Math.max(rows, cols), area);
  const col = leafLevel(cols, leafSize, 0, total);
  return { middle: [total - col, col], row: leafLevel(rows, leafSize, total - col, col), col };
}

/** Each level adds an error of its own, and they add in squares. */
export function sharePerLevel(tolerance: number, size: number): number {
  return tolerance / Math.sqrt(Math.max(1, Math.log2(size)));
}
