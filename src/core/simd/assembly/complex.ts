export function at(base: usize, index: i32): usize {
  return base + ((<usize>index) << 4);
}

export function real(pointer: usize): v128 {
  return v128.load64_splat(pointer);
}

export function imaginary(pointer: usize): v128 {
  return v128.load64_splat(pointer, 8);
}

export function swap(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

export function pair(re: f64, im: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(re), 1, im);
}

export function re(z: v128): f64 {
  return f64x2.extract_lane(z, 0);
}

export function im(z: v128): f64 {
  return f64x2.extract_lane(z, 1);
}

/** a·b + c, lane by lane. */
export function madd(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, c);
  return f64x2.add(f64x2.mul(a, b), c);
}

export function conjugate(z: v128): v128 {
  return pair(re(z), -im(z));
}

export function scaled(z: v128, factor: f64): v128 {
  return f64x2.mul(z, f64x2.splat(factor));
}

export function squaredModulus(z: v128): f64 {
  return re(z) * re(z) + im(z) * im(z);
}

/** (−im, im): with it, w·z = z·re(w) + swap(z)·crossOf(w). */
export function crossOf(w: v128): v128 {
  return pair(-im(w), im(w));
}

export function times(w: v128, z: v128): v128 {
  return madd(swap(z), crossOf(w), scaled(z, re(w)));
}

/** Σ conj(a)·b from its lane-wise sums Σ a·b and Σ a·swap(b). */
export function finishDot(straight: v128, crossed: v128): v128 {
  return pair(re(straight) + im(straight), re(crossed) - im(crossed));
}

/** Σ conj(a)·b. */
export function dot(count: i32, a: usize, b: usize): v128 {
  let straight0 = f64x2.splat(0);
  let crossed0 = straight0;
  let straight1 = straight0;
  let crossed1 = straight0;
  for (; count >= 2; count -= 2, a += 32, b += 32) {
    const a0 = v128.load(a);
    const b0 = v128.load(b);
    const a1 = v128.load(a, 16);
    const b1 = v128.load(b, 16);
    straight0 = madd(a0, b0, straight0);
    crossed0 = madd(a0, swap(b0), crossed0);
    straight1 = madd(a1, b1, straight1);
    crossed1 = madd(a1, swap(b1), crossed1);
  }
  if (count) {
    straight0 = madd(v128.load(a), v128.load(b), straight0);
    crossed0 = madd(v128.load(a), swap(v128.load(b)), crossed0);
  }
  return finishDot(f64x2.add(straight0, straight1), f64x2.add(crossed0, crossed1));
}

/** y += w·x. Returns the new ‖y‖², which pivoting needs and which costs little here. */
export function axpy(count: i32, w: v128, x: usize, y: usize): f64 {
  const straight = f64x2.splat(re(w));
  const cross = crossOf(w);
  let squares0 = f64x2.splat(0);
  let squares1 = squares0;
  for (; count >= 2; count -= 2, x += 32, y += 32) {
    const x0 = v128.load(x);
    const x1 = v128.load(x, 16);
    const y0 = madd(swap(x0), cross, madd(x0, straight, v128.load(y)));
    const y1 = madd(swap(x1), cross, madd(x1, straight, v128.load(y, 16)));
    v128.store(y, y0);
    v128.store(y, y1, 16);
    squares0 = madd(y0, y0, squares0);
    squares1 = madd(y1, y1, squares1);
  }
  if (count) {
    const x0 = v128.load(x);
    const y0 = madd(swap(x0), cross, madd(x0, straight, v128.load(y)));
    v128.store(y, y0);
    squares0 = madd(y0, y0, squares0);
  }
  const squares = f64x2.add(squares0, squares1);
  return re(squares) + im(squares);
}

/** (x, y) ← (c·x + s·y, c·y − conj(s)·x), a unitary rotation when c² + |s|² = 1. */
export function rotate(count: i32, x: usize, y: usize, stride: i32, c: f64, s: v128): void {
  const cosine = f64x2.splat(c);
  const straight = f64x2.splat(re(s));
  const negated = f64x2.neg(straight);
  const cross = crossOf(s);
  const step = at(0, stride);
  for (; count > 0; count--, x += step, y += step) {
    const xi = v128.load(x);
    const yi = v128.load(y);
    v128.store(x, madd(swap(yi), cross, madd(yi, straight, f64x2.mul(xi, cosine))));
    v128.store(y, madd(swap(xi), cross, madd(xi, negated, f64x2.mul(yi, cosine))));
  }
}
