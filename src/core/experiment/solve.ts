// The third phase of a run: K̇f = u by conjugate gradients on the normal equations, Inverse (5.3) and (6.1).
import { difference, norm, scale } from '../linalg/arithmetic';
import {
  blank,
  colRange,
  type ComplexArray,
  copyInto,
  entriesOf,
  fromArray,
  type Matrix,
  toArray,
} from '../linalg/matrix';
import { type LinearOperator, normalOf } from '../linalg/operator';
import { whiteNoise } from '../linalg/random';
import { RandomStream } from '../linalg/stream';
import { scoped } from '../simd/scratch';
import { conjugateGradients, type Solution } from '../solvers/cg';
import type { Emit, Preconditioner, SolveSummary } from './events';
import type { Experiment } from './experiment';
import type { Inversion } from './invert';
import { timed } from './timing';

export interface Problem {
  readonly experiment: Experiment;
  readonly forward: LinearOperator;
  readonly inversion?: Inversion;
}

const MILLISECONDS_BETWEEN_EVENTS = 50;

/** CG squares what it is given, so data in extreme units is brought to size 1 by an exact power of two. */
function unitScale(u: Matrix): number {
  const largest = entriesOf(u).reduce((size, part) => Math.max(size, Math.abs(part)), 0);
  return largest > 0 ? 2 ** Math.min(1000, -Math.round(Math.log2(largest))) : 1;
}

function solveOne(
  { experiment, forward, inversion }: Problem,
  preconditioner: Preconditioner,
  u: Matrix,
  onIteration: (residual: number) => void,
): Solution {
  const factor = unitScale(u);
  const solution = conjugateGradients(
    normalOf(forward),
    forward.applyAdjoint(scale(copyInto(blank(u.rows, 1), u), factor)),
    {
      tolerance: experiment.solveTol,
      maxIterations: experiment.maxIterations,
      preconditioner: preconditioner === 'inverse' ? inversion?.operator : undefined,
      onIteration,
    },
  );
  scale(solution.x, 1 / factor);
  return solution;
}

function summaryOf(
  { inversion }: Problem,
  preconditioner: Preconditioner,
  { outcome, iterations, residual }: Solution,
  seconds: number,
): SolveSummary {
  const setupSeconds = preconditioner === 'inverse' ? (inversion?.summary.seconds ?? 0) : 0;
  return { preconditioner, outcome, iterations, residual, setupSeconds, seconds };
}

/** Solves for a seeded white-noise f with each preconditioner at hand, streaming the residuals. */
export function compareSolvers(problem: Problem, emit: Emit): void {
  const { experiment, forward, inversion } = problem;
  const contenders: Preconditioner[] = inversion ? ['inverse', 'adjoint'] : ['adjoint'];
  contenders.forEach((preconditioner, position) =>
    scoped(() => {
      const truth = whiteNoise(forward.cols, 1, new RandomStream(experiment.seed, 'signal'));
      const u = forward.apply(truth);
      let [unsent, lastSent, iterations, reached] = [[] as number[], performance.now(), 0, 0];
      const send = (): void => {
        emit({ type: 'residuals', preconditioner, values: unsent });
        const label = `${preconditioner === 'inverse' ? 'With Ġ' : 'Adjoint alone'}: iteration ${iterations}`;
        emit({
          type: 'progress',
          stage: 'solve',
          fraction: (position + Math.min(1, reached)) / contenders.length,
          label,
        });
        [unsent, lastSent] = [[], performance.now()];
      };
      send();
      const [solution, seconds] = timed(() =>
        solveOne(problem, preconditioner, u, (residual) => {
          unsent.push(residual);
          reached = Math.max(
            reached,
            Math.log(residual) / Math.log(experiment.solveTol),
            ++iterations / experiment.maxIterations,
          );
          if (performance.now() - lastSent > MILLISECONDS_BETWEEN_EVENTS) send();
        }),
      );
      send();
      const solutionError = norm(difference(solution.x, truth)) / norm(truth);
      emit({
        type: 'solved',
        summary: { ...summaryOf(problem, preconditioner, solution, seconds), solutionError },
      });
    }),
  );
}

/** Solves for each column of the user's data with the chosen preconditioner. The summary is the worst column's. */
export function solveFor(problem: Problem, data: ComplexArray, emit: Emit): ComplexArray {
  const { preconditioner } = problem.experiment;
  return scoped(() => {
    const u = fromArray(data);
    const f = blank(problem.forward.cols, u.cols);
    const difficulty = ({ outcome, iterations }: Solution): number =>
      outcome === 'converged' ? iterations : Infinity;
    let worst: Solution | undefined;
    const [, seconds] = timed(() => {
      for (let column = 0; column < u.cols; column++) {
        emit({
          type: 'progress',
          stage: 'solve',
          fraction: column / u.cols,
          label: `Right-hand side ${column + 1} of ${u.cols}`,
        });
        scoped(() => {
          const solution = solveOne(problem, preconditioner, colRange(u, column, 1), () => undefined);
          copyInto(colRange(f, column, 1), solution.x);
          if (!worst || difficulty(solution) > difficulty(worst)) worst = solution;
        });
      }
    });
    if (worst) emit({ type: 'solved', summary: summaryOf(problem, preconditioner, worst, seconds) });
    return toArray(f);
  });
}
