import { realScratch, unitNumbers } from '../linalg/arithmetic';
import { entriesOf, type Matrix } from '../linalg/matrix';
import { coordinatesOf, type PointSet } from '../trees/points';
import type { Kernel, Oscillation } from './kernel';

/** a·exp(2πi Φ) at any points on a line. */
export function evaluate(
  { phase, amplitude }: Oscillation,
  rowPoints: Float64Array,
  colPoints: Float64Array,
): Matrix {
  const values = realScratch(rowPoints.length * colPoints.length);
  phase(rowPoints, colPoints, values);
  const block = unitNumbers(values, rowPoints.length, colPoints.length);
  if (amplitude) {
    amplitude(rowPoints, colPoints, values);
    const entries = entriesOf(block);
    for (let k = 0; k < values.length; k++) {
      entries[2 * k] *= values[k];
      entries[2 * k + 1] *= values[k];
    }
  }
  return block;
}

export function oscillatoryKernel(rows: PointSet, cols: PointSet, oscillation: Oscillation): Kernel {
  return {
    rows,
    cols,
    oscillation,
    entries: (rowIndices, colIndices) =>
      evaluate(oscillation, coordinatesOf(rows, rowIndices), coordinatesOf(cols, colIndices)),
  };
}

export function oscillationOf({ oscillation }: Kernel): Oscillation {
  if (!oscillation) throw new Error('The kernel has no phase function.');
  return oscillation;
}
