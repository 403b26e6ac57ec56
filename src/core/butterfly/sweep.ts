// What the two sweeps share, and recursive splitting with them.
import { divideColumns } from '../linalg/arithmetic';
import { packFactor } from '../linalg/factor';
import { blockDiagonal } from '../linalg/layout';
import { identity } from '../linalg/matrix';
import { createList, type MatrixList, sizesOf, storeItem } from '../linalg/matrix-list';
import { Arena } from '../simd/arena';
import { type Chain, type Half, middleLayout, partLayout, storePart } from './half';

export type SweepObserver = (label: string, fraction: number) => void;

/** A list that is freed as soon as the sweep has passed it. */
export interface Working {
  readonly list: MatrixList;
  readonly arena: Arena;
}

export function createWorking(chain: Chain, length: number): Working {
  const arena = new Arena(chain.arena);
  return { arena, list: createList(arena, length) };
}

/** Packs the new blocks of parts[step], for the half's present ranks, in place of the old factor. */
export function replacePart(chain: Chain, half: Half, step: number, blocks: Working): void {
  half.parts.at(step)?.arena?.release();
  half.parts[step] = storePart(chain, (arena) => packFactor(arena, partLayout(half, step), blocks.list));
  blocks.arena.release();
}

/** Packs the blocks of M, for the halves' present ranks. */
export function storeMiddle(chain: Chain, blocks: MatrixList): void {
  chain.middle = storePart(chain, (arena) => packFactor(arena, middleLayout(chain.halves), blocks));
}

/** After an SVD, a block of M is diagonal, and holds one over the singular values. */
export function storeInverseValues(blocks: MatrixList, pair: number, values: number[]): void {
  storeItem(blocks, pair, divideColumns(identity(values.length), values));
}

export function showCarried(half: Half, step: number, { list }: Working): void {
  half.carried = { step, layout: blockDiagonal(sizesOf(list, 'rows'), sizesOf(list, 'cols')) };
}

/** The rough time of one truncated SVD of a size × 2·size block. */
export function svdNanoseconds(size: number): number {
  return 1500 + 6 * size ** 3;
}
