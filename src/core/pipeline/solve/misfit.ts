// How well a solution fits its data, by the factors and by direct sums.
import { directSums } from '../../kernels/direct';
import { difference, norm } from '../../linalg/arithmetic';
import { blank, type Matrix, pickRows, placeRows, rowRange, zeros } from '../../linalg/matrix';
import { RandomStream } from '../../linalg/stream';
import { scoped } from '../../simd/scratch';
import type { LinearSystem } from '../../solvers/conditioning';
import type { Misfit } from '../../solvers/error-estimate';
import type { FactoredProblem } from './prepare';

/** Up to this many entries, K·f is summed on all rows. */
const MAX_SUMMED_IN_FULL = 2 ** 22;
const SAMPLED_ROWS = 256;

export interface MeasuredMisfit extends Misfit {
  /** ‖W(Kf − u)‖/‖Wu‖ */
  readonly dataResidual: number;
}

/** How well f fits u, by the system's operator and by direct sums. Both the operator and u are as the run's objective makes them. */
export function measureMisfit(
  { factorization: { spec, summary }, objective }: FactoredProblem,
  { operator, error }: LinearSystem,
  u: Matrix,
  f: Matrix,
): MeasuredMisfit {
  return scoped(() => {
    const product = operator.apply(f);
    const residual = difference(u, product);
    const count = summary.rows;
    const isInFull = count * f.rows <= MAX_SUMMED_IN_FULL;
    const rows = new RandomStream(spec.seed, 'misfit').sample(count, isInFull ? count : SAMPLED_ROWS);
    const sums = directSums(spec, false, rows, f, blank(rows.length, 1));
    const exact = objective.weights
      ? pickRows(objective.weights.apply(placeRows(zeros(count, 1), rows, sums)), rows)
      : sums;
    const productError = Math.sqrt(count / rows.length) * norm(difference(exact, pickRows(product, rows)));
    const distance =
      rows.length === count
        ? norm(difference(exact, rowRange(u, 0, count)))
        : Math.hypot(norm(rowRange(residual, 0, count)), productError);
    return {
      solution: norm(f),
      residual: norm(residual),
      normalResidual: norm(operator.applyAdjoint(residual)),
      // Direct sums share the rounding of the entries, and a sample may miss the worst rows.
      productError: Math.max(productError, error * norm(product)),
      dataResidual: distance / (norm(u) || 1),
    };
  });
}
