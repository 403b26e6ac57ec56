import { integersAt, machine, type Pointer } from '../simd/machine';
import { scratch } from '../simd/scratch';
import { adjointTimes, norm } from './arithmetic';
import {
  blank,
  colRange,
  copy,
  copyInto,
  ENTRY_BYTES,
  identity,
  type Matrix,
  offsetOf,
  placeRows,
  rowRange,
  zeros,
} from './matrix';

/** What to drop: whatever is below `relative` times the largest value or below `absolute`, or past `maxRank`. */
export interface Truncation {
  readonly relative: number;
  readonly absolute?: number;
  readonly maxRank?: number;
}

/** a·P ≈ Q·R in packed form. Column k of a·P is column pivots[k] of a. */
export interface PivotedQr {
  readonly rank: number;
  readonly pivots: Int32Array;
  readonly packed: Matrix;
  readonly diagonal: Pointer;
}

/**
 * Householder QR with column pivoting, a·P ≈ Q·R. It overwrites a, and the rest is in scratch memory. It
 * stops at `maxRank`, or once no column has a remainder longer than both `absolute` and `relative` times the
 * longest column of a. Pivots only estimate singular values, so the rank can exceed the SVD's. Columns
 * shorter than 10⁻¹⁴⁰ count as zero, and entries that are not finite raise no error.
 */
export function pivotedQrInPlace(
  a: Matrix,
  { relative, absolute = 0, maxRank = a.cols }: Truncation,
): PivotedQr {
  const pivots = scratch(4 * a.cols);
  const diagonal = scratch(a.cols * ENTRY_BYTES);
  const work = scratch(a.cols * ENTRY_BYTES);
  const rank = machine().loops.pivotedQr(
    a.rows,
    a.cols,
    a.pointer,
    a.stride,
    relative,
    absolute,
    maxRank,
    pivots,
    diagonal,
    work,
  );
  return { rank, pivots: integersAt(pivots, a.cols), packed: a, diagonal };
}

export function pivotedQr(a: Matrix, truncation: Truncation): PivotedQr {
  return pivotedQrInPlace(copy(a), truncation);
}

/** |R(k, k)|, which falls with k and follows the singular values. */
export function pivotSizes({ rank, diagonal }: PivotedQr): number[] {
  const { doubles } = machine();
  const first = diagonal >>> 3;
  return Array.from({ length: rank }, (_, k) =>
    Math.hypot(doubles[first + 2 * k], doubles[first + 2 * k + 1]),
  );
}

/** ‖a·P − Q·R‖, over the first pivot. */
export function droppedShare({ rank, packed, diagonal }: PivotedQr): number {
  const { doubles } = machine();
  const first = Math.hypot(doubles[diagonal >>> 3], doubles[(diagonal >>> 3) + 1]);
  return rank === 0 ? 0 : norm(rowRange(colRange(packed, rank), rank, packed.rows - rank)) / first;
}

/** Q·b, where b has one row for each column of Q. */
export function timesQ({ rank, packed }: PivotedQr, b: Matrix): Matrix {
  const { rows, pointer, stride } = packed;
  const result = copyInto(zeros(rows, b.cols), b);
  machine().loops.applyReflectors(rows, rank, pointer, stride, b.cols, result.pointer, result.stride);
  return result;
}

/** Q: orthonormal columns that span the range of a. */
export function orthonormalFactor(qr: PivotedQr): Matrix {
  return timesQ(qr, identity(qr.rank));
}

/** (R·P*)*: a ≈ Q times the adjoint of this. */
export function triangularFactorAdjoint({ rank, pivots, packed, diagonal }: PivotedQr): Matrix {
  const result = blank(packed.cols, rank);
  const { doubles } = machine();
  for (let j = 0; j < packed.cols; j++) {
    const column = offsetOf(packed, 0, j);
    for (let k = 0, to = offsetOf(result, pivots[j], 0); k < rank; k++, to += 2 * result.stride) {
      const from = (k < j ? column : diagonal >>> 3) + 2 * k;
      doubles[to] = k > j ? 0 : doubles[from];
      doubles[to + 1] = k > j ? 0 : -doubles[from + 1];
    }
  }
  return result;
}

/** Overwrites b with R⁻¹·b, for the leading square of R. */
export function solveWithR({ rank, packed, diagonal }: PivotedQr, b: Matrix): Matrix {
  machine().loops.solveUpper(rank, packed.pointer, packed.stride, diagonal, 1, b.cols, b.pointer, b.stride);
  return b;
}

/** a(:, redundant) ≈ a(:, skeleton)·interpolation */
export interface InterpolativeDecomposition {
  /** The skeleton columns, then the redundant ones. */
  readonly pivots: Int32Array;
  readonly rank: number;
  readonly interpolation: Matrix;
}

/** Down to here the pivots of a*·a, which are the squares of those of a, stand well clear of rounding. */
const LEAST_BY_CHOLESKY = 2e-7;

function interpolateByCholesky(
  a: Matrix,
  { relative, absolute = 0, maxRank = a.cols }: Truncation,
): InterpolativeDecomposition {
  const { loops } = machine();
  const pivots = scratch(4 * a.cols);
  const lower = scratch(ENTRY_BYTES * a.cols * Math.min(a.rows, a.cols));
  const work = scratch(ENTRY_BYTES * a.cols);
  const rank = loops.pivotedCholesky(
    a.rows,
    a.cols,
    a.pointer,
    a.stride,
    relative,
    absolute,
    maxRank,
    pivots,
    lower,
    work,
  );
  const interpolation = { pointer: a.pointer, rows: rank, cols: a.cols - rank, stride: a.stride };
  loops.interpolationOf(rank, a.cols, lower, interpolation.pointer, interpolation.stride);
  return { pivots: integersAt(pivots, a.cols), rank, interpolation };
}

/**
 * The column interpolative decomposition, a(:, redundant) ≈ a(:, skeleton)·interpolation. Unless `maxRank`
 * stops it first, each redundant column is matched to within the truncation, as in `pivotedQrInPlace`. A
 * loose relative cutoff takes the quicker Cholesky factorization of a*·a. Pivoting is greedy, so the weights
 * are usually near 1 or below, with no guarantee. It overwrites a, and `interpolation` is a view into it.
 */
export function interpolateColumns(a: Matrix, truncation: Truncation): InterpolativeDecomposition {
  if (truncation.relative >= LEAST_BY_CHOLESKY) return interpolateByCholesky(a, truncation);
  const qr = pivotedQrInPlace(a, truncation);
  const { pivots, rank } = qr;
  return { pivots, rank, interpolation: solveWithR(qr, rowRange(colRange(a, rank), 0, rank)) };
}

/** a†·b: the x that brings a·x closest to b. Columns of a that add nothing get no weight. */
export function leastSquares(a: Matrix, b: Matrix): Matrix {
  const qr = pivotedQr(a, { relative: 1e-14 });
  const x = solveWithR(qr, adjointTimes(orthonormalFactor(qr), b));
  return placeRows(zeros(a.cols, b.cols), qr.pivots.subarray(0, qr.rank), x);
}

/** Overwrites b with R⁻¹·b, for the upper triangle R of a square matrix. */
export function solveUpper(r: Matrix, b: Matrix): Matrix {
  const { pointer, stride } = r;
  machine().loops.solveUpper(r.rows, pointer, stride, pointer, stride + 1, b.cols, b.pointer, b.stride);
  return b;
}
