import { extentFor } from '../butterfly/shapes';
import { InputError } from '../errors';
import type { FactorsFormat } from '../formats/factors';
import { asColumnsOf, isGridOf, rowByRow } from '../formats/vectors';
import { kernelFor } from '../kernels/catalogue';
import { type ComplexArray, fromArray, toArray } from '../linalg/matrix';
import { methodFor } from '../settings/auto';
import { MEMORY_LIMIT_BYTES } from '../settings/cost';
import type { Experiment } from '../settings/experiment';
import { type Clamped, clampTolerances, estimateCost, obstacleTo } from '../settings/limits';
import { factorKey } from '../settings/reuse';
import { contendersOf, shownInverse } from '../settings/solvers';
import { hasFixedShape } from '../settings/source';
import { scoped } from '../simd/scratch';
import { ArenaMemo } from './arena-memo';
import { measureBaselines } from './build/baselines';
import type { DampingPath, Emit } from './events';
import { exportFactors, requireStoredFactors } from './build/export-factors';
import { type Factorization, factorize } from './build/factorize';
import { multiplyForUser } from './product/user-vectors';
import { PreconditionerCache } from './solve/preconditioner-cache';
import { invertForUser, solveForUser, solveTests } from './solve/stage';
import { StageCache } from './stage-cache';

export interface RunRequest {
  readonly experiment: Experiment;
  /** The user's own vectors, and what to do with them. */
  readonly input?: {
    readonly action: 'apply' | 'adjoint' | 'solve' | 'invert';
    readonly vectors: ComplexArray;
    /** For a product that is to be that of the factors alone, and so exactly linear. */
    readonly isUnchecked?: boolean;
  };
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

type Input = NonNullable<RunRequest['input']>;

interface ShapedInput extends Input {
  /** It was a square array of the values on a grid. */
  readonly isGrid?: boolean;
}

function shapedInput({ experiment, input }: RunRequest): ShapedInput | undefined {
  if (!input) return undefined;
  const { rows, cols, dimension } = extentFor(experiment);
  const needed = input.action === 'apply' ? cols : rows;
  const vectors = asColumnsOf(needed, input.vectors);
  if (vectors.rows === needed) return { ...input, vectors };
  if (dimension === 2 && isGridOf(needed, vectors))
    return {
      ...input,
      isGrid: true,
      vectors: { rows: needed, cols: 1, data: rowByRow(vectors, vectors.rows) },
    };
  const remedy =
    vectors.cols === needed
      ? ' Give one vector in each column.'
      : hasFixedShape(experiment)
        ? ''
        : ` Set n to ${dimension === 2 && vectors.rows === vectors.cols ? vectors.rows : 'match'}.`;
  throw new InputError(
    `The vectors have ${vectors.rows} entries, but the ${rows}×${cols} matrix needs ${needed}.${remedy}`,
  );
}

/** A grid's values come back as a square array, where the other side is a grid too. */
function shapedLike(
  { isGrid, action }: ShapedInput,
  { spec }: Factorization,
  vectors: ComplexArray,
): ComplexArray {
  const { rows, cols } = kernelFor(spec);
  const [side] = (isGrid && (action === 'apply' ? rows : cols).sides) || [];
  const isListed = isGrid && spec.own && rows.count === cols.count;
  const length = side ?? (isListed ? Math.sqrt(vectors.rows) : 0);
  return length ? { rows: length, cols: length, data: rowByRow(vectors, length) } : vectors;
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
  readonly #setups = new PreconditionerCache();
  readonly #paths = new StageCache<DampingPath>();
  readonly #forProducts = new StageCache<ArenaMemo>();

  run(request: RunRequest, emit: Emit): RunResult {
    const { experiment, warnings } = admitted(request);
    if (request.exportFactors) requireStoredFactors(methodFor(experiment));
    const input = shapedInput(request);
    for (const message of warnings) emit({ type: 'warning', message });

    const factorization = this.#factorize(experiment, emit);
    const { spec } = factorization;
    if (request.baselines)
      emit({ type: 'baselines', baselines: measureBaselines(spec, factorization.summary.error) });
    const vectors = scoped(() => this.#solve({ ...request, experiment, input }, factorization, emit));

    return {
      vectors: vectors && input && shapedLike(input, factorization, vectors),
      factors: request.exportFactors ? exportFactors(factorization, request.exportFactors) : undefined,
    };
  }

  #factorize(experiment: Experiment, emit: Emit): Factorization {
    return this.#factorization.get(factorKey(experiment), emit, (arena, record) => {
      this.#setups.dropAllBut();
      this.#forProducts.clear();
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
    if (input?.action === 'invert') return invertForUser(solving, input.vectors, emit);
    solveTests(solving, emit);
    if (!input) return undefined;
    const isAdjoint = input.action === 'adjoint';
    const vectors = fromArray(input.vectors);
    if (input.isUnchecked) return toArray((isAdjoint ? product.applyAdjoint : product.apply)(vectors));
    const memo = this.#forProducts.get([], emit, (arena) => new ArenaMemo(arena));
    return toArray(multiplyForUser({ ...solving, isAdjoint, memo }, vectors, emit));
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
    this.#forProducts.clear();
    this.#factorization.clear();
  }
}
