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
  matrixAt,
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

export const RECORD_WORDS = BLOCK_FIELDS + 1;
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
  return matrixAt(words[record + 4], words[record + 1], words[record + 3]);
}

/** A live view of one block of an interpolative factor. */
export function interpolativeBlockAt(table: Pointer, block: number): InterpolativeDecomposition {
  const { pointer, rows, cols } = blockAt(table, block);
  const interpolation = matrixAt(pointer + ENTRY_BYTES * pivotRoom(cols), rows, cols - rows);
  return { rank: rows, pivots: integersAt(pointer, cols), interpolation };
}

/** What is stored of a block of any factor, in doubles. It may be a live view. */
export function storedBlock(
  { table, layout, scale }: Pick<Factor, 'table' | 'scale'> & { layout: Pick<Layout, 'interpolative'> },
  block: number,
): Matrix {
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

/** What the inner loops need of a factor. It is plain data, and crosses threads. */
export interface BlockTable {
  readonly records: Pointer;
  readonly groupSize: number;
  /** 0 for dense blocks, and for interpolative ones the most columns in one. */
  readonly gathered: number;
  /** 0 for blocks in doubles, and for rounded ones the entries that are widened at a time. */
  readonly widened: number;
}

/** So many stay in the nearest cache. */
const WIDENED_ENTRIES = 1024;

export function tableOf({ table, layout, widest, tallest, scale }: Factor): BlockTable {
  return {
    records: table,
    groupSize: layout.groupSize,
    gathered: layout.interpolative ? widest : 0,
    widened: scale === undefined ? 0 : Math.max(WIDENED_ENTRIES, tallest),
  };
}

/** `width` interleaved vectors, in and out. In singles they are float32, and the factor must be rounded. */
export interface Vectors {
  readonly inSingles: boolean;
  readonly width: number;
  readonly x: Pointer;
  readonly y: Pointer;
}

/** The part of a product that some groups make, on this thread. */
export function applyGroupsOf(
  { records, groupSize, gathered, widened }: BlockTable,
  adjoint: boolean,
  { inSingles, width, x, y }: Vectors,
  from: number,
  to: number,
): void {
  const { loops } = machine();
  const work = gathered && blank(width, gathered).pointer;
  const way = Number(adjoint);
  if (widened === 0)
    return loops.applyBlocks(records, groupSize, from, to, way, width, x, y, Number(gathered > 0), work);
  const wide = blank(widened, 1).pointer;
  loops.applyRoundedBlocks(
    records,
    groupSize,
    from,
    to,
    way,
    Number(inSingles),
    width,
    x,
    y,
    work,
    wide,
    widened,
  );
}

const applyGroups = defineTask(
  'factor.apply',
  ([table, adjoint, vectors]: [BlockTable, boolean, Vectors], from, to) =>
    applyGroupsOf(table, adjoint, vectors, from, to),
);

export function nanosecondsToApply({ entries }: Factor, width: number): number {
  return APPLY_NANOSECONDS_PER_ENTRY * entries * width;
}

/** A product with what a factor stores, without its scale. */
export function applyUnscaled(factor: Factor, adjoint: boolean, vectors: Vectors): void {
  const groups = blockCount(factor.layout) / factor.layout.groupSize;
  applyGroups(
    [tableOf(factor), adjoint, vectors],
    groups,
    nanosecondsToApply(factor, vectors.width) / groups,
  );
}

/** y = F·x, or F*·x. The vectors are the rows of x and y, so that a block finds all its inputs side by side. */
export function applyFactor(factor: Factor, adjoint: boolean, x: Matrix, y: Matrix): Matrix {
  const { layout, scale = 1 } = factor;
  applyUnscaled(factor, adjoint, { inSingles: false, width: x.rows, x: x.pointer, y: y.pointer });
  if (scale !== 1) machine().loops.scale(x.rows * (adjoint ? layout.cols : layout.rows), scale, y.pointer);
  return y;
}

const readLines = defineTask('factor.read', (start: Pointer, from, to) =>
  machine().loops.readLines(to - from, start + LINE_BYTES * from),
);

/** Reads as many bytes as a product does, in order, on the same threads. */
export function streamThrough({ table, bytes }: Factor): void {
  readLines(table, Math.floor(bytes / LINE_BYTES), 2);
}
