import { BLOCK_FIELDS, type Layout } from './layout';

/** A rectangle of a matrix, in entries. */
export interface Window {
  readonly row: number;
  readonly col: number;
  readonly rows: number;
  readonly cols: number;
}

/** A factor as it stands in the product. */
export interface Placed {
  readonly layout: Layout;
  readonly adjoint: boolean;
}

export function wholeOf({ layout: { rows, cols }, adjoint }: Placed): Window {
  return { row: 0, col: 0, rows: adjoint ? cols : rows, cols: adjoint ? rows : cols };
}

export function blockOf({ layout: { blocks }, adjoint }: Placed, block: number): Window {
  const row = BLOCK_FIELDS * block + (adjoint ? 2 : 0);
  const col = row ^ 2;
  return { row: blocks[row], rows: blocks[row + 1], col: blocks[col], cols: blocks[col + 1] };
}

/** The part that two windows share. It has no rows or no columns if they do not meet. */
export function overlap(a: Window, b: Window): Window {
  const row = Math.max(a.row, b.row);
  const col = Math.max(a.col, b.col);
  return {
    row,
    col,
    rows: Math.max(0, Math.min(a.row + a.rows, b.row + b.rows) - row),
    cols: Math.max(0, Math.min(a.col + a.cols, b.col + b.cols) - col),
  };
}
