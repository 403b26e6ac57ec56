// The third phase of a run: K̇f = u by conjugate gradients on the normal equations, Inverse (5.3) and (6.1), or by GMRES.
import { scale } from '../linalg/arithmetic';
import {
  blank,
  colRange,
  type ComplexArray,
  copy,
  copyInto,
  entriesOf,
  fromArray,
  type Matrix,
  toArray,
} from '../linalg/matrix';
import { type LinearOperator, normalOf } from '../linalg/operator';
import { scoped } from '../simd/scratch';
import { conjugateGradients } from '../solvers/cg';
import { gmres } from '../solvers/gmres';
import type { Iteration, Solution, SolveOptions } from '../solvers/solver';
import { type Contender, preconditionerOf } from './contenders';
import type { Emit, SolveSummary } from './events';
import type { Experiment } from './experiment';
import type { Setup } from './setup';
import { timed } from './timing';

/** One contender, ready to solve. */
export interface Solver {
  readonly experiment: Experiment;
  readonly forward: LinearOperator;
  readonly contender: Contender;
  readonly setup: Setup;
}

/** CG squares what it is given, so data in extreme units is brought to size 1 by an exact power of two. */
function unitScale(u: Matrix): number {
  const largest = entriesOf(u).reduce((size, part) => Math.max(size, Math.abs(part)), 0);
  return largest > 0 ? 2 ** Math.min(1000, -Math.round(Math.log2(largest))) : 1;
}

export function solveOne(
  { experiment, forward, contender, setup }: Solver,
  u: Matrix,
  onIteration?: (iteration: Iteration) => void,
): Solution {
  const factor = unitScale(u);
  const scaled = scale(copy(u), factor);
  const options: SolveOptions = {
    tolerance: experiment.solveTol,
    maxIterations: experiment.maxIterations,
    preconditioner: setup.operator,
    onIteration:
      onIteration &&
      ((iteration) =>
        onIteration({ ...iteration, estimate: () => scale(copy(iteration.estimate()), 1 / factor) })),
  };
  const solution =
    contender === 'none'
      ? gmres(forward, scaled, options)
      : conjugateGradients(normalOf(forward), forward.applyAdjoint(scaled), options);
  scale(solution.x, 1 / factor);
  return solution;
}

export function summaryOf(
  { contender, setup }: Pick<Solver, 'contender' | 'setup'>,
  { outcome, iterations, residual }: Pick<SolveSummary, 'outcome' | 'iterations' | 'residual'>,
  seconds: number,
): SolveSummary {
  return {
    contender,
    preconditioner: preconditionerOf(contender),
    outcome,
    note: setup.note,
    iterations,
    residual,
    setupSeconds: setup.seconds,
    setupProducts: setup.products,
    bytes: setup.bytes,
    seconds,
  };
}

/** Solves for each column of the user's data with the chosen preconditioner. The summary is the worst column's. */
export function solveFor(solver: Solver, data: ComplexArray, emit: Emit): ComplexArray {
  return scoped(() => {
    const u = fromArray(data);
    const f = blank(solver.forward.cols, u.cols);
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
          const solution = solveOne(solver, colRange(u, column, 1));
          copyInto(colRange(f, column, 1), solution.x);
          if (!worst || difficulty(solution) > difficulty(worst)) worst = solution;
        });
      }
    });
    if (worst) emit({ type: 'solved', summary: summaryOf(solver, worst, seconds) });
    return toArray(f);
  });
}
