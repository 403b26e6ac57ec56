import type { Arena } from '../simd/arena';
import { integersAt, machine, type Pointer } from '../simd/machine';
import { defineTask } from '../simd/parallel';
import { type IndexList, indicesAt } from './index-list';
import { BLOCK_FIELDS, blockCount, entryCount, type Layout } from './layout';
import {
  adjoint,
  blank,
  copyInto,
  ENTRY_BYTES,
  identity,
  type Matrix,
  placeRows,
  sideBySide,
} from './matrix';
import { itemAt, type MatrixList } from './matrix-list';
import type { InterpolativeDecomposition } from './qr';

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
  /** The most columns in a block. */
  readonly widest: number;
  /** The most rows in a block. */
  readonly tallest: number;
  /** Present where the entries are rounded to float32. The factor is this many times what is stored. */
  readonly scale?: number;
}

export const ROUNDED_BYTES = 8;

const RECORD_WORDS = BLOCK_FIELDS + 1;
const LINE_BYTES = 64;
const COPY_NANOSECONDS_PER_ENTRY = 2;
const APPLY_NANOSECONDS_PER_ENTRY = 0.4;

/** The pivots of an interpolative block lie just before its entries, and take the room of this many. */
function pivotRoom(cols: number): number {
  return (cols + 3) >> 2;
}

/** A factor whose blocks are not yet filled. */
export function allocateFactor(arena: Arena, layout: Layout, entryBytes: number = ENTRY_BYTES): Factor {
  const { blocks, interpolative } = layout;
  const roomAt = (k: number): number => {
    const rows = blocks[k + 1];
    const cols = blocks[k + 3];
    return interpolative
      ? ENTRY_BYTES * pivotRoom(cols) + entryBytes * rows * (cols - rows)
      : entryBytes * rows * cols;
  };
  let room = 0;
  let widest = 0;
  let tallest = 0;
  for (let k = 0; k < blocks.length; k += BLOCK_FIELDS) {
    room += roomAt(k);
    widest = Math.max(widest, blocks[k + 3]);
    tallest = Math.max(tallest, blocks[k + 1]);
  }
  const tableBytes = 4 * RECORD_WORDS * blockCount(layout);
  const tableRoom = LINE_BYTES * Math.ceil(tableBytes / LINE_BYTES);
  // The loops in singles read one entry past a block.
  const table = arena.allocate(tableRoom + room + ROUNDED_BYTES);
  let pointer = table + tableRoom;
  const { words } = machine();
  for (let k = 0, record = table >>> 2; k < blocks.length; k += BLOCK_FIELDS) {
    for (let field = 0; field < BLOCK_FIELDS; field++) words[record++] = blocks[k + field];
    words[record++] = pointer;
    pointer += roomAt(k);
  }
  return { layout, table, entries: entryCount(layout), bytes: room + tableBytes, widest, tallest };
}

/** A live view of one dense block in doubles. It takes the factor's table, which is all that a task is sent. */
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

/** A live view of one block of an interpolative factor. */
export function interpolativeBlockAt(table: Pointer, block: number): InterpolativeDecomposition {
  const { pointer, rows, cols } = blockAt(table, block);
  return {
    rank: rows,
    pivots: integersAt(pointer, cols),
    interpolation: {
      pointer: pointer + ENTRY_BYTES * pivotRoom(cols),
      rows,
      cols: cols - rows,
      stride: rows,
    },
  };
}

/** What is stored of a block of any factor, in doubles. It may be a live view. */
export function storedBlock({ table, layout, scale }: Factor, block: number): Matrix {
  const stored = layout.interpolative
    ? interpolativeBlockAt(table, block).interpolation
    : blockAt(table, block);
  if (scale === undefined) return stored;
  const wide = blank(stored.rows, stored.cols);
  machine().loops.widenEntries(wide.rows * wide.cols, scale, stored.pointer, 1, wide.pointer, 0);
  return wide;
}

/** A block of any factor with all its entries, which may be a live view. */
export function denseBlock(factor: Factor, block: number): Matrix {
  if (!factor.layout.interpolative) return storedBlock(factor, block);
  const { rank, pivots } = interpolativeBlockAt(factor.table, block);
  const interpolation = storedBlock(factor, block);
  const pivoted = adjoint(sideBySide([identity(rank), interpolation]));
  return adjoint(placeRows(blank(pivots.length, rank), pivots, pivoted));
}

