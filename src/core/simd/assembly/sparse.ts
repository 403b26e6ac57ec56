import { at, conjugate, crossOf, madd, real, swap } from './complex';

/** y += A·x, or A*·x, for A in compressed sparse rows. The `width` vectors are interleaved. */
export function applySparse(
  rows: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  adjoint: bool,
  width: i32,
  x: usize,
  y: usize,
): void {
  for (let row = 0; row < rows; row++, indptr += 4) {
    for (let count = load<i32>(indptr, 4) - load<i32>(indptr); count > 0; count--, indices += 4, data += 16) {
      const cross = crossOf(adjoint ? conjugate(v128.load(data)) : v128.load(data));
      let from = at(x, (adjoint ? row : load<i32>(indices)) * width);
      let to = at(y, (adjoint ? load<i32>(indices) : row) * width);
      for (const end = at(to, width); to < end; from += 16, to += 16)
        v128.store(to, madd(swap(v128.load(from)), cross, madd(v128.load(from), real(data), v128.load(to))));
    }
  }
}
