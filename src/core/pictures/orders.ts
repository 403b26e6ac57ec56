import { extentOf, levelSumFor, type Extent } from '../butterfly/shapes';
import { kernelFor } from '../kernels/catalogue';
import type { KernelSpec } from '../kernels/kernel';
import { RandomStream } from '../linalg/stream';
import { buildTree, type Tree } from '../trees/tree';

/** K as the pictures show it. */
export interface Arrangement {
  readonly spec: KernelSpec;
  /** The columns are dealt into the boxes at random. */
  readonly shuffled?: boolean;
}

let latest: { key: string; trees: readonly [row: Tree, col: Tree] } | undefined;

/** BF's tables use blocks of a quarter of the usual area. */
const EXTRA_LEVELS = 2;
const MAX_PLANE_DEPTH = 11;

/** Deep enough to hold every level that a construction pairs. */
function fullDepth(extent: Extent): number {
  return extent.dimension > 1
    ? Math.min(MAX_PLANE_DEPTH, Math.max(3, levelSumFor(extent, 1)))
    : levelSumFor(extent, 1) + EXTRA_LEVELS;
}

export function treesOf({ spec, shuffled = false }: Arrangement): readonly [row: Tree, col: Tree] {
  const key = JSON.stringify(spec);
  if (latest?.key !== key) {
    const kernel = kernelFor(spec);
    const depth = fullDepth(extentOf(kernel));
    latest = { key, trees: [buildTree(kernel.rows, depth), buildTree(kernel.cols, depth)] };
  }
  const [rowTree, colTree] = latest.trees;
  return [
    rowTree,
    shuffled
      ? { ...colTree, order: new RandomStream(spec.seed, 'shuffle').shuffled(colTree.order) }
      : colTree,
  ];
}
