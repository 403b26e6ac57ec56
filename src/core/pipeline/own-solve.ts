// A solve with the user's own data: the papers' iteration first, then whatever it takes to trust the result.
import { BreakdownError } from '../errors';
import { norm, scale } from '../linalg/arithmetic';
import {
  blank,
  colRange,
  type ComplexArray,
  copy,
  copyInto,
  fromArray,
  type Matrix,
  toArray,
} from '../linalg/matrix';
import type { Contender } from '../preconditioners/contenders';
import { DEFAULTS } from '../settings/experiment';
import { scoped } from '../simd/scratch';
import { nullLevel } from '../solvers/conditioning';
import { errorBound, worstCaseError } from '../solvers/error-estimate';
import { fitData } from '../solvers/fit';
import type { Refined } from '../solvers/refinement';
import type { Solution } from '../solvers/solver';
import { timed } from '../timing';
import { loosenedFlags, measureMisfit, SOLUTION_AIM, UNREFINED_AIM } from './assessment';
import type { Assessment, Emit, RemedyName, SolveSummary } from './events';
import { REMEDY_WORDS } from './outcomes';
import type { Refiner, Remedy } from './refiner';
import type { KeptSetup } from './setups';
import { solveOne, type Solver, summaryOf, unitScale } from './solve';
import { hindranceOfFlags, judge } from './verdict';

export interface AssessedSolution extends Solution {
  readonly assessment: Assessment;
  readonly note?: string;
}

/** The best that the remedies give, and the last of them that was tried. */
function tryRemedies(
  remedies: Iterable<Remedy>,
  aim: number,
  u: Matrix,
  firstBound: number,
): { best?: Refined & { remedy: Remedy }; last?: Remedy } {
  let best: (Refined & { remedy: Remedy }) | undefined;
  let last: Remedy | undefined;
  for (last of remedies) {
    const refined = last.solve?.(u);
    const toBeat = last.name === 'dense' ? Infinity : (best?.bound ?? Math.max(firstBound, aim));
    if (refined && refined.bound <= toBeat) best = { ...refined, remedy: last };
    if (best && best.bound <= aim) break;
  }
  return { best, last };
}

function noteOnRank({ conditioning, rank, reference }: Remedy): string | undefined {
  if (conditioning.rank !== 'deficient') return undefined;
  const detail = rank
    ? `, of rank ${rank}`
    : ` to within ${nullLevel(reference.error).toExponential(0)} of its norm`;
  return `K is singular${detail}, so this is the solution of least norm. The condition number leaves out the singular values that count as zero.`;
}

/** Judges a first solution and, unless the user has loosened the tolerances, replaces it with a better one if it needs that. */
export function assessAndRefine(
  refiner: Refiner,
  u: Matrix,
  first: Solution,
  onStart: (name: RemedyName) => void,
): AssessedSolution {
  const { experiment, system } = refiner;
  const isStuck = first.outcome !== 'converged';
  const loosened = loosenedFlags(experiment);
  const firstMisfit = measureMisfit(refiner.run, system, u, first.x);
  const boundOfFirst = (): number => {
    if (norm(u) === 0) return 0;
    if (isStuck && loosened.length === 0) return Infinity;
    const conditioning = refiner.conditioning();
    // Only a plain iteration keeps out of a null space, and this one may have had a preconditioner.
    return conditioning.rank === 'full'
      ? errorBound(system.operator, system.error, conditioning, firstMisfit)
      : Infinity;
  };
  const firstBound = boundOfFirst();
  const isFinal = loosened.length > 0 || firstBound <= refiner.aim;
  const { best, last } = isFinal
    ? {}
    : tryRemedies(refiner.remedies(isStuck, onStart), refiner.aim, u, firstBound);

  const x = best?.x ?? first.x;
  const bound = best?.bound ?? firstBound;
  const source = best?.remedy ?? last ?? { reference: system, conditioning: refiner.conditioning() };
  const misfit = best ? measureMisfit(refiner.run, source.reference, u, x) : firstMisfit;
  // A dense solution without its blurred directions is shorter than the true one.
  const isTruncated = best?.remedy.name === 'dense' && source.conditioning.rank === 'blurred';
  const assessment = judge({
    errorEstimate: bound < Infinity ? bound : isTruncated ? 1 : worstCaseError(system.operator, u, x),
    dataResidual: misfit.dataResidual,
    aim: loosened.length > 0 ? UNREFINED_AIM : SOLUTION_AIM,
    conditioning: source.conditioning,
    operatorError: source.reference.error,
    hindrance:
      loosened.length > 0
        ? hindranceOfFlags(loosened)
        : refiner.obstacle && 'Tighter factors would not fit in memory. Use fewer rows and columns.',
  });
  if (!best) return { ...first, assessment };

  const residual = misfit.normalResidual / (scoped(() => norm(system.operator.applyAdjoint(u))) || 1);
  const isEnough = assessment.verdict === 'trusted' && experiment.solveTol === DEFAULTS.solveTol;
  return {
    x,
    outcome:
      residual <= experiment.solveTol || isEnough ? 'converged' : isStuck ? first.outcome : 'stagnated',
    iterations: first.iterations,
    residual,
    assessment: { ...assessment, refinement: { by: best.remedy.name, iterations: best.iterations } },
    note: noteOnRank(best.remedy),
  };
}

