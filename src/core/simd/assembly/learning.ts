// The loops of training. `width` vectors are interleaved, and gradients are those of a real loss, as ∂/∂re + i·∂/∂im.
import { at, crossOf, finishDot, im, madd, re, real, swap } from './complex';

/** a·u + b·v, for the numbers at a and b, given as their real parts and crosses. */
function combine(aRe: v128, aCross: v128, u: v128, bRe: v128, bCross: v128, v: v128): v128 {
  return f64x2.add(madd(swap(u), aCross, f64x2.mul(u, aRe)), madd(swap(v), bCross, f64x2.mul(v, bRe)));
}

/** With one vector the twiddles are read whole, and it is the two inputs that are split into parts. */
function twiddleOne(size: i32, half: i32, tied: bool, twiddles: usize, x: usize, y: usize): void {
  const gap = at(0, half);
  const signs = f64x2(-1, 1);
  for (let block = twiddles, end = at(x, size); x < end; x += gap, y += gap) {
    if (tied) block = twiddles;
    for (const last = x + gap; x < last; x += 16, y += 16, block += 64) {
      const uRe = real(x);
      const uIm = real(x + 8);
      const vRe = real(x + gap);
      const vIm = real(x + gap + 8);
      const a = v128.load(block);
      const b = v128.load(block, 16);
      const c = v128.load(block, 32);
      const d = v128.load(block, 48);
      v128.store(y, madd(swap(madd(a, uIm, f64x2.mul(b, vIm))), signs, madd(a, uRe, f64x2.mul(b, vRe))));
      v128.store(
        y + gap,
        madd(swap(madd(c, uIm, f64x2.mul(d, vIm))), signs, madd(c, uRe, f64x2.mul(d, vRe))),
      );
    }
  }
}

/**
 * One butterfly factor: entries `half` apart meet in a 2×2 block [a b; c d]. Tied twiddles repeat for every group of
 * 2·half entries. x and y may be the same.
 */
export function twiddle(
  size: i32,
  half: i32,
  tied: bool,
  width: i32,
  twiddles: usize,
  x: usize,
  y: usize,
): void {
  if (width == 1) return twiddleOne(size, half, tied, twiddles, x, y);
  const gap = at(0, half * width);
  for (let first = 0, block = twiddles; first < size; first += 2 * half, x += gap, y += gap) {
    if (tied) block = twiddles;
    for (let k = 0; k < half; k++, block += 64) {
      const aRe = real(block);
      const bRe = real(block + 16);
      const cRe = real(block + 32);
      const dRe = real(block + 48);
      const aCross = f64x2.mul(real(block + 8), f64x2(-1, 1));
      const bCross = f64x2.mul(real(block + 24), f64x2(-1, 1));
      const cCross = f64x2.mul(real(block + 40), f64x2(-1, 1));
      const dCross = f64x2.mul(real(block + 56), f64x2(-1, 1));
      for (const end = at(x, width); x < end; x += 16, y += 16) {
        const u = v128.load(x);
        const v = v128.load(x + gap);
        v128.store(y, inline.always(combine(aRe, aCross, u, bRe, bCross, v)));
        v128.store(y + gap, inline.always(combine(cRe, cCross, u, dRe, dCross, v)));
      }
    }
  }
}

/** Adds Σ conj(x)·g over `width` entries to the number at `sum`. */
function addOverlap(width: i32, x: usize, g: usize, sum: usize): void {
  let straight = f64x2.splat(0);
  let crossed = straight;
  for (; width > 0; width--, x += 16, g += 16) {
    straight = madd(v128.load(x), v128.load(g), straight);
    crossed = madd(v128.load(x), swap(v128.load(g)), crossed);
  }
  v128.store(sum, f64x2.add(v128.load(sum), finishDot(straight, crossed)));
}

