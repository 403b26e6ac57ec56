// What a damped solve would have been without its damping, as far as a few iterations can tell.
import { addScaled, difference, norm } from '../../linalg/arithmetic';
import { copy, type Matrix, rowRange } from '../../linalg/matrix';
import { normalOf } from '../../linalg/operator';
import { scoped } from '../../simd/scratch';
import { conjugateGradients } from '../../solvers/cg';
import { conditionNumber, estimateConditioning, isResolved, nullLevel } from '../../solvers/conditioning';
import { objectiveOperator } from '../../solvers/objective';
import { isWide } from '../../solvers/least-squares';
import type { Assessment } from '../events';
import type { Refiner } from './remedies';

/** They must not take much longer than the solve did. */
const ITERATIONS = { small: 200, large: 30 };
const MAX_SMALL = 2048;
const TOLERANCE = 1e-9;
/** The share of the distance that may still be ahead. */
const REACHED = 0.05;
/** Past this, the two solutions have next to nothing in common, and more iterations would add no news. */
const WHOLLY_MOVED = 0.95;

export type DampingFigures = Pick<Assessment, 'condition' | 'movedByDamping' | 'movedIsBound'>;

/** K's own condition number, and the distance of x from the undamped solution. Nothing, where x is not damped. u is as the run's objective makes it. */
export function compareWithUndamped(
  { run, system: { error }, setup, memo, experiment }: Refiner,
  u: Matrix,
  x: Matrix,
): DampingFigures | undefined {
  if (!run.objective.damp) return undefined;
  const k = objectiveOperator({ weights: run.objective.weights }, run.factorization.operator);
  const maxIterations = k.cols > MAX_SMALL ? ITERATIONS.large : ITERATIONS.small;
  // The damped Ġ leaves only the singular values below λ to be found. Any other preconditioner would stray into a null space.
  const preconditioner = setup.inverse && !isWide(k) ? setup.operator : undefined;
  const conditioning = memo.get('undamped', () =>
    estimateConditioning({ operator: k, error, preconditioner }, maxIterations, experiment.seed),
  );
  const condition = conditioning.largest > 0 ? conditionNumber(conditioning) : 1;
  return scoped(() => {
    const residual = difference(copy(rowRange(u, 0, k.rows)), k.apply(x));
    const gradient = k.applyAdjoint(residual);
    // Below this the iteration would fit the error of K̇.
    const noise = (nullLevel(error) * conditioning.largest * norm(residual)) / norm(gradient);
    if (!(noise < 1)) return { condition, movedByDamping: 0, movedIsBound: norm(residual) > 0 };
    const shareOf = (step: Matrix): number => norm(step) / norm(addScaled(copy(step), 1, x)) || 0;
    const { x: step, residual: left } = conjugateGradients(normalOf(k), gradient, {
      tolerance: Math.max(TOLERANCE, noise),
      maxIterations,
      preconditioner,
      isEnough: (soFar) => shareOf(soFar) > WHOLLY_MOVED,
    });
    const movedByDamping = shareOf(step);
    const stillToGo = (left * norm(gradient)) / conditioning.smallest ** 2;
    const isReached = isResolved(conditioning) && stillToGo < REACHED * norm(step);
    return { condition, movedByDamping, movedIsBound: !isReached };
  });
}

/** A solve is judged by the problem that it iterates on, whose condition number damping has lowered. */
export function withUndamped(assessment: Assessment, figures: DampingFigures | undefined): Assessment {
  if (!figures) return assessment;
  return { ...assessment, ...figures, dampedCondition: assessment.condition };
}
