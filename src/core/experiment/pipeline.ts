import { InputError } from '../errors';
import { exportFactors } from '../formats/factors';
import { kernelFor } from '../kernels/catalogue';
import { type ComplexArray, fromArray, toArray } from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import { chooseMethod, methodFor } from './auto';
import { measureBaselines } from './baselines';
import type { Emit } from './events';
import { type Experiment, kernelSpecOf, reaches } from './experiment';
import { type Factorization, factorize } from './factorize';
import { type Inversion, invert } from './invert';
import { clampTolerances, obstacleTo } from './limits';

import { PhaseCache } from './phase-cache';
import { compareSolvers, solveFor } from './solve';
import { analyse } from './spectra';
import { needsInverse } from './stages';

export interface RunRequest {
  readonly experiment: Experiment;
  /** The user's own vectors, and what to do with them. */
  readonly input?: { readonly action: 'apply' | 'adjoint' | 'solve'; readonly vectors: ComplexArray };
  readonly exportFactors?: boolean;
  /** Time the dense product, direct sums and the FFT too. */
  readonly baselines?: boolean;
  readonly memoryLimit?: number;
}

export interface RunResult {
  readonly vectors?: ComplexArray;
  /** The bytes of a .npz file. */
  readonly factors?: Uint8Array;
}

function refuseWrongLength({ experiment, input }: RunRequest): void {
  if (!input) return;
  const { rows, cols } = kernelFor(kernelSpecOf(experiment));
  const needed = (input.action === 'apply' ? cols : rows).count;
  if (input.vectors.rows !== needed) {
    throw new InputError(
      `The vectors have ${input.vectors.rows} entries, but the ${rows.count}×${cols.count} matrix needs ${needed}. Set n to match.`,
    );
  }
}

/** Runs experiments one after another. It keeps the last K̇ and Ġ, so a changed setting reruns only what follows it. */
export class Pipeline {
  readonly #factorization = new PhaseCache<Factorization>();
  readonly #inversion = new PhaseCache<Inversion>();

  run(request: RunRequest, emit: Emit): RunResult {
    const { experiment, warnings } = clampTolerances(request.experiment);
    const obstacle = obstacleTo(experiment, request.memoryLimit);
    if (obstacle) throw new InputError(obstacle);
    if (request.exportFactors && methodFor(experiment) === 'matrix-free')
      throw new InputError(
        'matrix-free stores no factors, so there are none to export. Choose another method.',
      );
    refuseWrongLength(request);
    for (const message of warnings) emit({ type: 'warning', message });

    const spec = kernelSpecOf(experiment);
    const factorKey = [
      spec,
      chooseMethod(experiment),
      experiment.order ?? experiment.rank ?? experiment.tol,
      experiment.sweeps,
    ];
    const factorization = this.#factorization.get(factorKey, emit, (arena, record) => {
      this.#inversion.clear();
      return factorize(arena, experiment, record);
    });
    const inversion = needsInverse(experiment)
      ? this.#inversion.get([experiment.inverseTol, experiment.skeletonization], emit, (arena, record) =>
          invert(arena, experiment, factorization, record),
        )
      : undefined;

    if (request.baselines)
      emit({ type: 'baselines', baselines: measureBaselines(spec, factorization.summary.error) });
    const forward = factorization.operator;
    const problem = { experiment, forward, inversion };
    const { input } = request;
    let vectors: ComplexArray | undefined;
    if (input?.action === 'solve') vectors = solveFor(problem, input.vectors, emit);
    else if (reaches(experiment, 'solve')) compareSolvers(problem, emit);
    if (input && input.action !== 'solve') {
      const product = input.action === 'apply' ? forward.apply : forward.applyAdjoint;
      vectors = scoped(() => toArray(product(fromArray(input.vectors))));
    }
    if (inversion && reaches(experiment, 'spectra')) analyse(spec, forward, inversion.operator, emit);
    const { butterfly } = factorization;
    return { vectors, factors: request.exportFactors && butterfly ? exportFactors(butterfly) : undefined };
  }

  release(): void {
    this.#inversion.clear();
    this.#factorization.clear();
  }
}
