// Learned A.6: polynomials of a three-term recurrence, as log N factors whose blocks multiply by polynomials. They act on
// the moments Σ vⱼ·φ_d(xⱼ) of the input v, for a basis φ. A node of the recursion holds the sums for φ_d·p(s) and
// φ_d·p(s − 1), and a product of transition matrices moves s on by half its length.

import type { Listed } from '../formats/csr';
import { widthFor, windowAt, windowTransform } from '../fourier/window';
import { sumBy } from '../numbers';
import { indexRange } from '../trees/points';
import { fourierModel } from './constructed';
import { factorsOfModel, type NamedFactor } from './listed-factors';
import { nodeAt, type Recurrence } from './recurrence';

/** The paper's powers of x lose all digits by N = 64. Chebyshev polynomials follow Driscoll, Healy and Rockmore. */
export type Basis = 'powers' | 'chebyshev';

/** Coefficients, from degree 0. */
type Polynomial = Float64Array;

const coefficient = (p: Polynomial, degree: number): number =>
  degree >= 0 && degree < p.length ? p[degree] : 0;

/** The coefficient of φ_m in φ_d·p. It is Toeplitz in d and m for powers, and Toeplitz plus Hankel for Chebyshev. */
function productCoefficient(basis: Basis, p: Polynomial, d: number, m: number): number {
  if (basis === 'powers') return coefficient(p, m - d);
  return (coefficient(p, m - d) + coefficient(p, d - m) + (m > 0 ? coefficient(p, d + m) : 0)) / 2;
}

/** p(s + steps) and p(s + steps − 1), each as A·p(s) + B·p(s − 1). */
function transition(basis: Basis, { a, b, c }: Recurrence, s: number, steps: number): Polynomial[][] {
  const constant = (value: number): Polynomial => new Float64Array(steps + 1).fill(value, 0, 1);
  let upper = [1, 0].map(constant);
  let lower = [0, 1].map(constant);
  for (let k = s + 1; k <= s + steps; k++) {
    const next = upper.map((p, side) =>
      p.map((value, m) => a[k] * productCoefficient(basis, p, 1, m) + b[k] * value + c[k] * lower[side][m]),
    );
    lower = upper;
    upper = next;
  }
  return [upper, lower];
}

export interface PolynomialFactor extends NamedFactor {
  /** The coefficients that its blocks repeat. */
  readonly parameters: number;
}

function level(basis: Basis, recurrence: Recurrence, length: number): PolynomialFactor {
  const n = recurrence.a.length;
  const half = length / 2;
  const nodes = Array.from({ length: n / length }, (_, node) =>
    transition(basis, recurrence, node * length, half),
  );
  const forEach: Listed['forEach'] = (visit) =>
    nodes.forEach((moved, node) => {
      const start = 2 * node * length;
      for (let side = 0; side < 2; side++) {
        for (let d = 0; d < half; d++) {
          // The left child keeps its parent's first sums.
          visit(start + side * half + d, start + side * length + d, 1, 0);
          moved[side].forEach((p, from) => {
            for (let m = 0; m <= d + half; m++) {
              const value = productCoefficient(basis, p, d, m);
              if (value !== 0) visit(start + length + side * half + d, start + from * length + m, value, 0);
            }
          });
        }
      }
    });
  const parameters = sumBy(nodes.flat(2), (p) => p.filter((value) => value !== 0).length);
  return { name: `T${length}`, rows: 2 * n, cols: 2 * n, forEach, parameters };
}

/** From left to right: they take the n moments, and n zeros after them, to the sums for each polynomial over √n. */
export function factorsAfterMoments(basis: Basis, recurrence: Recurrence): PolynomialFactor[] {
  const n = recurrence.a.length;
  const forEach: Listed['forEach'] = (visit) =>
    indexRange(0, n).forEach((k) => visit(k, 2 * k, 1 / Math.sqrt(n), 0));
  return [
    { name: 'S', rows: n, cols: 2 * n, forEach, parameters: 0 },
    ...Array.from({ length: Math.log2(n) }, (_, k) => level(basis, recurrence, 2 ** (k + 1))),
  ];
}

const WINDOW_WIDTH = widthFor(1e-16);

/** With x = cos θ, Chebyshev moments are sums of cos dθ: a nonuniform FFT, which spreads both ±θ on a grid of 4n cells. */
function chebyshevMoments(n: number): PolynomialFactor[] {
  const cells = 4 * n;
  const spread: Listed['forEach'] = (visit) => {
    for (let j = 0; j < n; j++) {
      const place = (cells * Math.acos(nodeAt(j, n))) / (2 * Math.PI);
      const weights = new Map<number, number>();
      for (let k = 0; k < WINDOW_WIDTH; k++) {
        const near = Math.ceil(place - WINDOW_WIDTH / 2) + k;
        for (const cell of [near & (cells - 1), -near & (cells - 1)])
          weights.set(cell, (weights.get(cell) ?? 0) + windowAt(WINDOW_WIDTH, near - place) / 2);
      }
      weights.forEach((weight, cell) => visit(cell, j, weight, 0));
    }
  };
  const transform = windowTransform(WINDOW_WIDTH);
  const correct: Listed['forEach'] = (visit) =>
    indexRange(0, n).forEach((d) => visit(d, d, Math.sqrt(cells) / transform(d / cells), 0));
  return [
    { name: 'D', rows: 2 * n, cols: cells, forEach: correct, parameters: n },
    ...factorsOfModel(fourierModel(cells)).map((factor) => ({ ...factor, parameters: 0 })),
    { name: 'W', rows: cells, cols: n, forEach: spread, parameters: WINDOW_WIDTH * n },
  ];
}

/** From left to right. The FFT among them is fixed, and counts no parameters. */
export function polynomialFactors(recurrence: Recurrence): PolynomialFactor[] {
  return [...factorsAfterMoments('chebyshev', recurrence), ...chebyshevMoments(recurrence.a.length)];
}
