import { extentFor } from '../butterfly/shapes';
import { InputError } from '../errors';
import type { FactorsFormat } from '../formats/factors';
import { asColumnsOf } from '../formats/vectors';
import { type ComplexArray, fromArray, type Matrix, toArray } from '../linalg/matrix';
import { methodFor } from '../settings/auto';
import { MEMORY_LIMIT_BYTES } from '../settings/cost';
import type { Experiment } from '../settings/experiment';
import { type Clamped, clampTolerances, estimateCost, obstacleTo } from '../settings/limits';
import { factorKey } from '../settings/reuse';
import { contendersOf, shownInverse } from '../settings/solvers';
import { hasFixedShape } from '../settings/source';
import { scoped } from '../simd/scratch';
import type { Solution } from '../solvers/solver';
import { measureBaselines } from './baselines';
import type { DampingPath, Emit } from './events';
import { exportFactors, requireStoredFactors } from './export';
import { type Factorization, factorize } from './factorize';
import { Setups } from './setups';
import { solveOne } from './solve';
import { solveForUser, solveTests } from './solving';
import { StageCache } from './stage-cache';

export interface RunRequest {
  readonly experiment: Experiment;
  /** The user's own vectors, and what to do with them. */
  readonly input?: { readonly action: 'apply' | 'adjoint' | 'solve'; readonly vectors: ComplexArray };
  readonly exportFactors?: FactorsFormat;
  /** Time the dense product, direct sums and the FFT too. */
  readonly baselines?: boolean;
  readonly memoryLimit?: number;
}

export interface RunResult {
  readonly vectors?: ComplexArray;
  readonly factors?: Uint8Array;
  readonly reply?: unknown;
}

function fittedInput({ experiment, input }: RunRequest): RunRequest['input'] {
  if (!input) return undefined;
  const { rows, cols } = extentFor(experiment);
  const needed = input.action === 'apply' ? cols : rows;
  const vectors = asColumnsOf(needed, input.vectors);
  if (vectors.rows === needed) return { ...input, vectors };
  const remedy =
    vectors.cols === needed
      ? ' Give one vector in each column.'
      : hasFixedShape(experiment)
        ? ''
        : ' Set n to match.';
  throw new InputError(
    `The vectors have ${vectors.rows} entries, but the ${rows}×${cols} matrix needs ${needed}.${remedy}`,
  );
}

function admitted({ experiment, memoryLimit }: RunRequest): Clamped {
  const clamped = clampTolerances(experiment);
  const obstacle = obstacleTo(clamped.experiment, memoryLimit);
  if (obstacle) throw new InputError(obstacle);
  return clamped;
}

/** A query starts no longer build than this. */
const MAX_UNASKED_SECONDS = 2;

/** Runs experiments one after another. It keeps the last K̇ and its preconditioners, so a changed setting reruns only what follows it. */
export class Pipeline {
  readonly #factorization = new StageCache<Factorization>();
  readonly #setups = new Setups();
  readonly #paths = new StageCache<DampingPath>();

  run(request: RunRequest, emit: Emit): RunResult {
    const { experiment, warnings } = admitted(request);
    if (request.exportFactors) requireStoredFactors(methodFor(experiment));
    const input = fittedInput(request);
    for (const message of warnings) emit({ type: 'warning', message });

    const factorization = this.#factorize(experiment, emit);
    const { spec } = factorization;
    if (request.baselines)
      emit({ type: 'baselines', baselines: measureBaselines(spec, factorization.summary.error) });
    const vectors = scoped(() => this.#solve({ ...request, experiment, input }, factorization, emit));

    return {
      vectors,
      factors: request.exportFactors ? exportFactors(factorization, request.exportFactors) : undefined,
    };
  }

  /** The plain iteration alone, in scratch memory, for a preview. Nothing assesses or refines it. */
  draftSolve(request: RunRequest, data: Matrix, emit: Emit): Solution {
    const { experiment } = admitted(request);
    const factorization = this.#factorize(experiment, emit);
    const contender = experiment.preconditioner;
    const setup = this.#setups.get(experiment, factorization, {}, contender, emit);
    return solveOne({ experiment, fit: {}, forward: factorization.operator, contender, setup }, data);
  }

  #factorize(experiment: Experiment, emit: Emit): Factorization {
    return this.#factorization.get(factorKey(experiment), emit, (arena, record) => {
      this.#setups.dropAllBut();
      return factorize(arena, experiment, record);
    });
  }

  #solve(request: RunRequest, factorization: Factorization, emit: Emit): ComplexArray | undefined {
    const { experiment, input } = request;
    const { product } = factorization;
    // A product or an export leaves the preconditioners for the next solve.
    if (input ? input.action === 'solve' : !request.exportFactors)
      this.#setups.dropAllBut([...contendersOf(experiment), shownInverse(experiment)]);
    const memoryLimit = request.memoryLimit ?? MEMORY_LIMIT_BYTES;
    const solving = { experiment, factorization, setups: this.#setups, paths: this.#paths, memoryLimit };
    if (input?.action === 'solve') return solveForUser(solving, input.vectors, emit);
    solveTests(solving, emit);
    return (
      input &&
      toArray((input.action === 'apply' ? product.apply : product.applyAdjoint)(fromArray(input.vectors)))
    );
  }

  /** The factors of an earlier run, for a query about them. If they are gone and cheap, they are built again. */
  factorsOf(request: RunRequest): Factorization {
    const { experiment } = admitted(request);
    if (
      !this.#factorization.holds(factorKey(experiment)) &&
      estimateCost({ ...experiment, until: 'factorize' }).seconds > MAX_UNASKED_SECONDS
    )
      throw new InputError('The factors are no longer in memory. Run again to see this.');
    return this.#factorize(experiment, () => undefined);
  }

  release(): void {
    this.#setups.dropAllBut();
    this.#paths.clear();
    this.#factorization.clear();
  }
}
