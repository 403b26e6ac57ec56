// What the two sweeps share, and recursive splitting with them.
import { packFactor } from '../linalg/factor';
import { blockDiagonal } from '../linalg/layout';
import { createList, type MatrixList, sizesOf } from '../linalg/matrix-list';
import { Arena } from '../simd/arena';
import { type Chain, type Half, partLayout, storePart } from './half';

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

export function showCarried(half: Half, step: number, { list }: Working): void {
  half.carried = { step, layout: blockDiagonal(sizesOf(list, 'rows'), sizesOf(list, 'cols')) };
}

/** The rough time of one truncated SVD of a size × 2·size block. */
export function svdNanoseconds(size: number): number {
  return 1500 + 6 * size ** 3;
}
