/**
 * Where the dense blocks of a block-sparse matrix lie. No two blocks share a row. Blocks come in groups of
 * `groupSize` with the same columns, no two groups share a column, and together they cover all rows and
 * columns. So a group is a unit of work that no other thread touches, in a product and in its adjoint.
 */
export interface Layout {
  readonly rows: number;
  readonly cols: number;
  readonly groupSize: number;
  /** Four numbers a block: first row, rows, first column, columns. */
  readonly blocks: Int32Array;
  /** Each block is [I T] with its columns permuted, and only T and the permutation are stored. */
  readonly interpolative?: boolean;
}

export const BLOCK_FIELDS = 4;

export function blockCount(layout: Layout): number {
  return layout.blocks.length / BLOCK_FIELDS;
}

export function entryCount({ blocks, interpolative }: Layout): number {
  let total = 0;
  for (let k = 0; k < blocks.length; k += BLOCK_FIELDS)
    total += blocks[k + 1] * (blocks[k + 3] - (interpolative ? blocks[k + 1] : 0));
  return total;
}

/** Where each of a run of segments starts, with their total as a last element. */
export function offsetsOf(sizes: ArrayLike<number>): Int32Array {
  const offsets = new Int32Array(sizes.length + 1);
  for (let k = 0; k < sizes.length; k++) offsets[k + 1] = offsets[k] + sizes[k];
  return offsets;
}

/** Which row segment a block writes and which run of column segments it reads. */
export type Placement = (
  block: number,
) => readonly [rowSegment: number, firstColSegment: number, colSegments: number];

/** A layout with one block for each row segment. */
export function layoutOf(
  rowSizes: ArrayLike<number>,
  colSizes: ArrayLike<number>,
  groupSize: number,
  place: Placement,
): Layout {
  const rowOffsets = offsetsOf(rowSizes);
  const colOffsets = offsetsOf(colSizes);
  const blocks = new Int32Array(BLOCK_FIELDS * rowSizes.length);
  for (let block = 0, k = 0; block < rowSizes.length; block++) {
    const [row, col, span] = place(block);
    blocks[k++] = rowOffsets[row];
    blocks[k++] = rowSizes[row];
    blocks[k++] = colOffsets[col];
    blocks[k++] = colOffsets[col + span] - colOffsets[col];
  }
  return { rows: rowOffsets[rowSizes.length], cols: colOffsets[colSizes.length], groupSize, blocks };
}

export function blockDiagonal(rowSizes: ArrayLike<number>, colSizes: ArrayLike<number>): Layout {
  return layoutOf(rowSizes, colSizes, 1, (block) => [block, block, 1]);
}

/** The lengths of the runs that cut `count` into pieces of `width`, and a rest. */
export function stripSizes(count: number, width: number): Int32Array {
  return Int32Array.from({ length: Math.ceil(count / width) }, (_, k) => Math.min(width, count - k * width));
}
