import { at, dot } from './complex';
import { addColumn, interpolativeAdjointProduct, interpolativeProduct } from './interpolative';
import { multiplyStrided } from './multiply';

export const BLOCK_RECORD_BYTES: usize = 20;

// With one vector, speed is set by how fast the entries stream from memory. The two loops below read a block
// strictly in address order, which the prefetcher follows; register tiles would hop between columns.

function streamProduct(rows: i32, cols: i32, block: usize, x: usize, y: usize): void {
  for (let k = 0; k < rows; k++) v128.store(at(y, k), f64x2.splat(0));
  for (; cols > 0; cols--, x += 16, block = at(block, rows)) inline.always(addColumn(rows, block, x, y));
}

function streamAdjointProduct(
  rows: i32,
  cols: i32,
  block: usize,
  x: usize,
  y: usize,
  accumulate: bool,
): void {
  for (; cols > 0; cols--, y += 16, block = at(block, rows)) {
    const sum = inline.always(dot(rows, block, x));
    v128.store(y, accumulate ? f64x2.add(v128.load(y), sum) : sum);
  }
}

/** Probes vanish on most boxes. Any other vector fails this at its first entry. */
export function isZero(count: i32, x: usize): bool {
  for (; count > 0; count--, x += 16) if (v128.any_true(v128.load(x))) return false;
  return true;
}

/**
 * y = F·x or F*·x over the groups [from, to) of a block-sparse factor; linalg/factor.ts has the layout.
 * The `width` vectors are interleaved: entry i of each is stored side by side.
 */
export function applyBlocks(
  table: usize,
  groupSize: i32,
  from: i32,
  to: i32,
  adjoint: bool,
  width: i32,
  x: usize,
  y: usize,
  interpolative: bool,
  work: usize,
): void {
  let record = table + <usize>(from * groupSize) * BLOCK_RECORD_BYTES;
  for (let group = from; group < to; group++) {
    for (let member = 0; member < groupSize; member++, record += BLOCK_RECORD_BYTES) {
      const rowStart = load<i32>(record) * width;
      const rows = load<i32>(record, 4);
      const colStart = load<i32>(record, 8) * width;
      const cols = load<i32>(record, 12);
      const block = <usize>load<u32>(record, 16);
      const input = at(x, adjoint ? rowStart : colStart);
      const output = at(y, adjoint ? colStart : rowStart);
      if (width > 1 && !adjoint && inline.always(isZero(cols * width, input))) {
        for (let k = 0; k < rows * width; k++) v128.store(at(output, k), f64x2.splat(0));
      } else if (interpolative) {
        if (adjoint) interpolativeAdjointProduct(rows, cols, block, width, input, output, work, member > 0);
        else interpolativeProduct(rows, cols, block, width, input, output, work);
      } else if (width == 1) {
        if (adjoint) streamAdjointProduct(rows, cols, block, input, output, member > 0);
        else streamProduct(rows, cols, block, input, output);
      } else if (adjoint) {
        multiplyStrided(
          width,
          cols,
          rows,
          input,
          width,
          block,
          1,
          rows,
          true,
          output,
          width,
          member > 0 ? 1 : 0,
        );
      } else {
        multiplyStrided(width, rows, cols, input, width, block, rows, 1, false, output, width, 0);
      }
    }
  }
}
