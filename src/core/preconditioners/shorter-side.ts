import { fullTreesOf } from '../butterfly/full-trees';
import { kernelFor } from '../kernels/catalogue';
import { adjointOf, compose, type LinearOperator, normalOf, permutation } from '../linalg/operator';
import { isWide, tallOf } from '../solvers/least-squares';
import type { PointSet } from '../trees/points';
import type { Tree } from '../trees/tree';
import type { Prepared, SetupInputs } from './preconditioner';

/** The side of K that a preconditioner acts on: the columns, or the rows where those are fewer. */
export function shorterSideOf({ spec, operator }: Pick<SetupInputs, 'spec' | 'operator'>): {
  /** Its columns are that side. */
  tall: LinearOperator;
  tree: Tree;
  points: PointSet;
} {
  const { rows, cols } = kernelFor(spec);
  const [rowTree, colTree] = fullTreesOf(spec);
  const side = isWide(operator) ? { tree: rowTree, points: rows } : { tree: colTree, points: cols };
  return { ...side, tall: tallOf(operator) };
}

export type ApproximateInverse = Required<Pick<Prepared, 'operator' | 'bytes' | 'products'>>;

/** Neighbours in tree order are neighbours in space, so that is where the normal matrix is nearly banded. */
export function inTreeOrder(
  inputs: SetupInputs,
  invert: (normal: LinearOperator) => ApproximateInverse,
): Prepared {
  const { tall, tree } = shorterSideOf(inputs);
  const toTree = permutation(tree.order);
  const inverse = invert(normalOf(compose(tall, adjointOf(toTree))));
  return { ...inverse, operator: compose(adjointOf(toTree), inverse.operator, toTree) };
}
