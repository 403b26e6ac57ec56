import { offsetsOf } from '../linalg/layout';
import { shareIndices } from '../linalg/matrix';
import { integersAt, type Pointer } from '../simd/machine';
import type { PointSet } from './points';

/**
 * A complete tree of boxes, each halved along every axis to give its children. Boxes of a level are
 * numbered in Morton order, so the children of box b are arity·b + (0 … arity − 1). A box may be empty.
 */
export interface Tree {
  readonly arity: number;
  readonly depth: number;
  /** The points' own indices, listed box by box. */
  readonly order: Int32Array;
  /** Where each leaf starts in `order`, with the point count as a last element. */
  readonly leafStarts: Int32Array;
}

/** The box on level `depth` that holds a point. */
export function leafOf(
  { dimension, coordinates, low, width }: PointSet,
  point: number,
  depth: number,
): number {
  const side = 2 ** depth;
  let leaf = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const cell = Math.min(
      side - 1,
      Math.floor(((coordinates[point * dimension + axis] - low) / width) * side),
    );
    for (let bit = 0; bit < depth; bit++)
      leaf |= ((cell >> bit) & 1) << (bit * dimension + dimension - 1 - axis);
  }
  return leaf;
}

export function buildTree(points: PointSet, depth: number): Tree {
  const arity = 2 ** points.dimension;
  const leaves = new Int32Array(points.count).map((_, point) => leafOf(points, point, depth));
  const leafStarts = new Int32Array(arity ** depth + 1);
  for (const leaf of leaves) leafStarts[leaf + 1]++;
  for (let leaf = 1; leaf < leafStarts.length; leaf++) leafStarts[leaf] += leafStarts[leaf - 1];

  const order = new Int32Array(points.count);
  const next = leafStarts.slice();
  leaves.forEach((leaf, point) => (order[next[leaf]++] = point));
  // Points in order along a leaf make neighbours in a picture neighbours in space.
  const along = (point: number): number => points.coordinates[point * points.dimension];
  for (let leaf = 0; leaf + 1 < leafStarts.length; leaf++) {
    if (leafStarts[leaf + 1] - leafStarts[leaf] < 2) continue;
    const members = order.subarray(leafStarts[leaf], leafStarts[leaf + 1]);
    if (members.some((point, k) => k > 0 && along(point) < along(members[k - 1]))) {
      members.sort((a, b) => along(a) - along(b) || a - b);
    }
  }
  return { arity, depth, order, leafStarts };
}

export function boxCount(tree: Pick<Tree, 'arity'>, level: number): number {
  return tree.arity ** level;
}

/** Where a box starts in the tree's order. One past the last box gives the point count. */
export function boxStart(tree: Omit<Tree, 'order'>, level: number, box: number): number {
  return tree.leafStarts[box * tree.arity ** (tree.depth - level)];
}

export function pointsIn(tree: Tree, level: number, box: number): Int32Array {
  return tree.order.subarray(boxStart(tree, level, box), boxStart(tree, level, box + 1));
}

export function boxSizes(tree: Omit<Tree, 'order'>, level: number): Int32Array {
  return new Int32Array(boxCount(tree, level)).map(
    (_, box) => boxStart(tree, level, box + 1) - boxStart(tree, level, box),
  );
}

/** How many boxes along an axis come before this one. */
export function cellOf(dimension: number, level: number, box: number, axis: number): number {
  if (dimension === 1) return box;
  let cell = 0;
  for (let bit = 0; bit < level; bit++)
    cell |= ((box >> (bit * dimension + dimension - 1 - axis)) & 1) << bit;
  return cell;
}

/** `dimension` numbers a box. */
export function boxCentres(
  { dimension, low, width }: Pick<PointSet, 'dimension' | 'low' | 'width'>,
  level: number,
  boxes: ArrayLike<number>,
): Float64Array {
  const centres = new Float64Array(dimension * boxes.length);
  for (let k = 0; k < centres.length; k++)
    centres[k] =
      low +
      ((cellOf(dimension, level, boxes[Math.floor(k / dimension)], k % dimension) + 0.5) * width) /
        2 ** level;
  return centres;
}

/** The same tree with only the points of some neighbouring boxes. */
export function restricted(tree: Tree, level: number, firstBox: number, endBox: number): Tree {
  const start = boxStart(tree, level, firstBox);
  const end = boxStart(tree, level, endBox);
  return {
    ...tree,
    order: tree.order.subarray(start, end),
    leafStarts: tree.leafStarts.map((at) => Math.min(end, Math.max(start, at)) - start),
  };
}

export interface Interval {
  readonly centre: number;
  readonly width: number;
}

/** The extent of a box in a tree over points on a line. */
export function intervalOf(points: Pick<PointSet, 'low' | 'width'>, level: number, box: number): Interval {
  const width = points.width / 2 ** level;
  return { centre: points.low + (box + 0.5) * width, width };
}

/** The same tree without the levels below `depth`. */
export function pruned(tree: Tree, depth: number): Tree {
  return { ...tree, depth, leafStarts: offsetsOf(boxSizes(tree, depth)) };
}

/** A tree's points in the shared memory, for tasks. */
export interface SharedTree {
  readonly arity: number;
  readonly depth: number;
  readonly count: number;
  readonly order: Pointer;
  readonly leafStarts: Pointer;
}

export function shareTree({ arity, depth, order, leafStarts }: Tree): SharedTree {
  return {
    arity,
    depth,
    count: order.length,
    order: shareIndices(order),
    leafStarts: shareIndices(leafStarts),
  };
}

export function viewTree({ arity, depth, count, order, leafStarts }: SharedTree): Tree {
  return {
    arity,
    depth,
    order: integersAt(order, count),
    leafStarts: integersAt(leafStarts, arity ** depth + 1),
  };
}
