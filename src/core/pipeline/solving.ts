// The stages after the factors: choose the damping, and solve for the user's data or for those of a test.
import { extentFor } from '../butterfly/shapes';
import { InputError } from '../errors';
import { isGridOf, rowByRow } from '../formats/vectors';
import { describeFile, fileAt, type FileReference, matrixFinderOf } from '../kernels/files';
import { colRange, type ComplexArray, entriesOf, fromArray, type Matrix, toArray } from '../linalg/matrix';
import { adjointOf, compose, type LinearOperator } from '../linalg/operator';
import { diagonalOperator } from '../linalg/tensor';
import { type Contender, preconditionerOf } from '../preconditioners/contenders';
import { type Experiment, reaches } from '../settings/experiment';
import { pathKey } from '../settings/reuse';
import { dampingOf, shownInverse, tracesDamping } from '../settings/solvers';
import { type Fit, fitData, fitOperator } from '../solvers/fit';
import { isWide } from '../solvers/least-squares';
import { doubtAbout, traceDamping } from './damping';
import type { DampingPath, Emit } from './events';
import type { Factorization } from './factorize';
import { type SolveContext, solveOwnData } from './own-solve';
import { runRace } from './race';
import { Refiner } from './refiner';
import type { Setups } from './setups';
import { analyse } from './spectra';
import type { StageCache } from './stage-cache';
import { assessTestSolves } from './test-assessment';
import { imageProblem, lineDrawer, signalProblem, type TestProblem } from './test-problems';

/** A run's factors, and what the pipeline keeps between runs. */
export interface Solving {
  readonly experiment: Experiment;
  readonly factorization: Factorization;
  readonly setups: Setups;
  readonly paths: StageCache<DampingPath>;
  readonly memoryLimit: number;
}

const SILENT: Emit = () => undefined;
/** Their squares, and those of K's entries, must stay far from overflow. */
const WEIGHT_LIMIT = 1e50;

function asVector(file: Matrix, length?: number): Matrix {
  if (length && isGridOf(length, file))
    return fromArray({ rows: length, cols: 1, data: rowByRow(toArray(file), file.rows) });
  return file.rows === 1 ? { ...file, rows: file.cols, cols: 1, stride: file.cols } : file;
}

function weightsOf(file: FileReference): Fit['weights'] {
  const find = matrixFinderOf(file);
  const parts = entriesOf(find());
  const { name } = describeFile(file);
  const bad = parts.findIndex((part, k) => (k % 2 ? part !== 0 : part < 0 || part > WEIGHT_LIMIT));
  if (bad >= 0)
    throw new InputError(
      `Row ${(bad >> 1) + 1} of ${name} is no weight. Weights are real, from 0 to ${WEIGHT_LIMIT}.`,
    );
  if (!parts.some((part) => part > 1 / WEIGHT_LIMIT))
    throw new InputError(`All the weights in ${name} are zero or below ${1 / WEIGHT_LIMIT}.`);
  return diagonalOperator(() => asVector(find()));
}

function contextFor({ experiment, factorization, setups, memoryLimit }: Solving, fit: Fit): SolveContext {
  const prepared: SolveContext['prepared'] = (contender, emit) =>
    setups.get(experiment, factorization, fit, contender, emit);
  return {
    experiment,
    fit,
    forward: fitOperator(fit, factorization.operator),
    prepared,
    refinerOf: (contender) =>
      new Refiner({ experiment, factorization, fit }, prepared(contender, SILENT), memoryLimit),
  };
}

/** In the plane Ġ is too costly to factor for each λ. */
function inverseForPath(experiment: Experiment): Contender | undefined {
  const contender = experiment.race ? shownInverse(experiment) : experiment.preconditioner;
  const isInverse = contender !== undefined && preconditionerOf(contender) === 'inverse';
  return isInverse && extentFor(experiment).filling === 1 ? contender : undefined;
}

type Posed = Pick<TestProblem, 'data' | 'draw'> & { readonly truth?: Matrix };

