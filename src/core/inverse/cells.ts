// The cells of a quadtree on a torus, as K̇*K̇ sees its columns: Inverse section 3.3. Cells are numbered in Morton order.

import { cellOf } from '../trees/tree';

export type GridCell = readonly [i: number, j: number];

export const NEIGHBOURS = 9;
export const INTERACTIONS = 27;
/** Cells this far apart share a probe: for the interaction lists, (3.16), and for the neighbours. */
export const FAR_PERIOD = 8;
export const NEAR_PERIOD = 4;
const LEAF_POINTS = 64;

/** Level 2 is the first with cells that do not touch. */
export function cellDepth(points: number): number {
  return Math.max(2, Math.ceil(Math.log2(points / LEAF_POINTS) / 2));
}

export function cellAt(level: number, box: number): GridCell {
  return [cellOf(2, level, box, 0), cellOf(2, level, box, 1)];
}

/** Either index may lie outside the level, and wraps around. */
export function boxAt(level: number, [i, j]: GridCell): number {
  let box = 0;
  for (let bit = 0; bit < level; bit++)
    box |= (((i >> bit) & 1) << (2 * bit + 1)) | (((j >> bit) & 1) << (2 * bit));
  return box;
}

/** NL: the cell and those that touch it. */
export function neighboursOf(level: number, box: number): number[] {
  const [i, j] = cellAt(level, box);
  return [
    ...new Set(
      [-1, 0, 1].flatMap((down) => [-1, 0, 1].map((across) => boxAt(level, [i + down, j + across]))),
    ),
  ];
}

/** IL: the children of its parent's neighbours that do not touch it. */
export function interactionsOf(level: number, box: number): number[] {
  const near = neighboursOf(level, box);
  return neighboursOf(level - 1, box >> 2)
    .flatMap((parent) => [0, 1, 2, 3].map((child) => 4 * parent + child))
    .filter((other) => !near.includes(other));
}

/** Cells of one colour are probed together. In Morton order that is the box's last few digits. */
export function colourOf(box: number, period: number): number {
  return box % period ** 2;
}
