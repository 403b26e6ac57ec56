// Weights and damping turn one least-squares problem into another: ‖W(Kf − u)‖² + λ²‖f‖² = ‖[WK; λI]·f − [Wu; 0]‖².
import { addScaled, scale } from '../linalg/arithmetic';
import { copy, copyInto, type Matrix, rowRange, stacked, zeros } from '../linalg/matrix';
import { compose, type LinearOperator, operatorOf } from '../linalg/operator';

export interface Objective {
  /** W, which is diagonal. */
  readonly weights?: LinearOperator;
  /** λ. Absent where there is no damping; at 0 the rows for it are still there, so that the problem is tall. */
  readonly damp?: number;
}

export function isPlain({ weights, damp }: Objective): boolean {
  return !weights && damp === undefined;
}

/** [WK; λI] */
export function objectiveOperator({ weights, damp }: Objective, k: LinearOperator): LinearOperator {
  const top = weights ? compose(weights, k) : k;
  if (damp === undefined) return top;
  return operatorOf(
    k.rows + k.cols,
    k.cols,
    (x, y) => {
      copyInto(rowRange(y, 0, k.rows), top.apply(x));
      scale(copyInto(rowRange(y, k.rows), x), damp);
    },
    (x, y) =>
      addScaled(copyInto(y, top.applyAdjoint(copy(rowRange(x, 0, k.rows)))), damp, rowRange(x, k.rows)),
  );
}

/** [Wu; 0], for `cols` unknowns. */
export function objectiveData({ weights, damp }: Objective, u: Matrix, cols: number): Matrix {
  const top = weights?.apply(u) ?? u;
  return damp === undefined ? top : stacked([top, zeros(cols, u.cols)]);
}
