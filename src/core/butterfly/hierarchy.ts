// A square matrix as dense blocks on its diagonal, and a butterfly for each block off it.
import { applyFactor, type Factor } from '../linalg/factor';
import { deinterleave, interleave } from '../linalg/interleave';
import { blank, ENTRY_BYTES, type Matrix } from '../linalg/matrix';
import type { LinearOperator } from '../linalg/operator';
import { machine } from '../simd/machine';
import type { Tree } from '../trees/tree';
import { type Butterfly, chainOf, operatorOnTrees } from './butterfly';

export interface OffDiagonalBlock extends Butterfly {
  /** In the hierarchy's order. */
  readonly firstRow: number;
  readonly firstCol: number;
}

/** Parts are numbered as in a heap: 1 is the whole, and the halves of part p are 2p and 2p + 1. */
export interface Hierarchy {
  readonly rowTree: Tree;
  readonly colTree: Tree;
  /** A block for each leaf. */
  readonly diagonal: Factor;
  /** From 2 on: the rows of each part against the columns of its sibling. */
  readonly blocks: readonly OffDiagonalBlock[];
}

/** On interleaved vectors in the hierarchy's order, it adds to one part of y what K or K* brings from the sibling's part of x. */
export type AddFromSibling = (part: number, sign: 1 | -1, x: Matrix, y: Matrix) => void;

/** It keeps its work space in scratch memory. */
export function siblingProducts({ blocks }: Hierarchy, isAdjoint: boolean, width: number): AddFromSibling {
  const { loops } = machine();
  const longest = blocks.reduce((most, block) => Math.max(most, chainOf(block).longest), 0);
  const [first, spare] = [0, 1].map(() => blank(width, longest).pointer);
  const step = ENTRY_BYTES * width;
  return (part, sign, x, y) => {
    const block = blocks[isAdjoint ? part ^ 1 : part];
    const { firstRow, firstCol, rowTree, colTree } = block;
    const [source, target] = isAdjoint ? [rowTree, colTree] : [colTree, rowTree];
    const from = x.pointer + step * (isAdjoint ? firstRow : firstCol);
    const to = y.pointer + step * (isAdjoint ? firstCol : firstRow);
    const chain = chainOf(block);
    loops.copyStrided(width * source.order.length, 1, from, 1, 0, 0, first, 0);
    const result = chain.apply(isAdjoint, { inSingles: false, width, x: first, y: spare });
    loops.addScaled(width * target.order.length, sign * chain.scale, 0, result, to);
  };
}

/** An operator in the user's order, from what it does to interleaved vectors in the trees'. `act` may overwrite its input. */
export function inTreeOrders(
  rowTree: Tree,
  colTree: Tree,
  act: (isAdjoint: boolean, x: Matrix) => Matrix,
): LinearOperator {
  return operatorOnTrees(rowTree, colTree, (isAdjoint, [from, to], x, y) =>
    deinterleave(y, act(isAdjoint, interleave(x, from)), to),
  );
}

export function hierarchyOperator(hierarchy: Hierarchy): LinearOperator {
  const { rowTree, colTree, diagonal, blocks } = hierarchy;
  return inTreeOrders(rowTree, colTree, (isAdjoint, x) => {
    const y = applyFactor(diagonal, isAdjoint, x, blank(x.rows, x.cols));
    const add = siblingProducts(hierarchy, isAdjoint, x.rows);
    for (let part = 2; part < blocks.length; part++) add(part, 1, x, y);
    return y;
  });
}

/** The same matrix as a sum, each term with its own rows and columns. The last is the top right block. */
export function termsOfHierarchy({ rowTree, colTree, diagonal, blocks }: Hierarchy): Butterfly[] {
  const link = { symbol: 'D', level: rowTree.depth, side: 'middle', adjoint: false } as const;
  const links = [{ ...link, layout: diagonal.layout, factor: diagonal }];
  return [{ rowTree, colTree, links, levels: [] }, ...blocks.slice(2).reverse()];
}
