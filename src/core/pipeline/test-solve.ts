// A solve whose answer is known, timed and traced as it goes.

import { fullTreesOf } from '../butterfly/full-trees';
import { dimensionOf } from '../kernels/catalogue';
import { directOperator } from '../kernels/direct';
import { addScaled, difference, norm } from '../linalg/arithmetic';
import { blank, entryAt, type Matrix, placeRows, zeros } from '../linalg/matrix';
import { whiteNoise } from '../linalg/random';
import { RandomStream } from '../linalg/stream';
import { preconditionerOf } from '../preconditioners/contenders';
import type { Experiment } from '../settings/experiment';
import { centredFourier, imageOn, PHANTOMS, realParts, spectrumOf } from '../signals/images';
import { signalOf } from '../signals/signals';
import { scoped } from '../simd/scratch';
import { energyErrorsOf, ritzValuesOf } from '../solvers/cg';
import { isWide } from '../solvers/least-squares';
import type { CgStep, Solution } from '../solvers/solver';
import { bestSeconds } from '../timing';
import { indexRange } from '../trees/points';
import type { Emit, SolveSummary, TracePoint } from './events';
import type { Factorization } from './factorize';
import { solveOne, type Solver, summaryOf } from './solve';

/** It lasts as long as the enclosing scope. */
export interface TestProblem {
  readonly truth: Matrix;
  readonly data: Matrix;
  /** Whether K itself made the data, and not K̇, whose own error would then not show. */
  readonly isFromK: boolean;
  /** A solution as the page draws it. Absent where it draws none. */
  readonly draw?: (solution: Matrix) => Float32Array;
}

/** Direct sums make the data up to this many entries: in a race, for an image, and in a run that is waited for. */
const MAX_SUMMED = { race: 2 ** 28, image: 2 ** 26, alone: 2 ** 22 };
const DRAWN_SAMPLES = 400;
const MILLISECONDS_BETWEEN_EVENTS = 60;
/** Every iteration is traced up to this one, and after it about one in each 3%. */
const ALL_TRACED = 64;
/** One pause of the thread would decide a race this short, so it takes the best of several tries. */
const RETIMED_SECONDS = 0.06;
const MAX_RITZ_STEPS = 3000;

function dataFor(
  truth: Matrix,
  { race, image, noise, seed }: Experiment,
  { spec, operator }: Factorization,
): Omit<TestProblem, 'draw'> {
  const isFromK = operator.rows * operator.cols <= MAX_SUMMED[race ? (image ? 'image' : 'race') : 'alone'];
  const data = (isFromK ? directOperator(spec) : operator).apply(truth);
  const size = (noise * norm(data)) / Math.sqrt(data.rows);
  addScaled(data, size, whiteNoise(data.rows, 1, new RandomStream(seed, 'noise')));
  return { truth, data, isFromK };
}

export function signalProblem(experiment: Experiment, factorization: Factorization, emit: Emit): TestProblem {
  const { signal, race, seed } = experiment;
  const { order } = fullTreesOf(factorization.spec)[1];
  const name = signal ?? (race ? 'steps' : 'noise');
  const spikeAt = (Math.floor(0.7 * DRAWN_SAMPLES) + 0.5) / DRAWN_SAMPLES;
  const truth = placeRows(blank(order.length, 1), order, signalOf(name, order.length, seed, spikeAt));
  const count = Math.min(DRAWN_SAMPLES, order.length);
  const drawn = indexRange(0, count).map((k) => order[Math.floor(((k + 0.5) / count) * order.length)]);
  const draw = (solution: Matrix): Float32Array =>
    Float32Array.from(drawn, (row) => entryAt(solution, row, 0)[0]);
  if (race) emit({ type: 'posed', truth: draw(truth) });
  return { ...dataFor(truth, experiment, factorization), draw: race ? draw : undefined };
}

