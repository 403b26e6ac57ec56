import { InputError } from '../errors';
import type { FactorsFormat } from '../formats/factors';
import { asColumnsOf } from '../formats/vectors';
import { type ComplexArray, fromArray, toArray } from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import { ArenaMemo } from './arena-memo';
import { methodFor } from '../methods/auto';
import { measureBaselines } from './baselines';
import type { Contender } from '../preconditioners/contenders';
import { extentFor, MEMORY_LIMIT_BYTES } from '../settings/cost';
import type { Emit } from './events';
import { type Experiment, reaches } from '../settings/experiment';
import { exportFactors, type Factorization, factorize, NO_FACTORS } from './factorize';
import { clampTolerances, estimateCost, obstacleTo } from '../settings/limits';
import { type Query, QUERIES } from '../pictures/queries';
import { runRace } from './race';
import { factorKey, setupKey } from '../settings/reuse';
import { type Setup, setUp } from './setup';
import { hasFixedShape } from '../settings/source';
import { contendersOf, shownInverse } from '../settings/stages';
import { imageProblem, signalProblem } from './test-solve';

import { StageCache } from './stage-cache';
import { solveOwnData } from './own-solve';
import { Refiner } from './refiner';
import { assessTestSolves } from './test-assessment';
import { analyse } from './spectra';

export interface RunRequest {
  readonly experiment: Experiment;
  /** The user's own vectors, and what to do with them. */
  readonly input?: { readonly action: 'apply' | 'adjoint' | 'solve'; readonly vectors: ComplexArray };
  readonly exportFactors?: FactorsFormat;
  /** Time the dense product, direct sums and the FFT too. */
  readonly baselines?: boolean;
  readonly memoryLimit?: number;
  /** In place of a run: something about the results of one. */
  readonly query?: Query;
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

/** A preconditioner, and what its solves have built on top of it. */
interface Prepared extends Setup {
  readonly memo: ArenaMemo;
}

/** A query starts no longer build than this. */
const MAX_UNASKED_SECONDS = 2;

/** Runs experiments one after another. It keeps the last K̇ and its preconditioners, so a changed setting reruns only what follows it. */
export class Pipeline {
  readonly #factorization = new StageCache<Factorization>();
  readonly #setups = new Map<Contender, StageCache<Prepared>>();

  run(request: RunRequest, emit: Emit): RunResult {
    const { experiment, warnings } = clampTolerances(request.experiment);
    const obstacle = obstacleTo(experiment, request.memoryLimit);
    if (obstacle) throw new InputError(obstacle);
    if (request.query) return { reply: this.#answer(experiment, request.query) };
    if (request.exportFactors && methodFor(experiment) === 'matrix-free') throw new InputError(NO_FACTORS);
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
    const { operator: forward } = factorization;
    // A product or an export leaves the preconditioners for the next solve.
    if (input ? input.action === 'solve' : !request.exportFactors)
      this.#dropSetups([...contendersOf(experiment), shownInverse(experiment)]);
    const prepared = (contender: Contender, tell: Emit): Prepared => {
      const cache = this.#setups.get(contender) ?? new StageCache<Prepared>();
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
      toArray((input.action === 'apply' ? forward.apply : forward.applyAdjoint)(fromArray(input.vectors)))
    );
  }

  #dropSetups(kept: readonly (Contender | undefined)[] = []): void {
    for (const [contender, cache] of this.#setups) {
      if (kept.includes(contender)) continue;
      cache.clear();
      this.#setups.delete(contender);
    }
  }

  #answer(experiment: Experiment, { name, details }: Query): unknown {
    const factorization = (): Factorization => {
      if (
        !this.#factorization.holds(factorKey(experiment)) &&
        estimateCost({ ...experiment, until: 'factorize' }).seconds > MAX_UNASKED_SECONDS
      )
        throw new InputError('The factors are no longer in memory. Run again to see this.');
      return this.#factorize(experiment, () => undefined);
    };
    return scoped(() => QUERIES[name]({ experiment, factorization }, details as never));
  }

  release(): void {
    this.#dropSetups();
    this.#factorization.clear();
  }
}
