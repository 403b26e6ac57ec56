import { BLOCK_FIELDS, type Layout } from '../../../src/core/linalg/layout';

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
  const [row, col] = adjoint
    ? [BLOCK_FIELDS * block + 2, BLOCK_FIELDS * block]
    : [BLOCK_FIELDS * block, BLOCK_FIELDS * block + 2];
  return { row: blocks[row], rows: blocks[row + 1], col: blocks[col], cols: blocks[col + 1] };
}

/** The exact share of each pixel, row by row, that the factor's blocks cover. */
export function coverageOf(placed: Placed, window: Window, width: number, height: number): Float32Array {
  const coverage = new Float32Array(width * height);
  const [xScale, yScale] = [width / window.cols, height / window.rows];
  for (let block = 0; block < placed.layout.blocks.length / BLOCK_FIELDS; block++) {
    const { row, col, rows, cols } = blockOf(placed, block);
    const [top, bottom] = [
      Math.max(0, (row - window.row) * yScale),
      Math.min(height, (row + rows - window.row) * yScale),
    ];
    const [left, right] = [
      Math.max(0, (col - window.col) * xScale),
      Math.min(width, (col + cols - window.col) * xScale),
    ];
    if (!(top < bottom && left < right)) continue;
    for (let y = Math.floor(top); y < bottom; y++) {
      const share = Math.min(bottom, y + 1) - Math.max(top, y);
      for (let x = Math.floor(left); x < right; x++)
        coverage[y * width + x] += share * (Math.min(right, x + 1) - Math.max(left, x));
    }
  }
  return coverage;
}
