import { blank, colRange, copyInto, type Matrix, pickRows } from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import { spaceGrid } from '../trees/points';
import type { Kernel } from './kernel';

/** A dense matrix as a kernel. Its points are its indices. */
export function matrixKernel(matrix: Matrix): Kernel {
  return {
    rows: spaceGrid(matrix.rows),
    cols: spaceGrid(matrix.cols),
    rough: true,
    entries: (rows, cols) => {
      const block = blank(rows.length, cols.length);
      for (let j = 0; j < cols.length; j++)
        scoped(() => copyInto(colRange(block, j, 1), pickRows(colRange(matrix, cols[j], 1), rows)));
      return block;
    },
  };
}
