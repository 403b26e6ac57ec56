import { adjointTimes, subtractProduct } from '../linalg/arithmetic';
import { type Matrix, rowRange } from '../linalg/matrix';
import { itemAt, type MatrixList, sizesOf } from '../linalg/matrix-list';
import { defineLoop } from '../simd/parallel';

/** The off-diagonal blocks of one level. Between sibling nodes i and j the block is bases[i]·bases[j]*. */
export interface HodlrLevel {
  /** Orthogonal columns, each of length √σ. */
  readonly bases: MatrixList;
  /** For each pair of siblings, a column of those √σ. */
  readonly weights: MatrixList;
}

/** A Hermitian matrix in hierarchically off-diagonal low-rank form, Inverse (3.15). */
export interface Hodlr {
  readonly size: number;
  /** levels[0] splits the matrix in two. */
  readonly levels: readonly HodlrLevel[];
  /** The dense diagonal block of each leaf. */
  readonly leaves: MatrixList;
}

/** Nodes hold equal shares of the indices, so clustered points give no huge leaf. */
export function nodeStart(size: number, nodes: number, node: number): number {
  return Math.floor((node * size) / nodes);
}

/** The rows of x that belong to one of a level's `nodes`. */
export function nodeRows(x: Matrix, nodes: number, node: number): Matrix {
  const start = nodeStart(x.rows, nodes, node);
  return rowRange(x, start, nodeStart(x.rows, nodes, node + 1) - start);
}

export function ranksOf(level: HodlrLevel): Int32Array {
  return sizesOf(level.weights, 'rows');
}

const subtractBlocks = defineLoop(
  'hodlr.subtract',
  ({ bases, x, y }: { bases: MatrixList; x: Matrix; y: Matrix }, node) => {
    const sibling = node ^ 1;
    const coefficients = adjointTimes(itemAt(bases, sibling), nodeRows(x, bases.length, sibling));
    subtractProduct(nodeRows(y, bases.length, node), itemAt(bases, node), coefficients);
  },
);

/** y −= (the off-diagonal blocks of `levels`)·x */
export function subtractOffDiagonal(y: Matrix, levels: readonly HodlrLevel[], x: Matrix): Matrix {
  for (const { bases } of levels)
    subtractBlocks({ bases, x, y }, bases.length, (8 * x.rows * x.cols) / bases.length);
  return y;
}
