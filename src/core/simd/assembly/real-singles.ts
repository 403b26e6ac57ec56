// The loops of networks, on real float32 numbers. Matrices are row-major, and a v128 holds four columns.
import { multiplyAdd } from './rounded-products';

/** Rows of b in one panel, which then stays in the nearest cache. */
const PANEL_ROWS = 256;
/** Rows that are summed in float32 before they join a sum in doubles. */
const SUMMED_ROWS = 64;

function offsetAt(table: usize, index: i32): usize {
  return load<u32>(table + ((<usize>index) << 2));
}

/** Copies eight columns of b side by side. */
function fillPanel(depth: i32, b: usize, rows: usize, cols: usize, panel: usize): void {
  const first = offsetAt(cols, 0);
  const isAdjacent = offsetAt(cols, 1) - first == 4 && offsetAt(cols, 7) - first == 28;
  for (let k = 0; k < depth; k++, panel += 32) {
    const row = b + offsetAt(rows, k);
    if (isAdjacent) {
      v128.store(panel, v128.load(row + first));
      v128.store(panel, v128.load(row + first, 16), 16);
    } else {
      for (let j = 0; j < 8; j++) store<f32>(panel + ((<usize>j) << 2), load<f32>(row + offsetAt(cols, j)));
    }
  }
}

function putEight(y: usize, left: v128, right: v128, accumulate: bool): void {
  v128.store(y, accumulate ? f32x4.add(v128.load(y), left) : left);
  v128.store(y, accumulate ? f32x4.add(v128.load(y, 16), right) : right, 16);
}

/** Up to four rows of a times a panel. Missing rows repeat the last, and are not stored. */
function timesPanel(
  height: i32,
  depth: i32,
  a: usize,
  rows: usize,
  cols: usize,
  panel: usize,
  y: usize,
  step: usize,
  accumulate: bool,
): void {
  const a0 = a + offsetAt(rows, 0);
  const a1 = a + offsetAt(rows, min(1, height - 1));
  const a2 = a + offsetAt(rows, min(2, height - 1));
  const a3 = a + offsetAt(rows, min(3, height - 1));
  let left0 = f32x4.splat(0);
  let right0 = left0;
  let left1 = left0;
  let right1 = left0;
  let left2 = left0;
  let right2 = left0;
  let left3 = left0;
  let right3 = left0;
  for (; depth > 0; depth--, cols += 4, panel += 32) {
    const col = <usize>load<u32>(cols);
    const left = v128.load(panel);
    const right = v128.load(panel, 16);
    let entry = v128.load32_splat(a0 + col);
    left0 = multiplyAdd<f32>(entry, left, left0);
    right0 = multiplyAdd<f32>(entry, right, right0);
    entry = v128.load32_splat(a1 + col);
    left1 = multiplyAdd<f32>(entry, left, left1);
    right1 = multiplyAdd<f32>(entry, right, right1);
    entry = v128.load32_splat(a2 + col);
    left2 = multiplyAdd<f32>(entry, left, left2);
    right2 = multiplyAdd<f32>(entry, right, right2);
    entry = v128.load32_splat(a3 + col);
    left3 = multiplyAdd<f32>(entry, left, left3);
    right3 = multiplyAdd<f32>(entry, right, right3);
  }
  inline.always(putEight(y, left0, right0, accumulate));
  if (height > 1) inline.always(putEight(y + step, left1, right1, accumulate));
  if (height > 2) inline.always(putEight(y + 2 * step, left2, right2, accumulate));
  if (height > 3) inline.always(putEight(y + 3 * step, left3, right3, accumulate));
}

/**
 * y = a·b, where entry (i, k) of a lies aRows[i] + aCols[k] bytes after a, and likewise for b. `cols` is a multiple
 * of 8, and `panel` is room for 8 KiB.
 */
export function multiplyGathered(
  rows: i32,
  cols: i32,
  depth: i32,
  a: usize,
  aRows: usize,
  aCols: usize,
  b: usize,
  bRows: usize,
  bCols: usize,
  panel: usize,
  y: usize,
): void {
  const step = (<usize>cols) << 2;
  for (let k = 0; k < depth; k += PANEL_ROWS, aCols += 4 * PANEL_ROWS, bRows += 4 * PANEL_ROWS) {
    const count = min(PANEL_ROWS, depth - k);
    for (let j: usize = 0; j < step; j += 32) {
      fillPanel(count, b, bRows, bCols + j, panel);
      for (let i = 0; i < rows; i += 4)
        timesPanel(rows - i, count, a, aRows + 4 * i, aCols, panel, y + j + i * step, step, k > 0);
    }
  }
}

function addWidened(sums: usize, four: v128): void {
  const upper = v128.shuffle<f64>(four, four, 1, 1);
  v128.store(sums, f64x2.add(v128.load(sums), f64x2.promote_low_f32x4(four)));
  v128.store(sums, f64x2.add(v128.load(sums, 16), f64x2.promote_low_f32x4(upper)), 16);
}

/** Adds Σ a and Σ a·b down each column to the doubles at `sums` and `products`. */
export function sumColumns(rows: i32, cols: i32, a: usize, b: usize, sums: usize, products: usize): void {
  const step = (<usize>cols) << 2;
  for (; rows > 0; rows -= SUMMED_ROWS, a += SUMMED_ROWS * step, b += SUMMED_ROWS * step) {
    for (let j: usize = 0; j < step; j += 16) {
      let sum = f32x4.splat(0);
      let product = sum;
      for (let at = j, end = j + min(rows, SUMMED_ROWS) * step; at < end; at += step) {
        sum = f32x4.add(sum, v128.load(a + at));
        product = multiplyAdd<f32>(v128.load(a + at), v128.load(b + at), product);
      }
      inline.always(addWidened(sums + 2 * j, sum));
      inline.always(addWidened(products + 2 * j, product));
    }
  }
}

/** y = max(floor, α·a + β·b + γ), with α, β and γ one after another at `factors`, each with a number a column. */
export function combineColumns(
  rows: i32,
  cols: i32,
  a: usize,
  b: usize,
  factors: usize,
  floor: f32,
  y: usize,
): void {
  const step = (<usize>cols) << 2;
  const floors = f32x4.splat(floor);
  for (; rows > 0; rows--) {
    for (let here = factors; here < factors + step; here += 16, a += 16, b += 16, y += 16) {
      const rest = multiplyAdd<f32>(v128.load(b), v128.load(here + step), v128.load(here + 2 * step));
      v128.store(y, f32x4.pmax(multiplyAdd<f32>(v128.load(a), v128.load(here), rest), floors));
    }
  }
}

/** Clears a wherever `gate` is not positive. */
export function keepWherePositive(count: i32, a: usize, gate: usize): void {
  for (; count > 0; count -= 4, a += 16, gate += 16)
    v128.store(a, v128.and(v128.load(a), f32x4.gt(v128.load(gate), f32x4.splat(0))));
}

/** y += a·b, entry by entry. */
export function addEntryProducts(count: i32, a: usize, b: usize, y: usize): void {
  for (; count > 0; count -= 4, a += 16, b += 16, y += 16)
    v128.store(y, multiplyAdd<f32>(v128.load(a), v128.load(b), v128.load(y)));
}
