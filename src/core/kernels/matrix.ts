import { blank, entriesOf } from '../linalg/matrix';
import { largestSize } from '../numbers';
import { spaceGrid } from '../trees/points';
import { describeFile, matrixFinderOf, type FileReference } from './files';
import type { Kernel } from './kernel';
import { refuseExtreme } from './magnitude';

/** A dense matrix as a kernel, or its top left corner. Its points are its indices. */
export function matrixKernel(reference: FileReference, atMost = Infinity): Kernel {
  const find = matrixFinderOf(reference);
  const shape = describeFile(reference);
  return {
    rows: spaceGrid(Math.min(atMost, shape.rows)),
    cols: spaceGrid(Math.min(atMost, shape.cols)),
    rough: true,
    check: () => refuseExtreme(largestSize(entriesOf(find()))),
    entries: (rows, cols) => {
      const block = blank(rows.length, cols.length);
      const from = entriesOf(find());
      const to = entriesOf(block);
      for (let j = 0, k = 0; j < cols.length; j++) {
        for (let i = 0; i < rows.length; i++) {
          const at = 2 * (rows[i] + cols[j] * shape.rows);
          to[k++] = from[at];
          to[k++] = from[at + 1];
        }
      }
      return block;
    },
  };
}
