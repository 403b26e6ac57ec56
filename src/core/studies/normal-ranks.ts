// The ranks of blocks of K*K and KK*, from K's own entries: Inverse Table 1 and Figure 2.
import { kernelFor } from '../kernels/catalogue';
import { kernelSpecOf, type Problem } from '../kernels/problem';
import { adjointTimes, norm } from '../linalg/arithmetic';
import { adjoint, colRange, type Matrix } from '../linalg/matrix';
import { pivotedQrInPlace } from '../linalg/qr';
import { checkpoint } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { indexRange, type PointSet } from '../trees/points';

export interface RanksProblem extends Problem {
  /** Weak admissibility compresses boxes that touch, and strong only those that are a box apart. */
  readonly admissibility: 'weak' | 'strong';
  readonly tol: number;
}

export interface NormalRanks {
  /** Of K*K. */
  readonly ofColumns: number;
  /** Of KK*. */
  readonly ofRows: number;
}

/** The largest boxes that each rule compresses: how many there are on an axis, and which two are taken on the first. */
const BOXES = { weak: { side: 2, pair: [0, 1] }, strong: { side: 4, pair: [1, 3] } };

function pointsInBox(
  { coordinates, count, dimension, low, width }: PointSet,
  side: number,
  box: number[],
): Int32Array {
  const boxOf = (coordinate: number): number => Math.floor(((coordinate - low) / width) * side + 1e-9);
  return indexRange(0, count).filter((point) =>
    indexRange(0, dimension).every((axis) => boxOf(coordinates[dimension * point + axis]) === box[axis]),
  );
}

/** Ranks are by pivoted QR, to `tol` times the largest diagonal entry in the first box. */
export function measureNormalRanks({ admissibility, tol, ...problem }: RanksProblem): NormalRanks {
  const kernel = kernelFor(kernelSpecOf(problem));
  const { side, pair } = BOXES[admissibility];
  const rankBetween = (points: PointSet, linesAt: (indices: Int32Array) => Matrix): number =>
    scoped(() => {
      const [first, second] = pair.map((box) => linesAt(pointsInBox(points, side, [box, pair[0]])));
      const largest = Math.max(...Array.from({ length: first.cols }, (_, j) => norm(colRange(first, j, 1))));
      checkpoint();
      return pivotedQrInPlace(adjointTimes(first, second), { relative: 0, absolute: tol * largest ** 2 })
        .rank;
    });
  const { rows: rowPoints, cols: colPoints } = kernel;
  return {
    ofColumns: rankBetween(colPoints, (cols) => kernel.entries(indexRange(0, rowPoints.count), cols)),
    ofRows: rankBetween(rowPoints, (rows) => adjoint(kernel.entries(rows, indexRange(0, colPoints.count)))),
  };
}