/** The unknown is an image's spectrum. */
export function imageProblem(experiment: Experiment, factorization: Factorization, emit: Emit): TestProblem {
  const { spec } = factorization;
  const dimension = dimensionOf({ kernel: spec.id });
  const image = imageOn(spec.n, dimension, experiment.image ?? PHANTOMS[0]);
  const fourier = centredFourier(spec.n, dimension);
  const problem = dataFor(spectrumOf(image, fourier), experiment, factorization);
  emit({ type: 'posed', truth: image, data: realParts(problem.data) });
  return { ...problem, draw: (solution) => realParts(fourier.applyAdjoint(solution)) };
}

function solveDirectly(
  { forward, setup: { operator } }: Solver,
  { data, truth }: TestProblem,
): SolveSummary['direct'] {
  const solve = (): Matrix | undefined =>
    operator &&
    (isWide(forward)
      ? forward.applyAdjoint(operator.apply(data))
      : operator.apply(forward.applyAdjoint(data)));
  const x = solve();
  return (
    x && {
      iteration: 0,
      seconds: bestSeconds(solve),
      residual:
        norm(forward.applyAdjoint(difference(data, forward.apply(x)))) /
        (norm(forward.applyAdjoint(data)) || 1),
      error: norm(difference(x, truth)) / (norm(truth) || 1),
    }
  );
}

/** The clock stops while a point is traced. `onProgress` hears how far the solve has come, from 0 to 1. */
export function traceSolve(
  solver: Solver,
  problem: TestProblem,
  emit: Emit,
  onProgress: (fraction: number, iteration: number) => void,
): Solution {
  const { contender, experiment } = solver;
  const { truth, data, draw } = problem;
  const steps: CgStep[] = [];
  const pointOf = (iteration: number, seconds: number, residual: number, x: Matrix): TracePoint => ({
    iteration,
    seconds,
    residual,
    error: norm(difference(x, truth)) / (norm(truth) || 1),
    estimate: draw?.(x),
  });
  let unsent = [pointOf(0, 0, 1, zeros(truth.rows, 1))];
  let iteration = 0;
  let traced = 0;
  let reached = 0;
  let paused = 0;
  let lastSent = 0;
  const send = (): void => {
    emit({ type: 'iterated', contender, points: unsent });
    if (experiment.race && steps.length > 0)
      emit({
        type: 'analysed',
        contender,
        analysis: { ritzValues: ritzValuesOf(steps.slice(0, MAX_RITZ_STEPS)) },
      });
    onProgress(Math.min(1, reached), iteration);
    unsent = [];
    lastSent = performance.now();
  };
  send();
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000 - paused;
  const solution = solveOne(solver, data, ({ residual, estimate, step }) => {
    if (step) steps.push(step);
    if (++iteration > ALL_TRACED && iteration < 1.03 * traced) return;
    const seconds = elapsed();
    reached = Math.max(
      reached,
      Math.log(residual) / Math.log(experiment.solveTol),
      iteration / experiment.maxIterations,
    );
    unsent.push(scoped(() => pointOf((traced = iteration), seconds, residual, estimate())));
    if (performance.now() - lastSent > MILLISECONDS_BETWEEN_EVENTS) send();
    paused += elapsed() - seconds;
  });
  const last = pointOf(solution.iterations, elapsed(), solution.residual, solution.x);
  if (last.iteration > traced) unsent.push(last);
  send();
  if (experiment.race && steps.length > 0)
    emit({ type: 'analysed', contender, analysis: { energyErrors: energyErrorsOf(steps) } });
  const direct =
    experiment.race && preconditionerOf(contender) === 'inverse' ? solveDirectly(solver, problem) : undefined;
  const seconds =
    experiment.race && last.seconds < RETIMED_SECONDS
      ? bestSeconds(() => solveOne(solver, data))
      : last.seconds;
  emit({
    type: 'solved',
    summary: {
      ...summaryOf(solver, solution, seconds),
      solutionError: last.error,
      dataFrom: problem.isFromK ? 'kernel' : 'factors',
      direct,
    },
  });
  return solution;
}