function worstOf(solutions: readonly AssessedSolution[]): AssessedSolution {
  const worstBy = (measure: (solution: AssessedSolution) => number): AssessedSolution =>
    solutions.reduce((worst, next) => (measure(next) > measure(worst) ? next : worst));
  const slowest = worstBy(({ outcome, iterations }) => (outcome === 'converged' ? iterations : Infinity));
  const { assessment, note } = worstBy((solution) => solution.assessment.errorEstimate);
  const { dataResidual } = worstBy((solution) => solution.assessment.dataResidual).assessment;
  return { ...slowest, note, assessment: { ...assessment, dataResidual } };
}

/** Solves for each column of the data. The summary has the worst of each figure. */
function solveColumns(
  solver: Solver,
  refiner: Refiner,
  data: ComplexArray,
  emit: Emit,
): { vectors: ComplexArray; summary: SolveSummary } {
  return scoped(() => {
    const u = fitData(solver.fit, fromArray(data), solver.forward.cols);
    const f = blank(solver.forward.cols, u.cols);
    const solveColumn = (column: number): AssessedSolution => {
      const progress = (label: string): void =>
        emit({ type: 'progress', stage: 'solve', fraction: column / u.cols, label });
      progress(`Right-hand side ${column + 1} of ${u.cols}`);
      const factor = unitScale(colRange(u, column, 1));
      const scaled = scale(copy(colRange(u, column, 1)), factor);
      const solution = assessAndRefine(refiner, scaled, solveOne(solver, scaled), (name) =>
        progress(`Refining ${REMEDY_WORDS[name]}`),
      );
      scale(copyInto(colRange(f, column, 1), solution.x), 1 / factor);
      return solution;
    };
    const [solutions, seconds] = timed(() =>
      Array.from({ length: u.cols }, (_, column) => scoped(() => solveColumn(column))),
    );
    const worst = worstOf(solutions);
    // A refined solution no longer rests on the preconditioner, whatever was wrong with that.
    const note = worst.assessment.refinement ? worst.note : solver.setup.note;
    return {
      vectors: toArray(f),
      summary: { ...summaryOf(solver, worst, seconds), ...worst.assessment, note },
    };
  });
}

export interface SolveContext extends Pick<Solver, 'experiment' | 'fit' | 'forward'> {
  readonly prepared: (contender: Contender, emit: Emit) => KeptSetup;
  readonly refinerOf: (contender: Contender) => Refiner;
}

/** The chosen preconditioner or, if K does not allow it, none. */
function solverFor(
  { experiment, fit, forward, prepared }: SolveContext,
  contender: Contender,
  emit: Emit,
): Solver {
  try {
    return { experiment, fit, forward, contender, setup: prepared(contender, emit) };
  } catch (error) {
    if (!(error instanceof BreakdownError)) throw error;
    const note = `${error.message} Plain conjugate gradients took its place.`;
    return { experiment, fit, forward, contender: 'cg', setup: { ...prepared('cg', emit), note } };
  }
}

export function solveOwnData(
  context: SolveContext,
  data: ComplexArray,
  emit: Emit,
  contender: Contender = context.experiment.preconditioner,
): ComplexArray {
  const { preconditioner, inverseTol, skeletonTol, skeletonization } = context.experiment;
  // What troubled a preconditioner stays in its note, unless the user's own settings for it may be the cause.
  const isTuned = (inverseTol ?? skeletonTol) !== undefined || skeletonization !== DEFAULTS.skeletonization;
  const solver = solverFor(
    context,
    contender,
    (event) => (isTuned || event.type !== 'warning') && emit(event),
  );
  const { vectors, summary } = solveColumns(solver, context.refinerOf(solver.contender), data, emit);
  emit({ type: 'solved', summary: { ...summary, contender: preconditioner, preconditioner } });
  if (summary.doubt) emit({ type: 'warning', message: summary.doubt });
  return vectors;
}