/** The experiment's weights, and its damping or the one that these data call for. Only a test's path is kept. */
function fitFor(solving: Solving, { data, truth, draw }: Posed, isTest: boolean, emit: Emit): Fit {
  const { experiment, factorization, setups, paths } = solving;
  const weights = experiment.weights === undefined ? undefined : weightsOf(experiment.weights);
  const asked = dampingOf(experiment);
  if (asked !== 'auto' && !(isTest && tracesDamping(experiment))) return { weights, damp: asked };
  const inverse = inverseForPath(experiment);
  const { noise, maxIterations, seed } = experiment;
  const trace = (): DampingPath =>
    traceDamping(
      {
        operator: fitOperator({ weights }, factorization.operator),
        data: fitData({ weights }, data, 0),
        error: factorization.summary.error,
        noiseLevel:
          experiment.noiseLevel ??
          (truth && noise > 0 && !weights ? noise / Math.hypot(1, noise) : undefined),
        inverseAt:
          inverse === undefined
            ? undefined
            : (damp) => setups.get(experiment, factorization, { weights, damp }, inverse, SILENT).operator,
        ...{ truth, draw, maxIterations, seed },
      },
      emit,
    );
  const path = isTest ? paths.get(pathKey(experiment), emit, trace) : trace();
  const damp = asked === 'auto' ? path.chosen : (asked ?? 0);
  emit({ type: 'damped', path, damp });
  const doubt = asked === 'auto' && doubtAbout(path);
  if (doubt) emit({ type: 'warning', message: doubt });
  return { weights, damp };
}

/** The first vector decides an automatic damping for them all. */
export function solveForUser(solving: Solving, vectors: ComplexArray, emit: Emit): ComplexArray {
  const fit = fitFor(solving, { data: colRange(fromArray(vectors), 0, 1) }, false, emit);
  return solveOwnData(contextFor(solving, fit), vectors, emit);
}

/** Ġ K̇* u, or K̇* Ġ u where K is wide: one product with the approximate inverse, and no iteration. */
export function invertForUser(solving: Solving, vectors: ComplexArray, emit: Emit): ComplexArray {
  const { forward, prepared } = contextFor(solving, {});
  const factors = [prepared('inverse', emit).operator as LinearOperator, adjointOf(forward)];
  return toArray(compose(...(isWide(forward) ? factors.reverse() : factors)).apply(fromArray(vectors)));
}

/** The user's right-hand side has no known solution, so a refined one stands for it. */
function ownProblem(solving: Solving, file: FileReference, emit: Emit): [TestProblem, Fit] {
  const { experiment, factorization } = solving;
  const data = colRange(asVector(fileAt(file), factorization.operator.rows), 0, 1);
  const draw = lineDrawer(factorization.spec);
  const fit = fitFor(solving, { data, draw }, true, emit);
  const chosen = shownInverse(experiment) ?? 'cg';
  const truth = fromArray(solveOwnData(contextFor(solving, fit), toArray(data), SILENT, chosen));
  emit({ type: 'posed', truth: draw(truth) });
  return [{ data, truth, draw, dataFrom: 'user' }, fit];
}

function testProblem(solving: Solving, emit: Emit): [TestProblem, Fit] {
  const { experiment, factorization } = solving;
  if (experiment.rhs) return ownProblem(solving, experiment.rhs, emit);
  const problem = (experiment.image ? imageProblem : signalProblem)(experiment, factorization, emit);
  return [problem, fitFor(solving, problem, true, emit)];
}

/** Ġ, the test solves and the spectra, as far as the experiment goes. */
export function solveTests(solving: Solving, emit: Emit): void {
  const { experiment, factorization } = solving;
  if (experiment.until === 'factorize') return;
  const showInverse = (fit: Fit): unknown =>
    !experiment.race && shownInverse(experiment) && contextFor(solving, fit).prepared('inverse', emit);
  if (!reaches(experiment, 'solve') && dampingOf(experiment) === undefined && !experiment.weights)
    return void showInverse({});
  const [posed, fit] = testProblem(solving, emit);
  showInverse(fit);
  if (!reaches(experiment, 'solve')) return;
  const context = contextFor(solving, fit);
  const problem = { ...posed, data: fitData(fit, posed.data, factorization.operator.cols) };
  const finishers = runRace(context, problem, emit);
  assessTestSolves(finishers, problem, ({ contender }) => context.refinerOf(contender), emit);
  if (reaches(experiment, 'spectra')) analyse({ experiment, factorization, fit }, finishers, emit);
}