const copyBlocks = defineTask(
  'factor.pack',
  ({ table, blocks, pivots }: { table: Pointer; blocks: MatrixList; pivots?: IndexList }, from, to) => {
    for (let block = from; block < to; block++) {
      const target = pivots && interpolativeBlockAt(table, block);
      if (target) target.pivots.set(indicesAt(pivots, block));
      copyInto(target?.interpolation ?? blockAt(table, block), itemAt(blocks, block));
    }
  },
);

/** An interpolative layout needs the `pivots` of each block too. */
export function packFactor(arena: Arena, layout: Layout, blocks: MatrixList, pivots?: IndexList): Factor {
  const factor = allocateFactor(arena, layout);
  copyBlocks(
    { table: factor.table, blocks, pivots },
    blocks.length,
    50 + (COPY_NANOSECONDS_PER_ENTRY * factor.entries) / blocks.length,
  );
  return factor;
}

/** `gathered` is 0 for dense blocks, and for interpolative ones the most columns in one. */
type ApplyArgs = [
  table: Pointer,
  groupSize: number,
  adjoint: number,
  width: number,
  x: Pointer,
  y: Pointer,
  gathered: number,
];

const applyGroups = defineTask(
  'factor.apply',
  ([table, groupSize, adjoint, width, x, y, gathered]: ApplyArgs, from, to) => {
    const work = blank(width, gathered).pointer;
    machine().loops.applyBlocks(table, groupSize, from, to, adjoint, width, x, y, Number(gathered > 0), work);
  },
);

/** Entries of a block that are widened at a time. They stay in the nearest cache. */
const WIDENED_ENTRIES = 1024;

const applyRoundedGroups = defineTask(
  'factor.apply-rounded',
  (
    [table, groupSize, adjoint, width, x, y, gathered, inSingles, room]: [...ApplyArgs, number, number],
    from,
    to,
  ) => {
    const work = gathered && blank(width, gathered).pointer;
    const wide = blank(room, 1).pointer;
    machine().loops.applyRoundedBlocks(
      table,
      groupSize,
      from,
      to,
      adjoint,
      inSingles,
      width,
      x,
      y,
      work,
      wide,
      room,
    );
  },
);

/** A product with what a rounded factor stores, without its scale. In singles, x and y are float32 too. */
export function applyRounded(
  { table, layout, entries, widest, tallest }: Factor,
  adjoint: boolean,
  { inSingles, width, x, y }: { inSingles: boolean; width: number; x: Pointer; y: Pointer },
): void {
  const groups = blockCount(layout) / layout.groupSize;
  const gathered = layout.interpolative ? widest : 0;
  const room = Math.max(WIDENED_ENTRIES, tallest);
  applyRoundedGroups(
    [table, layout.groupSize, Number(adjoint), width, x, y, gathered, Number(inSingles), room],
    groups,
    (APPLY_NANOSECONDS_PER_ENTRY * entries * width) / groups,
  );
}

/** y = F·x, or F*·x. The vectors are the rows of x and y, so that a block finds all its inputs side by side. */
export function applyFactor(factor: Factor, adjoint: boolean, x: Matrix, y: Matrix): Matrix {
  const { groupSize, interpolative, rows, cols } = factor.layout;
  if (factor.scale !== undefined) {
    applyRounded(factor, adjoint, { inSingles: false, width: x.rows, x: x.pointer, y: y.pointer });
    if (factor.scale !== 1) machine().loops.scale(x.rows * (adjoint ? cols : rows), factor.scale, y.pointer);
    return y;
  }
  const groups = blockCount(factor.layout) / groupSize;
  const cost = (APPLY_NANOSECONDS_PER_ENTRY * factor.entries * x.rows) / groups;
  applyGroups(
    [
      factor.table,
      groupSize,
      Number(adjoint),
      x.rows,
      x.pointer,
      y.pointer,
      interpolative ? factor.widest : 0,
    ],
    groups,
    cost,
  );
  return y;
}

const readLines = defineTask('factor.read', (start: Pointer, from, to) =>
  machine().loops.readLines(to - from, start + LINE_BYTES * from),
);

/** Reads as many bytes as a product does, in order, on the same threads. */
export function streamThrough({ table, bytes }: Factor): void {
  readLines(table, Math.floor(bytes / LINE_BYTES), 2);
}
