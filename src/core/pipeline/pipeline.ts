import { extentFor } from '../butterfly/shapes';
import { InputError } from '../errors';
import type { FactorsFormat } from '../formats/factors';
import { asColumnsOf } from '../formats/vectors';
import { type ComplexArray, fromArray, toArray } from '../linalg/matrix';
import type { Contender } from '../preconditioners/contenders';
import { methodFor } from '../settings/auto';
import { MEMORY_LIMIT_BYTES } from '../settings/cost';
import { type Experiment, reaches } from '../settings/experiment';
import { type Clamped, clampTolerances, estimateCost, obstacleTo } from '../settings/limits';
import { factorKey, setupKey } from '../settings/reuse';
import { contendersOf, shownInverse } from '../settings/solvers';
import { hasFixedShape } from '../settings/source';
import { scoped } from '../simd/scratch';
import { ArenaMemo } from './arena-memo';
import { measureBaselines } from './baselines';
import type { Emit } from './events';
import { exportFactors, requireStoredFactors } from './export';
import { type Factorization, factorize } from './factorize';
import { solveOwnData } from './own-solve';
import { runRace } from './race';
import { Refiner } from './refiner';
import { setUp, type Setup } from './setup';
import { analyse } from './spectra';
import { StageCache } from './stage-cache';
import { assessTestSolves } from './test-assessment';
import { imageProblem, signalProblem } from './test-solve';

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

/** A preconditioner, and what its solves have built on top of it. */
interface KeptSetup extends Setup {
  readonly memo: ArenaMemo;
}

/** A query starts no longer build than this. */
const MAX_UNASKED_SECONDS = 2;

/** Runs experiments one after another. It keeps the last K̇ and its preconditioners, so a changed setting reruns only what follows it. */
export class Pipeline {
  readonly #factorization = new StageCache<Factorization>();
  readonly #setups = new Map<Contender, StageCache<KeptSetup>>();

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

  #factorize(experiment: Experiment, emit: Emit): Factorization {
    return this.#factorization.get(factorKey(experiment), emit, (arena, record) => {
      this.#dropSetups();
      return factorize(arena, experiment, record);
    });
  }

  #solve(request: RunRequest, factorization: Factorization, emit: Emit): ComplexArray | undefined {
    const { experiment, input } = request;
    const { operator: forward, product } = factorization;
    // A product or an export leaves the preconditioners for the next solve.
    if (input ? input.action === 'solve' : !request.exportFactors)
      this.#dropSetups([...contendersOf(experiment), shownInverse(experiment)]);
    const prepared = (contender: Contender, tell: Emit): KeptSetup => {
      const cache = this.#setups.get(contender) ?? new StageCache<KeptSetup>();
      this.#setups.set(contender, cache);
      return cache.get(setupKey(experiment), tell, (arena, record) => ({
        ...setUp(arena, experiment, contender, factorization, record),
        memo: new ArenaMemo(arena),
      }));
    };
    const refinerOf = (contender: Contender): Refiner => {
      const setup = prepared(contender, () => undefined);
      return new Refiner(
        setup.memo,
        experiment,
        factorization,
        setup,
        request.memoryLimit ?? MEMORY_LIMIT_BYTES,
      );
    };
    if (input?.action === 'solve')
      return solveOwnData({ experiment, forward, prepared, refinerOf }, input.vectors, emit);
    if (!experiment.race && shownInverse(experiment)) prepared('inverse', emit);
    if (reaches(experiment, 'solve')) {
      const problem = (experiment.image ? imageProblem : signalProblem)(experiment, factorization, emit);
      const finishers = runRace({ experiment, factorization, setUp: prepared }, problem, emit);
      assessTestSolves(finishers, problem, ({ contender }) => refinerOf(contender), emit);
      if (reaches(experiment, 'spectra')) analyse(experiment, factorization, finishers, emit);
    }
    return (
      input &&
      toArray((input.action === 'apply' ? product.apply : product.applyAdjoint)(fromArray(input.vectors)))
    );
  }

  #dropSetups(kept: readonly (Contender | undefined)[] = []): void {
    for (const [contender, cache] of this.#setups) {
      if (kept.includes(contender)) continue;
      cache.clear();
      this.#setups.delete(contender);
    }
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
    this.#dropSetups();
    this.#factorization.clear();
  }
}
