import { madd, real } from './complex';

/**
 * out(i, j) = √(Σ a(i, k)·b(k, j) over the first `rooted` terms) + the same sum over the other terms. All are real and
 * column-major. The columns of a are padded to a multiple of 8, and out needs room for 7 numbers more.
 */
export function sumSeparable(
  rows: i32,
  cols: i32,
  terms: i32,
  rooted: i32,
  a: usize,
  b: usize,
  out: usize,
): void {
  const termStep = (<usize>((rows + 7) & ~7)) << 3;
  for (; cols > 0; cols--, b += (<usize>terms) << 3, out += (<usize>rows) << 3) {
    for (let offset: usize = 0; offset < termStep; offset += 64) {
      let sum0 = f64x2.splat(0);
      let sum1 = sum0;
      let sum2 = sum0;
      let sum3 = sum0;
      for (let k = 1, left = a + offset, right = b; k <= terms; k++, left += termStep, right += 8) {
        const factor = real(right);
        sum0 = madd(v128.load(left), factor, sum0);
        sum1 = madd(v128.load(left, 16), factor, sum1);
        sum2 = madd(v128.load(left, 32), factor, sum2);
        sum3 = madd(v128.load(left, 48), factor, sum3);
        if (k != rooted) continue;
        sum0 = f64x2.sqrt(sum0);
        sum1 = f64x2.sqrt(sum1);
        sum2 = f64x2.sqrt(sum2);
        sum3 = f64x2.sqrt(sum3);
      }
      v128.store(out + offset, sum0);
      v128.store(out + offset, sum1, 16);
      v128.store(out + offset, sum2, 32);
      v128.store(out + offset, sum3, 48);
    }
  }
}
