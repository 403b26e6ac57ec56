import { at, axpy, conjugate, dot, im, pair, re, rotate, scaled, squaredModulus, times } from './complex';
import { sumOfSquares } from './entrywise';
import { makeReflector } from './qr';

const MAX_STEPS_PER_EIGENVALUE = 100;

/** Unitary similarity to upper Hessenberg form. `work` needs room for one column. */
export function reduceToHessenberg(size: i32, a: usize, lda: i32, work: usize): void {
  for (let k = 0; k + 2 < size; k++) {
    const count = size - k - 1;
    const v = at(a, k + 1 + k * lda);
    const square = sumOfSquares(count, v);
    if (!(square > 1e-280)) continue;
    const head = makeReflector(count, v, sqrt(square));
    for (let i = 0; i < size; i++) v128.store(at(work, i), f64x2.splat(0));
    for (let j = 0; j < count; j++) {
      const column = at(a, (k + 1 + j) * lda);
      axpy(count, f64x2.neg(dot(count, v, at(column, k + 1))), v, at(column, k + 1));
      axpy(size, v128.load(at(v, j)), column, work);
    }
    for (let j = 0; j < count; j++)
      axpy(size, f64x2.neg(conjugate(v128.load(at(v, j)))), work, at(a, (k + 1 + j) * lda));
    v128.store(v, head);
    for (let i = 1; i < count; i++) v128.store(at(v, i), f64x2.splat(0));
  }
}

function modulusAt(pointer: usize): f64 {
  return sqrt(squaredModulus(v128.load(pointer)));
}

function squareRoot(z: v128): v128 {
  const larger = sqrt(0.5 * (sqrt(squaredModulus(z)) + abs(re(z))));
  if (larger == 0) return z;
  const smaller = im(z) / (2 * larger);
  return re(z) >= 0 ? pair(larger, smaller) : pair(abs(smaller), copysign(larger, im(z)));
}

/** The eigenvalue of the 2×2 block that ends at `corner` which lies nearer to the corner. */
function wilkinsonShift(corner: usize, lda: i32): v128 {
  const last = v128.load(corner);
  const gap = scaled(f64x2.sub(v128.load(at(corner, -lda - 1)), last), 0.5);
  const coupling = times(v128.load(at(corner, -1)), v128.load(at(corner, -lda)));
  const root = squareRoot(f64x2.add(times(gap, gap), coupling));
  const plus = f64x2.add(gap, root);
  const minus = f64x2.sub(gap, root);
  return f64x2.add(last, squaredModulus(plus) < squaredModulus(minus) ? plus : minus);
}

/** One implicitly shifted QR step on rows and columns low…high. */
function chaseBulge(a: usize, lda: i32, low: i32, high: i32, shift: v128): void {
  let x = f64x2.sub(v128.load(at(a, low + low * lda)), shift);
  let y = v128.load(at(a, low + 1 + low * lda));
  for (let k = low; k < high; k++) {
    const modulus = sqrt(squaredModulus(x));
    const length = sqrt(squaredModulus(x) + squaredModulus(y));
    if (length == 0) return;
    const cosine = modulus / length;
    const direction = modulus > 0 ? scaled(x, 1 / modulus) : f64x2(1, 0);
    const sine = scaled(times(direction, conjugate(y)), 1 / length);
    const first = max(low, k - 1);
    rotate(high - first + 1, at(a, k + first * lda), at(a, k + 1 + first * lda), lda, cosine, sine);
    if (k > low) v128.store(at(a, k + 1 + first * lda), f64x2.splat(0));
    rotate(
      min(k + 2, high) - low + 1,
      at(a, low + k * lda),
      at(a, low + (k + 1) * lda),
      1,
      cosine,
      conjugate(sine),
    );
    x = v128.load(at(a, k + 1 + k * lda));
    if (k + 1 < high) y = v128.load(at(a, k + 2 + k * lda));
  }
}

/**
 * Settles the eigenvalue at diagonal position `high` of a Hessenberg matrix whose later positions
 * are settled already. `negligible` is the size of a subdiagonal entry that counts as zero.
 */
export function settleEigenvalue(a: usize, lda: i32, high: i32, negligible: f64): bool {
  const corner = at(a, high + high * lda);
  for (let step = 1; step <= MAX_STEPS_PER_EIGENVALUE; step++) {
    let low = high;
    while (low > 0 && modulusAt(at(a, low + (low - 1) * lda)) > negligible) low--;
    if (low > 0) v128.store(at(a, low + (low - 1) * lda), f64x2.splat(0));
    if (low == high) return true;
    let shift = wilkinsonShift(corner, lda);
    // An occasional odd shift breaks the cycles that unitary matrices fall into.
    if (step % 10 == 0) shift = f64x2.add(shift, scaled(f64x2(0.75, 0.4), modulusAt(at(corner, -lda))));
    chaseBulge(a, lda, low, high, shift);
  }
  return false;
}
