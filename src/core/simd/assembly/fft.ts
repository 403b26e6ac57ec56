import { at, imaginary, madd, pair, real, swap } from './complex';

/** One radix-4 pass of Stockham's algorithm. `turn` is (1, −1) for the minus sign, and (−1, 1) for the plus sign. */
function quarter(size: i32, stride: i32, step: i32, twiddles: usize, turn: v128, x: usize, y: usize): void {
  const count = size >> 2;
  const part = (<usize>(count * stride)) << 4;
  const line = (<usize>stride) << 4;
  const crossSigns = f64x2.neg(turn);
  for (let p = 0; p < count; p++) {
    const first = at(twiddles, p * step);
    const second = at(twiddles, 2 * p * step);
    const third = at(twiddles, 3 * p * step);
    const straight1 = real(first);
    const straight2 = real(second);
    const straight3 = real(third);
    const cross1 = f64x2.mul(imaginary(first), crossSigns);
    const cross2 = f64x2.mul(imaginary(second), crossSigns);
    const cross3 = f64x2.mul(imaginary(third), crossSigns);
    for (const end = x + line; x < end; x += 16, y += 16) {
      const a = v128.load(x);
      const b = v128.load(x + part);
      const c = v128.load(x + 2 * part);
      const d = v128.load(x + 3 * part);
      const evenSum = f64x2.add(a, c);
      const evenGap = f64x2.sub(a, c);
      const oddSum = f64x2.add(b, d);
      const oddGap = f64x2.mul(swap(f64x2.sub(b, d)), turn);
      const one = f64x2.add(evenGap, oddGap);
      const two = f64x2.sub(evenSum, oddSum);
      const three = f64x2.sub(evenGap, oddGap);
      v128.store(y, f64x2.add(evenSum, oddSum));
      v128.store(y + line, madd(swap(one), cross1, f64x2.mul(one, straight1)));
      v128.store(y + 2 * line, madd(swap(two), cross2, f64x2.mul(two, straight2)));
      v128.store(y + 3 * line, madd(swap(three), cross3, f64x2.mul(three, straight3)));
    }
    y += 3 * line;
  }
}

/**
 * `blocks` arrays of `size` × `batch` entries, each transformed along its slow index with exp(sign·2πi jk/size).
 * `size` is a power of two, `twiddles` holds exp(−2πi k/size), and `work` has room for one array.
 */
export function fft(
  size: i32,
  batch: i32,
  blocks: i32,
  sign: f64,
  twiddles: usize,
  x: usize,
  work: usize,
): void {
  const turn = pair(-sign, sign);
  for (; blocks > 0; blocks--, x = at(x, size * batch)) {
    let from = x;
    let length = size;
    let stride = batch;
    for (; length >= 4; length >>= 2, stride <<= 2) {
      // The last pass may work in place, so it always ends in x.
      const to = length == 4 || from != x ? x : work;
      quarter(length, stride, size / length, twiddles, turn, from, to);
      from = to;
    }
    if (length < 2) continue;
    for (let k = 0; k < stride; k++) {
      const a = v128.load(at(from, k));
      const b = v128.load(at(from, k + stride));
      v128.store(at(x, k), f64x2.add(a, b));
      v128.store(at(x, k + stride), f64x2.sub(a, b));
    }
  }
}
