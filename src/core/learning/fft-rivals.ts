// The DFT, DCT and DST by our FFT, as rivals of a learned butterfly. They last as long as the enclosing scope.

import { cosTurns, sinTurns } from '../kernels/cone';
import { shareReals } from '../linalg/arithmetic';
import { shuffled } from '../linalg/differentiable';
import { transformCube, twiddlesOf } from '../linalg/fft';
import { blank, type Matrix, matrixAt, setEntry, shareIndices } from '../linalg/matrix';
import { modulated } from '../linalg/tensor';
import { indexRange } from '../trees/points';

/** It takes one vector, and overwrites its result on each call. */
export type Product = (x: Matrix) => Matrix;

/** In place, on one column. */
export function fourierOf(size: number): (column: Matrix, sign: 1 | -1) => void {
  const twiddles = shareReals(twiddlesOf(size));
  return (column, sign) => transformCube(column, size, 1, sign, twiddles.byteOffset);
}

function diagonalOf(
  size: number,
  turnsAt: (k: number) => number,
  length: number,
): (column: Matrix) => Matrix {
  const waves = blank(size, 1);
  for (let k = 0; k < size; k++)
    setEntry(waves, k, 0, [length * cosTurns(turnsAt(k)), length * sinTurns(turnsAt(k))]);
  return (column) => modulated({ waves, width: 1, conjugated: false }, column, 0, column);
}

/** Learned A.1 and A.2: one FFT between a permutation and a diagonal. For a real x, the transform is the real part. */
export function trigonometricProduct(transform: 'dct' | 'dst', size: number): Product {
  const order = shareIndices(indexRange(0, size).map((k) => (2 * k < size ? 2 * k : 2 * (size - k) - 1)));
  const isSine = transform === 'dst';
  const before = isSine ? diagonalOf(size, (k) => Number(2 * k >= size) / 2 - k / size, 1) : undefined;
  const after = diagonalOf(
    size,
    (k) => (isSine ? 0.25 - (k + 1) / (4 * size) : -k / (4 * size)),
    2 / Math.sqrt(size),
  );
  const fourier = fourierOf(size);
  const row = blank(1, size);
  const column = matrixAt(row.pointer, size, 1);
  return (x) => {
    shuffled(order, x, row);
    before?.(column);
    fourier(column, -1);
    return after(column);
  };
}
