// One block of K, looked at closely. It reads entries only, so it does not depend on any factorization.

import { chebyshevNodes } from '../../butterfly/chebyshev';
import { fullTreesOf } from '../../butterfly/full-trees';
import type { Pair } from '../../butterfly/wiring';
import { kernelFor } from '../../kernels/catalogue';
import { middleOf, withoutOscillation, type Boxed } from '../../kernels/demodulate';
import type { KernelSpec } from '../../kernels/kernel';
import { difference, multiply, norm, timesAdjoint } from '../../linalg/arithmetic';
import { colRange, type Matrix } from '../../linalg/matrix';
import { pivotedQr } from '../../linalg/qr';
import { rowSpace } from '../../linalg/svd';
import { clamp } from '../../numbers';
import { scoped } from '../../simd/scratch';
import { coordinatesOf, type PointSet } from '../../trees/points';
import { intervalOf, pointsIn } from '../../trees/tree';
import { pooled } from '../pooling';
import { sampledSides } from './rectangles';
import { phaseShades, type Shades } from '../shades';

export interface InspectionRequest {
  readonly spec: KernelSpec;
  readonly pair: Pair;
  readonly tol: number;
  /** Of the approximation that is drawn; by default the numerical rank. */
  readonly rank?: number;
  /** Chebyshev nodes a box, where the method interpolates. */
  readonly order?: number;
}

export interface Inspection {
  readonly rows: number;
  readonly cols: number;
  /** It is all of K, from which no oscillation is divided out. */
  readonly isWhole: boolean;
  /** The block is so large that a sample of its rows and columns stands for it. */
  readonly sampled: boolean;
  /** Over the largest, down to well below the tolerance. */
  readonly singularValues: readonly number[];
  /** How many of them are above the tolerance. */
  readonly numericalRank: number;
  readonly rank: number;
  /** Of the approximation, relative and in the Frobenius norm. */
  readonly error: number;
  readonly pictures: Readonly<Record<'entries' | 'smooth' | 'approximation' | 'residual', Shades>>;
  /** Shares of the block's sides: its Chebyshev nodes if an order was given, or else columns that span it. */
  readonly marks: { readonly rows: readonly number[]; readonly cols: readonly number[] };
}

const PIXELS = 128;
const MAX_SIDE = 512;
/** Singular values below n times this are the rounding of the phases. */
const ROUNDING = 1e-14;

/** Where the nodes fall among the box's points, which are drawn at equal spacing. */
function nodeShares(
  points: PointSet,
  members: Int32Array,
  level: number,
  index: number,
  order: number,
): number[] {
  const box = intervalOf(points, level, index);
  const edges = [...coordinatesOf(points, members), box.centre + box.width / 2];
  return Array.from(chebyshevNodes(box, order), (node) => {
    const before = edges.findLastIndex((edge) => edge <= node);
    const k = clamp(before, 0, members.length - 1);
    return clamp((k + (node - edges[k]) / (edges[k + 1] - edges[k] || 1)) / members.length, 0, 1);
  });
}

/** Nothing, where one of the boxes holds no point. */
export function inspectBlock({
  spec,
  pair,
  tol,
  rank: asked,
  order,
}: InspectionRequest): Inspection | undefined {
  const kernel = kernelFor(spec);
  const [rowTree, colTree] = fullTreesOf(spec);
  const allRows = pointsIn(rowTree, pair.rowLevel, pair.rowBox);
  const allCols = pointsIn(colTree, pair.colLevel, pair.colBox);
  if (allRows.length * allCols.length === 0) return undefined;
  const [rows, cols] = sampledSides(kernel, allRows, allCols, MAX_SIDE);
  const boxed = (indices: Int32Array): Boxed => ({
    indices: [...indices],
    boxOf: Array<number>(indices.length).fill(0),
    centres: [middleOf(indices)],
  });
  return scoped(() => {
    const isWhole = pair.rowLevel + pair.colLevel === 0;
    const smooth = isWhole
      ? kernel.entries(rows, cols)
      : withoutOscillation(kernel, boxed(rows), boxed(cols));
    const { basis, values } = rowSpace(smooth, {
      relative: Math.min(tol / 2, Math.max(1e-4 * tol, ROUNDING * spec.n)),
    });
    const numericalRank = values.filter((value) => value > tol * values[0]).length;
    const rank = Math.min(asked ?? numericalRank, values.length);
    const kept = colRange(basis, 0, rank);
    const approximation = timesAdjoint(multiply(smooth, kept), kept);
    const residual = difference(smooth, approximation);
    const picture = (a: Matrix): Shades => phaseShades(pooled(a, PIXELS, PIXELS, 'mean'));
    const marks =
      order && kernel.rows.dimension === 1
        ? {
            rows: nodeShares(kernel.rows, allRows, pair.rowLevel, pair.rowBox, order),
            cols: nodeShares(kernel.cols, allCols, pair.colLevel, pair.colBox, order),
          }
        : {
            rows: [],
            cols: Array.from(
              pivotedQr(smooth, { relative: 0, maxRank: numericalRank }).pivots.subarray(0, numericalRank),
              (col) => (col + 0.5) / cols.length,
            ),
          };
    return {
      rows: allRows.length,
      cols: allCols.length,
      isWhole,
      sampled: rows.length < allRows.length || cols.length < allCols.length,
      singularValues: values.map((value) => value / values[0]),
      numericalRank,
      rank,
      error: norm(residual) / (norm(smooth) || 1),
      pictures: {
        entries: picture(kernel.entries(rows, cols)),
        smooth: picture(smooth),
        approximation: picture(approximation),
        residual: picture(residual),
      },
      marks,
    };
  });
}
