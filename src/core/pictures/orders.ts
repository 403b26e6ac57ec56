import { kernelFor } from '../kernels/catalogue';
import type { KernelSpec } from '../kernels/kernel';
import { RandomStream } from '../linalg/stream';
import type { PointSet } from '../trees/points';
import { buildTree, type Tree } from '../trees/tree';

/** K as the pictures show it. */
export interface Arrangement {
  readonly spec: KernelSpec;
  /** The columns are dealt into the boxes at random. */
  readonly shuffled?: boolean;
}

let latest: { key: string; trees: readonly [row: Tree, col: Tree] } | undefined;

/** Deep enough to hold every level that a construction pairs. */
function fullTree(points: PointSet, longestSide: number): Tree {
  return buildTree(points, Math.ceil((Math.log2(longestSide) + EXTRA_LEVELS) / points.dimension));
}

/** BF's tables use blocks of a quarter of the usual area. */
const EXTRA_LEVELS = 2;

export function treesOf({ spec, shuffled = false }: Arrangement): readonly [row: Tree, col: Tree] {
  const key = JSON.stringify(spec);
  if (latest?.key !== key) {
    const { rows, cols } = kernelFor(spec);
    const longest = Math.max(rows.count, cols.count);
    latest = { key, trees: [fullTree(rows, longest), fullTree(cols, longest)] };
  }
  const [rowTree, colTree] = latest.trees;
  return [
    rowTree,
    shuffled
      ? { ...colTree, order: new RandomStream(spec.seed, 'shuffle').shuffled(colTree.order) }
      : colTree,
  ];
}
