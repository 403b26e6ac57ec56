// The matrices of the worked examples, entry by entry.

import { lagrangeMatrix } from '../../../../../src/core/butterfly/chebyshev';
import type { Complex, ComplexArray } from '../../../../../src/core/linalg/matrix';
import { RandomStream } from '../../../../../src/core/linalg/stream';
import type { Interval } from '../../../../../src/core/trees/tree';
import { indices, productOf, reciprocals, star, tabulate } from './small-matrices';

/** Φ(x, ξ), in turns. */
export type Phase<Point = number> = (x: Point, xi: Point) => number;

export const TURN = 2 * Math.PI;

export const fourierTurns: Phase = (x, xi) => x * xi;

/** That of the kernel `fio`. */
export const fioTurns: Phase = (x, xi) => x * xi + ((2 + Math.sin(TURN * x)) / 8) * Math.abs(xi);

export function unitAt(turns: number): Complex {
  return [Math.cos(TURN * turns), Math.sin(TURN * turns)];
}

export function waveBlock<Point>(
  phase: Phase<Point>,
  xs: readonly Point[],
  xis: readonly Point[],
): ComplexArray {
  return tabulate(xs.length, xis.length, (i, j) => unitAt(phase(xs[i], xis[j])));
}

/** R of IBF (9): what is left of a phase without its values along the row x₀ and the column ξ₀. */
export function residualPhase<Point>(phase: Phase<Point>, x0: Point, xi0: Point): Phase<Point> {
  return (x, xi) => phase(x, xi) - phase(x0, xi) - phase(x, xi0) + phase(x0, xi0);
}

/** The block with the oscillation of its middle row and column divided out. */
export function smoothBlock(phase: Phase, xs: readonly number[], xis: readonly number[]): ComplexArray {
  return waveBlock(residualPhase(phase, xs[xs.length >> 1], xis[xis.length >> 1]), xs, xis);
}

/** The positions of some neighbouring rows of a matrix of size n. */
export function positions(n: number, count = n, first = 0): number[] {
  return indices(count, first / n, 1 / n);
}

export function wholeMatrix(phase: Phase, n: number): ComplexArray {
  return waveBlock(phase, positions(n), indices(n, -n / 2));
}

/** K*K/N for `fio`. */
export function normalMatrix(n: number): ComplexArray {
  const kernel = wholeMatrix(fioTurns, n);
  return productOf(star(kernel), kernel, reciprocals(Array<number>(n).fill(n)));
}

/** One row for each point, and one column for the Lagrange polynomial of each Chebyshev node. */
export function polynomialsAt(box: Interval, order: number, points: readonly number[]): ComplexArray {
  const values = lagrangeMatrix(
    box,
    order,
    Float64Array.from(points),
    new Float64Array(points.length * order),
  );
  return tabulate(points.length, order, (i, t) => [values[i + t * points.length], 0]);
}

export function randomMatrix(rows: number, cols: number, purpose: string): ComplexArray {
  const stream = new RandomStream(0, purpose);
  return tabulate(rows, cols, () => [stream.normal(), stream.normal()]);
}
