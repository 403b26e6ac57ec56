// Learned A.6: the Legendre transform as log N factors of Toeplitz blocks, after the moments Σ xⱼ·tⱼᵈ. A node of the
// recursion holds the sums for xᵈ·p(s + 1) and xᵈ·p(s), and a product of transition matrices moves s on by half its length.

import type { Listed } from '../formats/csr';
import { indexRange } from '../trees/points';
import type { NamedFactor } from './apply-model';

/** Its coefficients in powers of x reach 2ᴺ, so past this size rounding leaves no correct digit. */
export const MAX_POLYNOMIAL_SIZE = 32;

type Polynomial = number[];

/** p(from + steps) as A·p(from + 1) + B·p(from), by the three-term recurrence. */
function transition(from: number, steps: number): Polynomial[] {
  let lower: Polynomial[] = [[], [1]];
  let upper: Polynomial[] = [[1], []];
  for (let k = from + 2; k <= from + steps + 1; k++) {
    const next = upper.map((part, side) =>
      Array.from(
        { length: k - from },
        (_, d) => ((2 * k - 1) * (part[d - 1] ?? 0) - (k - 1) * (lower[side][d] ?? 0)) / k,
      ),
    );
    lower = upper;
    upper = next;
  }
  return lower;
}

function level(n: number, length: number): NamedFactor {
  const half = length / 2;
  const forEach: Listed['forEach'] = (visit) => {
    for (let from = 0; from < n; from += length) {
      // The two sums of the left child, and then those of the right.
      [1, 0, half + 1, half].forEach((steps, place) =>
        transition(from, steps).forEach((coefficients, side) =>
          coefficients.forEach((value, degree) => {
            for (let d = 0; d < half && value !== 0; d++)
              visit(2 * from + place * half + d, 2 * from + side * length + d + degree, value, 0);
          }),
        ),
      );
    }
  };
  return { name: `T${length}`, rows: 2 * n, cols: 2 * n, forEach };
}

/** From left to right. The last, which takes the moments, is dense here. */
export function legendreFactors(n: number): NamedFactor[] {
  const all = indexRange(0, n);
  return [
    {
      name: 'S',
      rows: n,
      cols: 2 * n,
      forEach: (visit) => all.forEach((k) => visit(k, 2 * k + 1, 1 / Math.sqrt(n), 0)),
    },
    ...Array.from({ length: Math.log2(n) }, (_, k) => level(n, 2 ** (k + 1))),
    {
      name: 'V',
      rows: 2 * n,
      cols: n,
      forEach: (visit) =>
        indexRange(0, 2 * n).forEach((row) =>
          all.forEach((j) => visit(row, j, ((2 * j) / n - 1) ** (row < n ? row + 1 : row - n), 0)),
        ),
    },
  ];
}
