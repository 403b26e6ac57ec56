import { addScaled } from '../linalg/arithmetic';
import { applyFactor, type Factor } from '../linalg/factor';
import { deinterleave, interleave } from '../linalg/interleave';
import { blank, type Matrix } from '../linalg/matrix';
import { type LinearOperator, passwiseOperator } from '../linalg/operator';
import type { SkeletonLevel } from './skeletonization';

function times(factor: Factor, adjoint: boolean, x: Matrix): Matrix {
  return applyFactor(factor, adjoint, x, blank(x.rows, adjoint ? factor.layout.cols : factor.layout.rows));
}

/** (4.11), one level at a time: G = kept·G′·kept* + eliminated·eliminated*, positive definite by construction. */
function applyFrom(levels: readonly SkeletonLevel[], level: number, x: Matrix): Matrix {
  if (level === levels.length) return x;
  const { kept, eliminated } = levels[level];
  const coarse = times(kept, false, applyFrom(levels, level + 1, times(kept, true, x)));
  return addScaled(coarse, 1, times(eliminated, false, times(eliminated, true, x)));
}

export function inverseOperator(levels: readonly SkeletonLevel[]): LinearOperator {
  const size = levels[0].kept.layout.rows;
  return passwiseOperator(size, size, (_, x, y) => deinterleave(y, applyFrom(levels, 0, interleave(x))));
}
