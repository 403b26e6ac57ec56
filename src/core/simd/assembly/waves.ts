// exp(2πi t), on which most builds spend most of their time. It takes two short loops, as a processor overlaps more
// rounds of those than of one long one. They test at their ends, so that the engine keeps their constants in registers.
import { at, madd } from './complex';

/** So few that the second loop finds them in the nearest cache. */
const BATCH = 256;

/** For each two turns, stores the sines of their half angles, and then the signs that their half turns give. */
function halfAngleSines(turns: usize, out: usize, end: usize): void {
  do {
    // Whole and half turns come off exactly, before the product with 2π can round them.
    const doubled = f64x2.add(v128.load(turns), v128.load(turns));
    const x = f64x2.mul(f64x2.sub(doubled, f64x2.nearest(doubled)), f64x2.splat(Math.PI / 2));
    // Adding 1.5·2⁵² leaves the parity of the half turns in the lowest bit.
    v128.store(out, i64x2.shl(f64x2.add(doubled, f64x2.splat(6755399441055744.0)), 63), 16);
    const x2 = f64x2.mul(x, x);
    // Taylor series for |x| ≤ π/4, exact to rounding.
    let s = madd(x2, f64x2.splat(-1.0 / 1307674368000), f64x2.splat(1.0 / 6227020800));
    s = madd(x2, s, f64x2.splat(-1.0 / 39916800));
    s = madd(x2, s, f64x2.splat(1.0 / 362880));
    s = madd(x2, s, f64x2.splat(-1.0 / 5040));
    s = madd(x2, s, f64x2.splat(1.0 / 120));
    s = madd(x2, s, f64x2.splat(-1.0 / 6));
    v128.store(out, madd(f64x2.mul(x2, x), s, x));
    turns += 16;
    out += 32;
  } while (out < end);
}

/** Replaces what `halfAngleSines` stored with the two complex numbers. */
function doubleAngles(out: usize, end: usize): void {
  do {
    const s = v128.load(out);
    const sign = v128.load(out, 16);
    const sinSquared = f64x2.mul(s, s);
    const cosSquared = f64x2.sub(f64x2.splat(1), sinSquared);
    const cosine = v128.xor(f64x2.sub(cosSquared, sinSquared), sign);
    const sine = v128.xor(f64x2.mul(f64x2.add(s, s), f64x2.sqrt(cosSquared)), sign);
    v128.store(out, v128.shuffle<f64>(cosine, sine, 0, 2));
    v128.store(out, v128.shuffle<f64>(cosine, sine, 1, 3), 16);
    out += 32;
  } while (out < end);
}

/** out[k] = exp(2πi·turns[k]). Both arrays need room for an even count. */
export function turnsToUnit(count: i32, turns: usize, out: usize): void {
  for (; count > 0; count -= BATCH, turns += 8 * BATCH, out = at(out, BATCH)) {
    const end = at(out, min(count, BATCH));
    halfAngleSines(turns, out, end);
    doubleAngles(out, end);
  }
}
