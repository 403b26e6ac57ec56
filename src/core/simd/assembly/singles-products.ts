// Products of one float32 block with many interleaved vectors in float32. A v128 holds an entry of two vectors.
import { entriesFor, multiplyAdd, swapParts } from './rounded-products';

function putSum(y: usize, byReal: v128, byImaginary: v128, cross: v128, accumulate: bool): void {
  const sum = multiplyAdd<f32>(swapParts<f32>(byImaginary), cross, byReal);
  v128.store(y, accumulate ? f32x4.add(v128.load(y), sum) : sum);
}

/**
 * Eight sums, which keep the multipliers busy: one entry of each of eight vectors, or else two entries of each of four.
 * The second half of them goes to `y2`, and for four vectors takes its weights from `a2`.
 */
function eightSums(
  isWide: bool,
  depth: i32,
  x: usize,
  pivots: usize,
  step: usize,
  a: usize,
  a2: usize,
  aStep: usize,
  y: usize,
  y2: usize,
  cross: v128,
  accumulate: bool,
): void {
  let re0 = f32x4.splat(0);
  let im0 = re0;
  let re1 = re0;
  let im1 = re0;
  let re2 = re0;
  let im2 = re0;
  let re3 = re0;
  let im3 = re0;
  for (let k = 0; k < depth; k++, a += aStep, a2 += aStep) {
    const entries = entriesFor(k, x, pivots, step);
    let real = v128.load32_splat(a);
    let imaginary = v128.load32_splat(a, 4);
    const x0 = v128.load(entries);
    re0 = multiplyAdd<f32>(x0, real, re0);
    im0 = multiplyAdd<f32>(x0, imaginary, im0);
    const x1 = v128.load(entries, 16);
    re1 = multiplyAdd<f32>(x1, real, re1);
    im1 = multiplyAdd<f32>(x1, imaginary, im1);
    if (!isWide) {
      real = v128.load32_splat(a2);
      imaginary = v128.load32_splat(a2, 4);
    }
    const x2 = isWide ? v128.load(entries, 32) : x0;
    re2 = multiplyAdd<f32>(x2, real, re2);
    im2 = multiplyAdd<f32>(x2, imaginary, im2);
    const x3 = isWide ? v128.load(entries, 48) : x1;
    re3 = multiplyAdd<f32>(x3, real, re3);
    im3 = multiplyAdd<f32>(x3, imaginary, im3);
  }
  inline.always(putSum(y, re0, im0, cross, accumulate));
  inline.always(putSum(y + 16, re1, im1, cross, accumulate));
  if (y2 == y) return;
  inline.always(putSum(y2, re2, im2, cross, accumulate));
  inline.always(putSum(y2 + 16, re3, im3, cross, accumulate));
}

/** `count` entries of the product, each over `depth` entries of x. At most one side has pivots. */
function sumEach(
  count: i32,
  depth: i32,
  step: usize,
  a: usize,
  along: usize,
  across: usize,
  x: usize,
  xPivots: usize,
  y: usize,
  yPivots: usize,
  cross: v128,
  accumulate: bool,
): void {
  const inEights = step & ~63;
  for (let k = 0, line = a; k < count; k++, line += across) {
    const sums = entriesFor(k, y, yPivots, step);
    for (let first: usize = 0; first < inEights; first += 64) {
      const to = sums + first;
      inline.always(
        eightSums(true, depth, x + first, xPivots, step, line, 0, along, to, to + 32, cross, accumulate),
      );
    }
  }
  if (inEights == step) return;
  for (let k = 0, line = a; k < count; k += 2, line += 2 * across) {
    const second = min(k + 1, count - 1);
    const to = entriesFor(k, y, yPivots, step) + inEights;
    const to2 = entriesFor(second, y, yPivots, step) + inEights;
    const line2 = a + across * second;
    inline.always(
      eightSums(false, depth, x + inEights, xPivots, step, line, line2, along, to, to2, cross, accumulate),
    );
  }
}

/** As `vectorProduct`, for a count of vectors that is a multiple of four. */
export function singlesProduct(
  adjoint: bool,
  width: i32,
  rows: i32,
  cols: i32,
  a: usize,
  pivots: usize,
  x: usize,
  y: usize,
  accumulate: bool,
): void {
  const step = (<usize>width) << 3;
  const column = (<usize>rows) << 3;
  if (adjoint)
    inline.always(sumEach(cols, rows, step, a, 8, column, x, 0, y, pivots, f32x4(1, -1, 1, -1), accumulate));
  else if (pivots)
    inline.always(sumEach(rows, cols, step, a, column, 8, x, pivots, y, 0, f32x4(-1, 1, -1, 1), true));
  else inline.always(sumEach(rows, cols, step, a, column, 8, x, 0, y, 0, f32x4(-1, 1, -1, 1), true));
}
