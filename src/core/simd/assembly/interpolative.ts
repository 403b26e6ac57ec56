// Blocks of the form [I T]·P. Each is stored as its pivots, padded to 16 bytes, and then T.
import { at, crossOf, dot, madd, real, swap } from './complex';
import { multiplyStrided } from './multiply';

export function pivotAt(pivots: usize, k: i32): i32 {
  return load<i32>(pivots + ((<usize>k) << 2));
}

export function afterPivots(pivots: usize, cols: i32): usize {
  return at(pivots, (cols + 3) >> 2);
}

function move(count: i32, from: usize, to: usize, accumulate: bool): void {
  for (; count > 0; count--, from += 16, to += 16)
    v128.store(to, accumulate ? f64x2.add(v128.load(to), v128.load(from)) : v128.load(from));
}

/** y += column·weight */
export function addColumn(rows: i32, column: usize, weight: usize, y: usize): void {
  const end = at(y, rows);
  const straight = real(weight);
  const cross = crossOf(v128.load(weight));
  for (; y + 16 < end; y += 32, column += 32) {
    const a0 = v128.load(column);
    const a1 = v128.load(column, 16);
    v128.store(y, f64x2.add(v128.load(y), madd(swap(a0), cross, f64x2.mul(a0, straight))));
    v128.store(y, f64x2.add(v128.load(y, 16), madd(swap(a1), cross, f64x2.mul(a1, straight))), 16);
  }
  if (y < end) {
    const a = v128.load(column);
    v128.store(y, f64x2.add(v128.load(y), madd(swap(a), cross, f64x2.mul(a, straight))));
  }
}

/** y = x(skeleton) + T·x(redundant). `work` needs room for the redundant part of x. */
export function interpolativeProduct(
  rows: i32,
  cols: i32,
  pivots: usize,
  width: i32,
  x: usize,
  y: usize,
  work: usize,
): void {
  let block = afterPivots(pivots, cols);
  if (width == 1) {
    for (let k = 0; k < rows; k++) v128.store(at(y, k), v128.load(at(x, pivotAt(pivots, k))));
    for (let k = rows; k < cols; k++, block = at(block, rows))
      inline.always(addColumn(rows, block, at(x, pivotAt(pivots, k)), y));
    return;
  }
  for (let k = 0; k < cols; k++) {
    const to = k < rows ? at(y, k * width) : at(work, (k - rows) * width);
    inline.always(move(width, at(x, pivotAt(pivots, k) * width), to, false));
  }
  multiplyStrided(width, rows, cols - rows, work, width, block, rows, 1, false, y, width, 1);
}

/** y(skeleton) = x and y(redundant) = T*·x, or added to y. */
export function interpolativeAdjointProduct(
  rows: i32,
  cols: i32,
  pivots: usize,
  width: i32,
  x: usize,
  y: usize,
  work: usize,
  accumulate: bool,
): void {
  let block = afterPivots(pivots, cols);
  if (width == 1) {
    for (let k = 0; k < rows; k++) inline.always(move(1, at(x, k), at(y, pivotAt(pivots, k)), accumulate));
    for (let k = rows; k < cols; k++, block = at(block, rows)) {
      const to = at(y, pivotAt(pivots, k));
      const sum = inline.always(dot(rows, block, x));
      v128.store(to, accumulate ? f64x2.add(v128.load(to), sum) : sum);
    }
    return;
  }
  multiplyStrided(width, cols - rows, rows, x, width, block, 1, rows, true, work, width, 0);
  for (let k = 0; k < cols; k++) {
    const from = k < rows ? at(x, k * width) : at(work, (k - rows) * width);
    inline.always(move(width, from, at(y, pivotAt(pivots, k) * width), accumulate));
  }
}
