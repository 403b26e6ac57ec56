import { kernelFor } from '../kernels/catalogue';
import type { LinearOperator } from '../linalg/operator';
import { treesOf } from '../pictures/orders';
import { isWide, tallOf } from '../solvers/least-squares';
import type { PointSet } from '../trees/points';
import type { Tree } from '../trees/tree';
import type { Factorization } from '../pipeline/factorize';

/** The side of K that a preconditioner acts on: the columns, or the rows where those are fewer. */
export function shorterSideOf({ spec, operator }: Factorization): {
  /** Its columns are that side. */
  tall: LinearOperator;
  tree: Tree;
  points: PointSet;
} {
  const { rows, cols } = kernelFor(spec);
  const [rowTree, colTree] = treesOf({ spec });
  const side = isWide(operator) ? { tree: rowTree, points: rows } : { tree: colTree, points: cols };
  return { ...side, tall: tallOf(operator) };
}
