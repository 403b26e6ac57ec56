// The radix-2 FFT as matrices: F = B_N ⋯ B₄ B₂ P.

import type { ComplexArray } from '../../../../../src/core/linalg/matrix';
import { operand, type WorkedStep } from './equation';
import {
  identityOf,
  indices,
  nonzerosOf,
  productOf,
  relativeError,
  submatrix,
  tabulate,
} from './small-matrices';
import { unitAt, waveBlock } from './waves';

export interface FftFactors {
  /** The input that P puts in each place. */
  readonly order: readonly number[];
  /** B₂, B₄ and so on. */
  readonly butterflies: readonly ComplexArray[];
  /** P, B₂P, B₄B₂P and so on. */
  readonly products: readonly ComplexArray[];
}

/** Evens before odds, and the same again in each half. */
export function bitReversal(n: number): number[] {
  if (n === 1) return [0];
  const evens = bitReversal(n / 2).map((k) => 2 * k);
  return [...evens, ...evens.map((k) => k + 1)];
}

/** It joins each two transforms of size / 2 into one. */
function butterflyFactor(n: number, size: number): ComplexArray {
  const half = size / 2;
  return tabulate(n, n, (row, col) => {
    if (col === (row & ~half)) return [1, 0];
    return col === (row | half) ? unitAt(-row / size) : [0, 0];
  });
}

export function fftFactors(n: number): FftFactors {
  const order = bitReversal(n);
  const butterflies = indices(Math.log2(n), 1).map((level) => butterflyFactor(n, 2 ** level));
  const products = [submatrix(identityOf(n), order)];
  for (const factor of butterflies) products.push(productOf(factor, products[products.length - 1]));
  return { order, butterflies, products };
}

export function butterflyName(level: number): string {
  return `B${String(2 ** level).replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)])}`;
}

/** One factor after another is multiplied in. */
export function fillingIn(n: number): WorkedStep[] {
  const { butterflies, products } = fftFactors(n);
  const dft = waveBlock((k, j) => (-k * j) / n, indices(n), indices(n));
  const error = relativeError(products[butterflies.length], dft);
  const counted = (name: string, a: ComplexArray): ReturnType<typeof operand> =>
    operand(name, a, { note: `${nonzerosOf(a)} nonzeros` });
  return butterflies.map((factor, k) => ({
    equation: [
      counted(butterflyName(k + 1), factor),
      '×',
      counted(k === 0 ? 'P' : 'so far', products[k]),
      '=',
      counted(k + 1 === butterflies.length ? 'product: F' : 'product', products[k + 1]),
    ],
    readings: { factors: k + 1, nonzeros: nonzerosOf(products[k + 1]), entries: n * n, error },
  }));
}
