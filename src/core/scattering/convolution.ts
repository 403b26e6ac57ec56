// The convolution of a small grid of sources with a fixed kernel, on a larger grid, by FFTs.
import { scale } from '../linalg/arithmetic';
import { planFft, transformCube, twiddlesOf } from '../linalg/fft';
import { interleave } from '../linalg/interleave';
import { colRange, copyInto, type Matrix, matrixAt, matrixIn, rowRange, zeros } from '../linalg/matrix';
import { diagonalOperator } from '../linalg/tensor';
import { powerAbove } from '../numbers';
import type { Arena } from '../simd/arena';
import type { Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { scoped } from '../simd/scratch';

export type GridSize = readonly [rows: number, cols: number];

/** The kernel at the offsets `across`, in one column. */
export type KernelLine = (across: Int32Array, along: number) => Matrix;

const convolveRows = defineLoop(
  'convolution.rows',
  (
    { from, to, spectrum, twiddles }: { from: Matrix; to: Matrix; spectrum: Matrix; twiddles: Pointer },
    row,
  ) => {
    const line = zeros(spectrum.rows, 1);

    interleave(rowRange(from, row, 1), undefined, rowRange(line, 0, from.cols));
    transformCube(line, line.rows, 1, -1, twiddles);
    const product = diagonalOperator(() => colRange(spectrum, row, 1)).apply(line);
    transformCube(product, line.rows, 1, 1, twiddles);
    copyInto(rowRange(to, row, 1), matrixAt(product.pointer, 1, to.cols));
  },
);

/** It gives out(i, j) = Σ kernel(i − a, j − b)·sources(a, b), in scratch memory. */
export function planConvolution(
  arena: Arena,
  sourceSize: GridSize,
  size: GridSize,
  kernel: KernelLine,
): (sources: Matrix) => Matrix {
  const [rows, cols] = size.map((side, axis) => powerAbove(side + sourceSize[axis]));
  const across = new Int32Array(rows).map((_, k) => (k < size[0] ? k : k - rows));
  const transform = planFft(rows);
  const spectrum = matrixIn(arena, cols, rows);
  for (let col = 0; col < cols; col++)
    scoped(() => {
      const line = transform(kernel(across, col < size[1] ? col : col - cols), -1);
      copyInto(rowRange(spectrum, col, 1), matrixAt(line.pointer, 1, rows));
    });
  scale(planFft(cols)(spectrum, -1), 1 / (rows * cols));
  const twiddles = arena.storeDoubles(twiddlesOf(cols));
  return (sources) => {
    const from = zeros(rows, sources.cols);
    copyInto(rowRange(from, 0, sources.rows), sources);
    const to = zeros(rows, size[1]);
    convolveRows({ from: transform(from, -1), to, spectrum, twiddles }, rows, 30 * cols);
    return rowRange(transform(to, 1), 0, size[0]);
  };
}
