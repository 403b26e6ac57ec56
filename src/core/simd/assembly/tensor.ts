// The two operations of the matrix-free butterfly algorithm: interpolating along an axis, and modulating.
import { at, madd, pair, real, swap } from './complex';

/** Up to four outputs of each of two fibres. Always inlined, so `height` is a constant. */
function contract(
  height: i32,
  inputs: i32,
  weights: usize,
  weightStep: usize,
  x: usize,
  xNext: usize,
  y: usize,
  yNext: usize,
  step: usize,
  accumulate: bool,
): void {
  const zero = f64x2.splat(0);
  let a0 = accumulate ? v128.load(y) : zero;
  let b0 = accumulate ? v128.load(y + yNext) : zero;
  let a1 = accumulate && height > 1 ? v128.load(y + step) : zero;
  let b1 = accumulate && height > 1 ? v128.load(y + yNext + step) : zero;
  let a2 = accumulate && height > 2 ? v128.load(y + 2 * step) : zero;
  let b2 = accumulate && height > 2 ? v128.load(y + yNext + 2 * step) : zero;
  let a3 = accumulate && height > 3 ? v128.load(y + 3 * step) : zero;
  let b3 = accumulate && height > 3 ? v128.load(y + yNext + 3 * step) : zero;
  for (; inputs > 0; inputs--, weights += weightStep, x += step) {
    const first = v128.load(x);
    const second = v128.load(x + xNext);
    a0 = madd(first, real(weights), a0);
    b0 = madd(second, real(weights), b0);
    if (height > 1) {
      a1 = madd(first, real(weights + 8), a1);
      b1 = madd(second, real(weights + 8), b1);
    }
    if (height > 2) {
      a2 = madd(first, real(weights + 16), a2);
      b2 = madd(second, real(weights + 16), b2);
    }
    if (height > 3) {
      a3 = madd(first, real(weights + 24), a3);
      b3 = madd(second, real(weights + 24), b3);
    }
  }
  inline.always(putBoth(y, yNext, a0, b0));
  if (height > 1) inline.always(putBoth(y + step, yNext, a1, b1));
  if (height > 2) inline.always(putBoth(y + 2 * step, yNext, a2, b2));
  if (height > 3) inline.always(putBoth(y + 3 * step, yNext, a3, b3));
}

function putBoth(y: usize, next: usize, first: v128, second: v128): void {
  v128.store(y, first);
  v128.store(y + next, second);
}

/** y(i, s, o) = Σₜ weights(s, t)·x(i, t, o), for real, column-major weights. The first index runs fastest. */
export function contractAxis(
  inner: i32,
  outputs: i32,
  inputs: i32,
  outer: i32,
  weights: usize,
  x: usize,
  y: usize,
  accumulate: bool,
): void {
  const step = at(0, inner);
  const weightStep = (<usize>outputs) << 3;
  // Fibres go in twos: neighbours along the inner index if there is one, and along the outer if not.
  const innerPitch = inner > 1 ? 2 : 1;
  for (let o = 0; o < outer; o += 3 - innerPitch) {
    for (let i = 0; i < inner; i += innerPitch) {
      const isPaired = inner > 1 ? i + 1 < inner : o + 1 < outer;
      const xNext = isPaired ? at(0, inner > 1 ? 1 : inputs) : 0;
      const yNext = isPaired ? at(0, inner > 1 ? 1 : outputs) : 0;
      const from = at(x, i + o * inner * inputs);
      let to = at(y, i + o * inner * outputs);
      for (let left = outputs, row = weights; left > 0; left -= 4, row += 32, to += 4 * step) {
        if (left >= 4)
          inline.always(contract(4, inputs, row, weightStep, from, xNext, to, yNext, step, accumulate));
        else if (left == 3)
          inline.always(contract(3, inputs, row, weightStep, from, xNext, to, yNext, step, accumulate));
        else if (left == 2)
          inline.always(contract(2, inputs, row, weightStep, from, xNext, to, yNext, step, accumulate));
        else inline.always(contract(1, inputs, row, weightStep, from, xNext, to, yNext, step, accumulate));
      }
    }
  }
}

function slabOf(map: usize, group: i32): i32 {
  return map ? load<i32>(map + ((<usize>group) << 2)) : group;
}

/**
 * Multiplies each of `groups` slabs of x, rows × width, entry by entry with one column of `waves`, conjugated if
 * asked. Group g reads slab sources[g] and writes slab targets[g]; a null map stands for g itself.
 */
export function modulateSlabs(
  rows: i32,
  width: i32,
  groups: i32,
  waves: usize,
  waveStride: i32,
  conjugated: bool,
  x: usize,
  sources: usize,
  y: usize,
  targets: usize,
  accumulate: bool,
): void {
  const signs = conjugated ? pair(1, -1) : pair(-1, 1);
  for (let group = 0; group < groups; group++, waves = at(waves, waveStride)) {
    let from = at(x, slabOf(sources, group) * rows * width);
    let to = at(y, slabOf(targets, group) * rows * width);
    for (let vector = 0; vector < width; vector++) {
      for (let wave = waves, end = at(waves, rows); wave < end; wave += 16, from += 16, to += 16) {
        const z = v128.load(from);
        const product = madd(swap(z), f64x2.mul(real(wave + 8), signs), f64x2.mul(z, real(wave)));
        v128.store(to, accumulate ? f64x2.add(v128.load(to), product) : product);
      }
    }
  }
}
