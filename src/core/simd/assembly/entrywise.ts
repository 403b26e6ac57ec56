import { at, axpy, madd, pair, re, im, times } from './complex';

export function sumOfSquares(count: i32, x: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (; count >= 2; count -= 2, x += 32) {
    even = madd(v128.load(x), v128.load(x), even);
    odd = madd(v128.load(x, 16), v128.load(x, 16), odd);
  }
  if (count) even = madd(v128.load(x), v128.load(x), even);
  const sum = f64x2.add(even, odd);
  return re(sum) + im(sum);
}

export function addScaled(count: i32, factorRe: f64, factorIm: f64, x: usize, y: usize): void {
  axpy(count, pair(factorRe, factorIm), x, y);
}

export function scale(count: i32, factor: f64, x: usize): void {
  const factors = f64x2.splat(factor);
  for (; count > 0; count--, x += 16) v128.store(x, f64x2.mul(v128.load(x), factors));
}

export function scaleEach(count: i32, factors: usize, x: usize): void {
  for (; count > 0; count--, factors += 8, x += 16)
    v128.store(x, f64x2.mul(v128.load(x), v128.load64_splat(factors)));
}

/** b(i, j) = a[i·rowStep + j·colStep], conjugated if asked: a copy, a transpose or an adjoint. */
export function copyStrided(
  rows: i32,
  cols: i32,
  a: usize,
  rowStep: i32,
  colStep: i32,
  conjugated: bool,
  b: usize,
  ldb: i32,
): void {
  const signs = pair(1, conjugated ? -1 : 1);
  const step = at(0, rowStep);
  // Strips of rows keep a transpose in cache.
  for (let first = 0; first < rows; first += 256) {
    const count = min(256, rows - first);
    for (let j = 0; j < cols; j++) {
      let from = at(a, first * rowStep + j * colStep);
      let to = at(b, first + j * ldb);
      for (let i = 0; i < count; i++, from += step, to += 16)
        v128.store(to, f64x2.mul(v128.load(from), signs));
    }
  }
}

/** b[i·rowStep + j·colStep] = a(order[i], j). */
export function gatherRows(
  rows: i32,
  cols: i32,
  order: usize,
  a: usize,
  lda: i32,
  b: usize,
  rowStep: i32,
  colStep: i32,
): void {
  for (let i = 0; i < rows; i++) {
    const from = at(a, load<i32>(order + ((<usize>i) << 2)));
    for (let j = 0; j < cols; j++) v128.store(at(b, i * rowStep + j * colStep), v128.load(at(from, j * lda)));
  }
}

/** a(order[i], j) = b[i·rowStep + j·colStep]. */
export function scatterRows(
  rows: i32,
  cols: i32,
  order: usize,
  a: usize,
  lda: i32,
  b: usize,
  rowStep: i32,
  colStep: i32,
): void {
  for (let i = 0; i < rows; i++) {
    const to = at(a, load<i32>(order + ((<usize>i) << 2)));
    for (let j = 0; j < cols; j++) v128.store(at(to, j * lda), v128.load(at(b, i * rowStep + j * colStep)));
  }
}

/** b(i, j) = left[i] · a(i, j) · conj(right[j]), for a real, tightly packed a. */
export function scaleBoth(
  rows: i32,
  cols: i32,
  left: usize,
  a: usize,
  right: usize,
  b: usize,
  ldb: i32,
): void {
  for (let j = 0; j < cols; j++) {
    const w = pair(load<f64>(at(right, j)), -load<f64>(at(right, j), 8));
    const column = at(b, j * ldb);
    for (let i = 0; i < rows; i++, a += 8) {
      v128.store(at(column, i), f64x2.mul(times(w, v128.load(at(left, i))), v128.load64_splat(a)));
    }
  }
}

/** Reads `count` lines of 64 bytes and does next to nothing with them: the speed that no product can beat. */
export function readLines(count: i32, x: usize): bool {
  let first = f64x2.splat(0);
  let second = first;
  for (; count > 0; count--, x += 64) {
    first = v128.or(first, v128.or(v128.load(x), v128.load(x, 16)));
    second = v128.or(second, v128.or(v128.load(x, 32), v128.load(x, 48)));
  }
  return v128.any_true(v128.or(first, second));
}

/** `step` is in bytes. */
export function swapEntries(count: i32, x: usize, y: usize, step: usize): void {
  for (; count > 0; count--, x += step, y += step) {
    const kept = v128.load(x);
    v128.store(x, v128.load(y));
    v128.store(y, kept);
  }
}

export function clearEntries(count: i32, x: usize): void {
  memory.fill(x, 0, (<usize>count) << 4);
}
