import { machine } from '../simd/machine';
import { multiply, realScratch } from './arithmetic';
import { adjoint, blank, ENTRY_BYTES, type Matrix } from './matrix';
import { droppedShare, pivotedQr, triangularFactorAdjoint, type Truncation } from './qr';

/** Pivots only estimate singular values, so the QR runs this far past the cutoff. */
const QR_MARGIN = 0.2;
/** The basis is orthogonal to within this share of what the QR dropped. More would not show in the error. */
const SLACK = 0.1;

export interface RowSpace {
  /** The leading right singular vectors. */
  readonly basis: Matrix;
  readonly values: number[];
}

/**
 * The truncated SVD without its left vectors: pivoted QR, then one-sided Jacobi on R*. It returns the
 * singular values above both `absolute` and `relative` times the largest, in falling order and at most
 * `maxRank` of them, and a ≈ a·basis·basis*. The basis is in scratch memory, and a is unchanged. Values near
 * the cutoff, and the orthogonality of the basis, are only as good as the truncation needs. A zero matrix
 * gives an empty basis.
 */
export function rowSpace(a: Matrix, { relative, absolute = 0, maxRank = Infinity }: Truncation): RowSpace {
  const qr = pivotedQr(a, { relative: QR_MARGIN * relative, absolute: QR_MARGIN * absolute });
  const vectors = triangularFactorAdjoint(qr);
  const squares = realScratch(qr.rank);
  const { loops } = machine();
  loops.orthogonalizeColumns(
    vectors.rows,
    vectors.cols,
    vectors.pointer,
    vectors.stride,
    SLACK * Math.min(droppedShare(qr), QR_MARGIN * relative),
    squares.byteOffset,
  );

  // Pivoting leaves the columns nearly in order, which suits insertion sort.
  const order: number[] = [];
  for (let j = 0; j < qr.rank; j++) {
    let place = j;
    for (; place > 0 && squares[order[place - 1]] < squares[j]; place--) order[place] = order[place - 1];
    order[place] = j;
  }
  const floor = Math.max(absolute, relative * Math.sqrt(squares[order[0]]));
  const values: number[] = [];
  for (const j of order)
    if (Math.sqrt(squares[j]) > floor && values.length < maxRank) values.push(Math.sqrt(squares[j]));

  const basis = blank(a.cols, values.length);
  for (let k = 0; k < values.length; k++) {
    const column = basis.pointer + k * a.cols * ENTRY_BYTES;
    loops.copyStrided(a.cols, 1, vectors.pointer + order[k] * a.cols * ENTRY_BYTES, 1, 0, 0, column, 0);
    loops.scale(a.cols, 1 / values[k], column);
  }
  return { basis, values };
}

export function singularValues(a: Matrix): number[] {
  return rowSpace(a.rows < a.cols ? adjoint(a) : a, { relative: 0 }).values;
}

/** a ≈ weighted·basis*, where `basis` is orthonormal and `weighted` carries the singular values: IBF (8). */
export function splitLowRank(a: Matrix, truncation: Truncation): RowSpace & { readonly weighted: Matrix } {
  const { basis, values } = rowSpace(a, truncation);
  return { basis, values, weighted: multiply(a, basis) };
}
