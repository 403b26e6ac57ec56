import { fullTreesOf } from '../butterfly/full-trees';
import type { KernelSpec } from '../kernels/kernel';
import { RandomStream } from '../linalg/stream';
import type { Tree } from '../trees/tree';

/** K as the pictures show it. */
export interface Arrangement {
  readonly spec: KernelSpec;
  /** The columns are dealt into the boxes at random. */
  readonly shuffled?: boolean;
}

export function treesOf({ spec, shuffled = false }: Arrangement): readonly [row: Tree, col: Tree] {
  const [rowTree, colTree] = fullTreesOf(spec);
  return [
    rowTree,
    shuffled
      ? { ...colTree, order: new RandomStream(spec.seed, 'shuffle').shuffled(colTree.order) }
      : colTree,
  ];
}
