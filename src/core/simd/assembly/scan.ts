// Adding up a seismic trace along a hyperbola, four times at once.

/**
 * out(k) += trace(√((k·step)² + lag)) for k < count, by straight lines between samples. All are float32. The trace has two
 * zeros after its `length` samples, and out has room for a whole last four.
 */
export function addAlongHyperbola(
  count: i32,
  step: f32,
  lag: f32,
  length: i32,
  trace: usize,
  out: usize,
): void {
  const lags = f32x4.splat(lag);
  const end = f32x4.splat(<f32>length);
  // Adding this leaves a whole number in the low bits.
  const whole = f32x4.splat(8388608);
  let times = f32x4.mul(f32x4(0, 1, 2, 3), f32x4.splat(step));
  for (; count > 0; count -= 4, out += 16, times = f32x4.add(times, f32x4.splat(4 * step))) {
    const arrivals = f32x4.pmin(f32x4.sqrt(f32x4.add(f32x4.mul(times, times), lags)), end);
    const below = f32x4.floor(arrivals);
    const places = i32x4.shl(i32x4.sub(f32x4.add(below, whole), whole), 2);
    const first = v128.load64_lane(
      trace + i32x4.extract_lane(places, 1),
      v128.load64_zero(trace + i32x4.extract_lane(places, 0)),
      1,
    );
    const second = v128.load64_lane(
      trace + i32x4.extract_lane(places, 3),
      v128.load64_zero(trace + i32x4.extract_lane(places, 2)),
      1,
    );
    const earlier = f32x4.shuffle(first, second, 0, 2, 4, 6);
    const later = f32x4.shuffle(first, second, 1, 3, 5, 7);
    const values = f32x4.add(earlier, f32x4.mul(f32x4.sub(arrivals, below), f32x4.sub(later, earlier)));
    v128.store(out, f32x4.add(v128.load(out), values));
  }
}
