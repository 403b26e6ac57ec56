// The numerical rank of any rectangle of K.

import { fullTreesOf } from '../../butterfly/full-trees';
import { kernelFor } from '../../kernels/catalogue';
import type { Kernel, KernelSpec } from '../../kernels/kernel';
import type { Matrix } from '../../linalg/matrix';
import { pivotedQr } from '../../linalg/qr';
import { RandomStream } from '../../linalg/stream';
import { rowSpace } from '../../linalg/svd';
import { overlap, type Window } from '../../linalg/window';
import { scoped } from '../../simd/scratch';
import { spreadSample } from '../pooling';

export interface RanksRequest {
  readonly spec: KernelSpec;
  /** In tree order. */
  readonly windows: readonly Window[];
  readonly tol: number;
}

export interface MeasuredRank extends Window {
  readonly rank: number;
  /** `sampled`: from a sample that was ample for it. `at-least`: the sample itself had nearly full rank. */
  readonly certainty: 'exact' | 'sampled' | 'at-least';
}

/** A lone rectangle gets more room than one of a series. */
const MAX_SIDE = { one: 384, many: 160 };
/** Above this rank the pivots, which are within a few of the singular values' count, stand for them. */
const MAX_SVD_RANK = 128;
const AMPLE = 0.75;
/** Where an entry costs a sum of N terms, a sample takes about this many terms in all. */
const MAX_TERMS = 2e8;

/** All the rows and columns, or a sample with at most about `maxSide`² entries. */
export function sampledSides(
  kernel: Kernel,
  rows: Int32Array,
  cols: Int32Array,
  maxSide: number,
): [rows: Int32Array, cols: Int32Array] {
  const side = kernel.costly
    ? Math.min(maxSide, Math.ceil(Math.sqrt(MAX_TERMS / kernel.cols.count)))
    : maxSide;
  const room = (other: Int32Array): number =>
    kernel.costly ? side : Math.max(side, Math.floor(side ** 2 / other.length));
  const stream = new RandomStream(0, 'rectangle');
  return [spreadSample(rows, room(cols), stream), spreadSample(cols, room(rows), stream)];
}

function numericalRank(a: Matrix, tol: number): number {
  const { rank } = pivotedQr(a, { relative: tol });
  if (rank > MAX_SVD_RANK) return rank;
  const { values } = rowSpace(a, { relative: tol / 10 });
  return values.filter((value) => value > tol * values[0]).length;
}

export function measureRanks(request: RanksRequest): MeasuredRank[] {
  const kernel = kernelFor(request.spec);
  const [rowTree, colTree] = fullTreesOf(request.spec);
  const whole = { row: 0, col: 0, rows: kernel.rows.count, cols: kernel.cols.count };
  return request.windows.map((asked) => {
    const part = overlap(asked, whole);
    if (part.rows * part.cols === 0) return { ...part, rank: 0, certainty: 'exact' };
    const [rows, cols] = sampledSides(
      kernel,
      rowTree.order.subarray(part.row, part.row + part.rows),
      colTree.order.subarray(part.col, part.col + part.cols),
      MAX_SIDE[request.windows.length > 1 ? 'many' : 'one'],
    );
    const rank = scoped(() => numericalRank(kernel.entries(rows, cols), request.tol));
    const isExact =
      rows.length * cols.length === part.rows * part.cols || rank === Math.min(part.rows, part.cols);
    const fewest = Math.min(
      rows.length < part.rows ? rows.length : Infinity,
      cols.length < part.cols ? cols.length : Infinity,
    );
    return { ...part, rank, certainty: isExact ? 'exact' : rank < AMPLE * fewest ? 'sampled' : 'at-least' };
  });
}
