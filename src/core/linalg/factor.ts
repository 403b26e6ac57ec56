import type { Arena } from '../simd/arena';
import { machine, type Pointer } from '../simd/machine';
import { defineTask } from '../simd/parallel';
import { BLOCK_FIELDS, blockCount, entryCount, type Layout } from './layout';
import { copyInto, ENTRY_BYTES, type Matrix } from './matrix';
import { itemAt, type MatrixList } from './matrix-list';

/**
 * A block-sparse matrix, packed for streaming: its blocks lie column-major and back to back, in the order
 * in which both the product and the adjoint product visit them.
 */
export interface Factor {
  readonly layout: Layout;
  /** A record a block: the layout's four numbers, then the block's address. */
  readonly table: Pointer;
  readonly entries: number;
  /** Entries and table together. */
  readonly bytes: number;
}

const RECORD_WORDS = BLOCK_FIELDS + 1;
const COPY_NANOSECONDS_PER_ENTRY = 2;
const APPLY_NANOSECONDS_PER_ENTRY = 0.4;

/** A factor whose blocks are not yet filled. */
export function allocateFactor(arena: Arena, layout: Layout): Factor {
  const count = blockCount(layout);
  const entries = entryCount(layout);
  const table = arena.allocate(4 * RECORD_WORDS * count);
  let pointer = arena.allocate(entries * ENTRY_BYTES);
  const { words } = machine();
  for (let k = 0, record = table >>> 2; k < layout.blocks.length; k += BLOCK_FIELDS) {
    for (let field = 0; field < BLOCK_FIELDS; field++) words[record++] = layout.blocks[k + field];
    words[record++] = pointer;
    pointer += layout.blocks[k + 1] * layout.blocks[k + 3] * ENTRY_BYTES;
  }
  return { layout, table, entries, bytes: entries * ENTRY_BYTES + 4 * RECORD_WORDS * count };
}

/** A live view of one block. It takes the factor's table, which is all that a task is sent. */
export function blockAt(table: Pointer, block: number): Matrix {
  const { words } = machine();
  const record = (table >>> 2) + RECORD_WORDS * block;
  return {
    pointer: words[record + 4],
    rows: words[record + 1],
    cols: words[record + 3],
    stride: words[record + 1],
  };
}

const copyBlocks = defineTask(
  'factor.pack',
  ({ table, blocks }: { table: Pointer; blocks: MatrixList }, from, to) => {
    for (let block = from; block < to; block++) copyInto(blockAt(table, block), itemAt(blocks, block));
  },
);

export function packFactor(arena: Arena, layout: Layout, blocks: MatrixList): Factor {
  const factor = allocateFactor(arena, layout);
  copyBlocks(
    { table: factor.table, blocks },
    blocks.length,
    (COPY_NANOSECONDS_PER_ENTRY * factor.entries) / blocks.length,
  );
  return factor;
}

type ApplyArgs = [table: Pointer, groupSize: number, adjoint: number, width: number, x: Pointer, y: Pointer];

const applyGroups = defineTask(
  'factor.apply',
  ([table, groupSize, adjoint, width, x, y]: ApplyArgs, from, to) => {
    machine().loops.applyBlocks(table, groupSize, from, to, adjoint, width, x, y);
  },
);

/** y = F·x, or F*·x. The vectors are the rows of x and y, so that a block finds all its inputs side by side. */
export function applyFactor(factor: Factor, adjoint: boolean, x: Matrix, y: Matrix): Matrix {
  const { groupSize } = factor.layout;
  const groups = blockCount(factor.layout) / groupSize;
  const cost = (APPLY_NANOSECONDS_PER_ENTRY * factor.entries * x.rows) / groups;
  applyGroups([factor.table, groupSize, Number(adjoint), x.rows, x.pointer, y.pointer], groups, cost);
  return y;
}
