// Skeletonization of one group of points, Inverse (4.3)–(4.7) and (4.12): the step that both inverses repeat.
//
// Error: the eliminated points' coupling to other groups is dropped, and nothing else. It is what the
// decomposition of the coupling left out at its cutoff, times the inverse Cholesky factor of the eliminated
// points' block.

import { addScaled, adjointTimes, multiply, subtractProduct } from '../linalg/arithmetic';
import { whitener } from '../linalg/cholesky';
import { indicesAt, lengthsOf, type IndexList } from '../linalg/index-list';
import { offsetsOf } from '../linalg/layout';
import {
  adjoint,
  blank,
  colRange,
  identity,
  pickRows,
  placeRows,
  rowRange,
  type Matrix,
} from '../linalg/matrix';
import { interpolateColumns, type Truncation } from '../linalg/qr';

/** A group's part of the current matrix. */
export interface Group {
  readonly diagonal: Matrix;
  /** Columns that span the group's rows of all the blocks off the diagonal, each at its true size: (4.2), (4.14). */
  readonly coupling: Matrix;
}

export interface Elimination {
  /** The group's points, with the skeleton first. */
  readonly pivots: Int32Array;
  readonly kept: Matrix;
  readonly eliminated: Matrix;
  /** The block of the skeleton loses this times its adjoint. */
  readonly taken: Matrix;
}

/** One sweep over all the groups of a level, for the page to draw. */
export interface EliminationStep {
  /** Its place among the steps, which start again if the inverse has to be rebuilt. */
  readonly index: number;
  readonly fraction: number;
  readonly level: number;
  readonly kind: 'cells' | 'edges';
  /** Places in tree order, group by group, each with its skeleton first. */
  readonly points: Int32Array;
  readonly sizes: Int32Array;
  readonly kept: Int32Array;
}

/** Finds R = [kept, eliminated] with R*·diagonal·R = diag(·, I) and eliminated*·coupling ≈ 0, or nothing if the block is not positive definite. */
export function eliminate({ diagonal, coupling }: Group, truncation: Truncation): Elimination | undefined {
  const size = diagonal.rows;
  const { pivots, rank, interpolation } = interpolateColumns(adjoint(coupling), truncation);
  const pivoted = identity(size);
  addScaled(rowRange(colRange(pivoted, rank), 0, rank), -1, interpolation);
  const zeroing = placeRows(blank(size, size), pivots, pivoted); // (4.5)
  const skeleton = colRange(zeroing, 0, rank);
  const redundant = colRange(zeroing, rank);
  const image = multiply(diagonal, redundant);
  const scaling = whitener(adjointTimes(redundant, image)); // (4.6)
  if (!scaling) return undefined;
  const eliminated = multiply(redundant, scaling);
  const taken = multiply(pickRows(image, pivots.subarray(0, rank)), scaling);
  return { pivots, eliminated, taken, kept: subtractProduct(skeleton, eliminated, adjoint(taken)) }; // (4.7)
}

/** The same after scaling the diagonal block to the identity: (4.12). */
export function eliminateScaled(
  { diagonal, coupling }: Group,
  truncation: Truncation,
): Omit<Elimination, 'taken'> | undefined {
  const scaling = whitener(diagonal);
  const inner =
    scaling &&
    eliminate({ diagonal: identity(diagonal.rows), coupling: adjointTimes(scaling, coupling) }, truncation);
  return (
    scaling &&
    inner && {
      ...inner,
      kept: multiply(scaling, inner.kept),
      eliminated: multiply(scaling, inner.eliminated),
    }
  );
}

/**
 * The same choice of what to eliminate, but the skeleton stays a set of points, whose couplings are entries that the matrix
 * already has. `select` gets the scaled coupling, and gives orthonormal columns that span what matters of it.
 */
export function eliminateScaledInPlace(
  { diagonal, coupling }: Group,
  select: (scaled: Matrix) => Matrix,
): Elimination | undefined {
  const scaling = whitener(diagonal);
  if (!scaling) return undefined;
  const unscaled = multiply(diagonal, multiply(scaling, select(adjointTimes(scaling, coupling))));
  return eliminate({ diagonal, coupling: unscaled }, { relative: 1e-14 });
}

/** The lists one after another. */
export function joinedLists(lists: IndexList): Int32Array {
  const starts = offsetsOf(lengthsOf(lists));
  const joined = new Int32Array(starts[lists.records.length]);
  for (let k = 0; k < lists.records.length; k++) joined.set(indicesAt(lists, k), starts[k]);
  return joined;
}
