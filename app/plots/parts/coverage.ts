import { BLOCK_FIELDS, blockCount } from '../../../src/core/linalg/layout';
import { blockOf, type Placed, type Window } from '../../../src/core/linalg/window';

/** The exact share of each pixel, row by row, that the factor's blocks cover. */
export function coverageOf(placed: Placed, window: Window, width: number, height: number): Float32Array {
  const coverage = new Float32Array(width * height);
  const xScale = width / window.cols;
  const yScale = height / window.rows;
  for (let block = 0; block < placed.layout.blocks.length / BLOCK_FIELDS; block++) {
    const { row, col, rows, cols } = blockOf(placed, block);
    const top = Math.max(0, (row - window.row) * yScale);
    const bottom = Math.min(height, (row + rows - window.row) * yScale);
    const left = Math.max(0, (col - window.col) * xScale);
    const right = Math.min(width, (col + cols - window.col) * xScale);
    if (!(top < bottom && left < right)) continue;
    for (let y = Math.floor(top); y < bottom; y++) {
      const share = Math.min(bottom, y + 1) - Math.max(top, y);
      for (let x = Math.floor(left); x < right; x++)
        coverage[y * width + x] += share * (Math.min(right, x + 1) - Math.max(left, x));
    }
  }
  return coverage;
}

/** The block nearest to a place in a factor, if one lies within `reach` entries. */
export function nearestBlock(placed: Placed, row: number, col: number, reach: number): number | undefined {
  let best: number | undefined;
  let bestDistance = reach;
  for (let block = 0; block < blockCount(placed.layout); block++) {
    const at = blockOf(placed, block);
    const distance = Math.max(at.row - row, row - at.row - at.rows, at.col - col, col - at.col - at.cols);
    if (distance < bestDistance && at.rows * at.cols > 0) {
      best = block;
      bestDistance = distance;
    }
  }
  return best;
}
