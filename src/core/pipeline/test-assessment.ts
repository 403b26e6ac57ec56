// The assessment of solves whose answer is known.
import { norm, relativeDistance } from '../linalg/arithmetic';
import { fromArray, type Matrix } from '../linalg/matrix';
import { dampingOf } from '../settings/solvers';
import { scoped } from '../simd/scratch';
import type { Conditioning } from '../solvers/conditioning';
import { errorBound, worstCaseError } from '../solvers/error-estimate';
import { isWide } from '../solvers/least-squares';
import { loosenedFlags, measureMisfit, SOLUTION_AIM, UNREFINED_AIM } from './assessment';
import type { Assessment, Emit } from './events';
import { assessAndRefine } from './own-solve';
import type { Finisher } from './race';
import type { Refiner } from './refiner';
import type { TestProblem } from './test-problems';
import { compareWithUndamped, withUndamped } from './undamped';
import { hindranceOfFlags, judge } from './verdict';

/** A test solve shows what its factors give, so an error up to this many times theirs is as expected. */
const EXPECTED_MAGNIFICATION = 30;
const MIN_ITERATIONS = 20;

function assessAsItStands(
  refiner: Refiner,
  conditioning: Conditioning,
  { truth, data, dataFrom }: TestProblem,
  x: Matrix,
  movedByDamping = 0,
): Assessment {
  const { experiment, system, run } = refiner;
  const noise = dataFrom === 'user' ? 0 : experiment.noise;
  // Without noise or damping, the planted solution is the one to find.
  const isPlanted = dataFrom !== 'user' && noise === 0 && run.fit.damp === undefined;
  const misfit = measureMisfit(run, system, data, x);
  const estimate = (): number => {
    const known = isPlanted ? relativeDistance(x, truth) : 0;
    if (isPlanted && (dataFrom === 'kernel' || conditioning.rank !== 'full')) return known;
    // Data of zero have the solution zero, which every iteration starts from.
    if (norm(data) === 0) return known;
    const bound = errorBound(system.operator, system.error, conditioning, misfit);
    return Math.max(known, bound < Infinity ? bound : worstCaseError(system.operator, data, x));
  };
  const loosened = loosenedFlags(experiment);
  const assessment = judge({
    errorEstimate: estimate(),
    dataResidual: misfit.dataResidual,
    // Beside what damping and noise do to the solution, a lesser error does not show.
    aim: Math.max(
      UNREFINED_AIM,
      Math.min(
        0.1,
        Math.max(
          EXPECTED_MAGNIFICATION * system.error,
          dampingOf(experiment) ? noise : 0,
          movedByDamping / 2,
        ),
      ),
    ),
    conditioning,
    operatorError: system.error,
    isDamped: run.fit.damp !== undefined,
    hindrance:
      conditioning.rank !== 'full'
        ? undefined
        : experiment.race
          ? `${experiment.image ? 'A reconstruction' : 'A race'} stops at the residual asked and refines nothing. Lower tol and solve-tol.`
          : loosened.length > 0
            ? hindranceOfFlags(loosened)
            : undefined,
  });
  if (assessment.verdict === 'trusted' || !isWide(system.operator) || !isPlanted) return assessment;
  const doubt =
    'f is not determined. K has more columns than rows, so many f fit the data, and the solve finds the shortest.';
  return { ...assessment, verdict: 'undetermined', doubt };
}

/**
 * Every contender keeps the papers' stopping rule, and is judged as it ended. Outside a race the chosen one is then
 * refined, where K determines f. `refinerOf` lends a contender's preconditioner to that, and to measuring K.
 */
export function assessTestSolves(
  finishers: readonly Finisher[],
  problem: TestProblem,
  refinerOf: (finisher: Finisher) => Refiner,
  emit: Emit,
): void {
  if (finishers.length === 0) return;
  const effort = ({ solution }: Finisher): number =>
    solution.outcome === 'converged' ? solution.iterations : Infinity;
  const quickest = finishers.reduce((best, next) => (effort(next) < effort(best) ? next : best));
  const refiner = refinerOf(quickest);
  const { experiment, system } = refiner;
  // Measuring K should not take much longer than the solves did.
  const conditioning = refiner.conditioning(
    MIN_ITERATIONS + (effort(quickest) < Infinity ? 2 * effort(quickest) : 0),
  );
  const mayRefine =
    !experiment.race &&
    conditioning.rank === 'full' &&
    !isWide(system.operator) &&
    loosenedFlags(experiment).length === 0;
  const spoken = experiment.race ? quickest.contender : experiment.preconditioner;
  const undamped = scoped(() => compareWithUndamped(refiner, problem.data, fromArray(quickest.solution.x)));

  for (const finisher of finishers) {
    const { contender, solution } = finisher;
    scoped(() => {
      const x = fromArray(solution.x);
      let assessment = assessAsItStands(refiner, conditioning, problem, x, undamped?.movedByDamping);
      let solutionError = relativeDistance(x, problem.truth);
      const isConverged = solution.outcome === 'converged';
      if (mayRefine && contender === spoken && isConverged && assessment.errorEstimate > SOLUTION_AIM) {
        const refined = assessAndRefine(
          refinerOf(finisher),
          problem.data,
          { ...solution, x },
          () => undefined,
        );
        assessment = refined.assessment;
        solutionError = relativeDistance(refined.x, problem.truth);
      }
      emit({
        type: 'assessed',
        contender,
        assessment: { ...withUndamped(assessment, undamped), solutionError },
      });
      if (contender === spoken && assessment.doubt) emit({ type: 'warning', message: assessment.doubt });
    });
  }
}
