import { at, dot, finishDot, imaginary, madd, pair, real, swap } from './complex';

/** Stores Σ a·re(b) + i·Σ a·im(b); `cross` carries the signs of i and of any conjugation. */
function put(c: usize, byReal: v128, byImaginary: v128, cross: v128, accumulate: i32): void {
  const value = madd(swap(byImaginary), cross, byReal);
  putValue(c, value, accumulate);
}

function putValue(c: usize, value: v128, accumulate: i32): void {
  if (accumulate == 0) v128.store(c, value);
  else if (accumulate > 0) v128.store(c, f64x2.add(v128.load(c), value));
  else v128.store(c, f64x2.sub(v128.load(c), value));
}

/** Up to four rows of one column of a product. Always inlined, so `height` is a constant. */
function panel(
  height: i32,
  depth: i32,
  a: usize,
  aStep: usize,
  b: usize,
  bStep: usize,
  c: usize,
  cross: v128,
  accumulate: i32,
): void {
  let re0 = f64x2.splat(0);
  let im0 = re0;
  let re1 = re0;
  let im1 = re0;
  let re2 = re0;
  let im2 = re0;
  let re3 = re0;
  let im3 = re0;
  for (; depth > 0; depth--, a += aStep, b += bStep) {
    const bRe = real(b);
    const bIm = imaginary(b);
    const a0 = v128.load(a);
    re0 = madd(a0, bRe, re0);
    im0 = madd(a0, bIm, im0);
    if (height > 1) {
      const a1 = v128.load(a, 16);
      re1 = madd(a1, bRe, re1);
      im1 = madd(a1, bIm, im1);
    }
    if (height > 2) {
      const a2 = v128.load(a, 32);
      re2 = madd(a2, bRe, re2);
      im2 = madd(a2, bIm, im2);
    }
    if (height > 3) {
      const a3 = v128.load(a, 48);
      re3 = madd(a3, bRe, re3);
      im3 = madd(a3, bIm, im3);
    }
  }
  inline.always(put(c, re0, im0, cross, accumulate));
  if (height > 1) inline.always(put(c + 16, re1, im1, cross, accumulate));
  if (height > 2) inline.always(put(c + 32, re2, im2, cross, accumulate));
  if (height > 3) inline.always(put(c + 48, re3, im3, cross, accumulate));
}

/**
 * c = a·b, where b(k, j) is at b[k·bRowStep + j·bColStep], conjugated if asked.
 * `accumulate` is 0 to overwrite c, 1 to add to it and −1 to subtract from it.
 */
export function multiplyStrided(
  rows: i32,
  cols: i32,
  depth: i32,
  a: usize,
  lda: i32,
  b: usize,
  bRowStep: i32,
  bColStep: i32,
  conjugated: bool,
  c: usize,
  ldc: i32,
  accumulate: i32,
): void {
  const cross = conjugated ? pair(1, -1) : pair(-1, 1);
  const aStep = at(0, lda);
  const bStep = at(0, bRowStep);
  const bNext = at(0, bColStep);
  const cNext = at(0, ldc);
  for (; rows > 0; rows -= 4, a += 64, c += 64) {
    for (let j = cols, bj = b, cj = c; j > 0; j--, bj += bNext, cj += cNext) {
      if (rows >= 4) inline.always(panel(4, depth, a, aStep, bj, bStep, cj, cross, accumulate));
      else if (rows == 3) inline.always(panel(3, depth, a, aStep, bj, bStep, cj, cross, accumulate));
      else if (rows == 2) inline.always(panel(2, depth, a, aStep, bj, bStep, cj, cross, accumulate));
      else inline.always(panel(1, depth, a, aStep, bj, bStep, cj, cross, accumulate));
    }
  }
}

/** Four columns of a against one of b. */
function fourDots(depth: i32, a: usize, aStep: usize, b: usize, c: usize, accumulate: i32): void {
  let straight0 = f64x2.splat(0);
  let crossed0 = straight0;
  let straight1 = straight0;
  let crossed1 = straight0;
  let straight2 = straight0;
  let crossed2 = straight0;
  let straight3 = straight0;
  let crossed3 = straight0;
  const aStep2 = aStep + aStep;
  const aStep3 = aStep2 + aStep;
  for (; depth > 0; depth--, a += 16, b += 16) {
    const bk = v128.load(b);
    const swapped = swap(bk);
    const a0 = v128.load(a);
    straight0 = madd(a0, bk, straight0);
    crossed0 = madd(a0, swapped, crossed0);
    const a1 = v128.load(a + aStep);
    straight1 = madd(a1, bk, straight1);
    crossed1 = madd(a1, swapped, crossed1);
    const a2 = v128.load(a + aStep2);
    straight2 = madd(a2, bk, straight2);
    crossed2 = madd(a2, swapped, crossed2);
    const a3 = v128.load(a + aStep3);
    straight3 = madd(a3, bk, straight3);
    crossed3 = madd(a3, swapped, crossed3);
  }
  inline.always(putValue(c, finishDot(straight0, crossed0), accumulate));
  inline.always(putValue(c + 16, finishDot(straight1, crossed1), accumulate));
  inline.always(putValue(c + 32, finishDot(straight2, crossed2), accumulate));
  inline.always(putValue(c + 48, finishDot(straight3, crossed3), accumulate));
}

/** c = a*·b, with `accumulate` as in multiplyStrided. */
export function multiplyAdjoint(
  rows: i32,
  cols: i32,
  depth: i32,
  a: usize,
  lda: i32,
  b: usize,
  ldb: i32,
  c: usize,
  ldc: i32,
  accumulate: i32,
): void {
  let i = 0;
  for (; i + 4 <= rows; i += 4) {
    for (let j = 0; j < cols; j++) {
      inline.always(
        fourDots(depth, at(a, i * lda), at(0, lda), at(b, j * ldb), at(c, i + j * ldc), accumulate),
      );
    }
  }
  for (; i < rows; i++) {
    for (let j = 0; j < cols; j++) {
      putValue(at(c, i + j * ldc), inline.always(dot(depth, at(a, i * lda), at(b, j * ldb))), accumulate);
    }
  }
}