/** Takes g back through `twiddle`, in place, and adds to the twiddles' gradient unless that is null. x was the input. */
export function twiddleBackward(
  size: i32,
  half: i32,
  tied: bool,
  width: i32,
  twiddles: usize,
  x: usize,
  g: usize,
  gradient: usize,
): void {
  const gap = at(0, half * width);
  for (let first = 0, offset: usize = 0; first < size; first += 2 * half, x += gap, g += gap) {
    if (tied) offset = 0;
    for (let k = 0; k < half; k++, offset += 64, x = at(x, width)) {
      if (gradient) {
        inline.always(addOverlap(width, x, g, gradient + offset));
        inline.always(addOverlap(width, x + gap, g, gradient + offset + 16));
        inline.always(addOverlap(width, x, g + gap, gradient + offset + 32));
        inline.always(addOverlap(width, x + gap, g + gap, gradient + offset + 48));
      }
      const block = twiddles + offset;
      const aCross = f64x2.neg(crossOf(v128.load(block)));
      const bCross = f64x2.neg(crossOf(v128.load(block, 16)));
      const cCross = f64x2.neg(crossOf(v128.load(block, 32)));
      const dCross = f64x2.neg(crossOf(v128.load(block, 48)));
      for (const end = at(g, width); g < end; g += 16) {
        const u = v128.load(g);
        const v = v128.load(g + gap);
        v128.store(g, inline.always(combine(real(block), aCross, u, real(block + 32), cCross, v)));
        v128.store(g + gap, inline.always(combine(real(block + 16), bCross, u, real(block + 48), dCross, v)));
      }
    }
  }
}

/** y(i) = (1 − p)·x(i) + p·x(order[i]) */
export function blend(size: i32, width: i32, order: usize, p: f64, x: usize, y: usize): void {
  const share = f64x2.splat(p);
  for (let i = 0, here = x; i < size; i++, order += 4) {
    for (
      let other = at(x, load<i32>(order) * width), end = at(here, width);
      here < end;
      here += 16, other += 16, y += 16
    )
      v128.store(y, madd(f64x2.sub(v128.load(other), v128.load(here)), share, v128.load(here)));
  }
}

/** Takes g back through `blend` into h, given the inverse of its order, and returns the gradient of p. */
export function blendBackward(
  size: i32,
  width: i32,
  inverse: usize,
  p: f64,
  x: usize,
  g: usize,
  h: usize,
): f64 {
  const share = f64x2.splat(p);
  let sum = f64x2.splat(0);
  for (let i = 0, here = g; i < size; i++, inverse += 4) {
    let row = f64x2.splat(0);
    for (
      let other = at(g, load<i32>(inverse) * width), end = at(here, width);
      here < end;
      here += 16, other += 16, x += 16, h += 16
    ) {
      const change = f64x2.sub(v128.load(other), v128.load(here));
      v128.store(h, madd(change, share, v128.load(here)));
      row = madd(change, v128.load(x), row);
    }
    sum = f64x2.add(sum, row);
  }
  return re(sum) + im(sum);
}

/** y(i) = d(i)·x(i), with d conjugated if asked. Unless `gradient` is null, Σ conj(input(i))·x(i) is added to it. */
export function scaleEntries(
  size: i32,
  width: i32,
  d: usize,
  conjugated: bool,
  x: usize,
  y: usize,
  input: usize,
  gradient: usize,
): void {
  for (let i = 0; i < size; i++, d += 16) {
    if (gradient) inline.always(addOverlap(width, at(input, i * width), x, at(gradient, i)));
    const cross = conjugated ? f64x2.neg(crossOf(v128.load(d))) : crossOf(v128.load(d));
    for (const end = at(x, width); x < end; x += 16, y += 16)
      v128.store(y, madd(swap(v128.load(x)), cross, f64x2.mul(v128.load(x), real(d))));
  }
}

/**
 * One step of Adam, which also clears the gradient. The gradient and the two running means follow the values, `stride`
 * entries apart. `imaginary` is 0 to keep the values real. `rate` and `floor` include the corrections for bias.
 */
export function adamStep(
  count: i32,
  values: usize,
  stride: i32,
  imaginary: f64,
  rate: f64,
  momentum: f64,
  memory: f64,
  floor: f64,
): void {
  const step = at(0, stride);
  const parts = f64x2.replace_lane(f64x2.splat(1), 1, imaginary);
  for (; count > 0; count--, values += 16) {
    const gradient = f64x2.mul(v128.load(values + step), parts);
    const mean = madd(f64x2.sub(v128.load(values + 2 * step), gradient), f64x2.splat(momentum), gradient);
    const square = f64x2.mul(gradient, gradient);
    const spread = madd(f64x2.sub(v128.load(values + 3 * step), square), f64x2.splat(memory), square);
    v128.store(
      values,
      madd(
        f64x2.div(mean, f64x2.add(f64x2.sqrt(spread), f64x2.splat(floor))),
        f64x2.splat(-rate),
        v128.load(values),
      ),
    );
    v128.store(values + step, f64x2.splat(0));
    v128.store(values + 2 * step, mean);
    v128.store(values + 3 * step, spread);
  }
}
