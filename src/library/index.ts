// The package's whole public interface. It computes on the calling thread.

import { InputError } from '../core/errors';
import type { Assessment, FactorizationSummary, SolveSummary } from '../core/pipeline/events';
import { parseSettings, type Experiment } from '../core/settings/experiment';
import { choice, FIELDS, parseField } from '../core/settings/fields';
import { Pipeline, type RunRequest, type RunResult } from '../core/pipeline/pipeline';
import { EMPTY_REPORT, withEvent, type Report } from '../core/pipeline/report';
import { FACTORIZE_FIELDS } from '../core/settings/source';
import { holdFile, referenceTo, type FileReference } from '../core/kernels/files';
import type { ComplexArray } from '../core/linalg/matrix';
import { columnOf, contentsOf, vectorOf } from './convert';
import { settingsFor } from './options';
import type { Factorization, FactorizeOptions } from './types.js';

export type {
  Factorization,
  FactorizeOptions,
  FileBytes,
  Points,
  Scattering,
  ScatterOptions,
  Solution,
  SolveOptions,
  Vector,
  VectorLike,
  VelocityScan,
  VelocityScanOptions,
} from './types.js';
export { scatter, velocityScan } from './waves.js';

const SOLVE_OPTIONS = [
  'preconditioner',
  'inverseTol',
  'solveTol',
  'maxIterations',
  'damp',
  'noiseLevel',
  'weights',
] as const;

const abandoned = new FinalizationRegistry<() => void>((release) => release());

/** Made out here, so that it does not keep its holder alive. */
function releaserOf(pipeline: Pipeline, ...held: (() => void)[][]): () => void {
  return () => {
    pipeline.release();
    for (const drop of held.flatMap((files) => files.splice(0))) drop();
  };
}

/** The memory of one factorization, which is freed once none of its methods can be reached. */
class Holder {
  readonly warnings: string[] = [];
  readonly #pipeline = new Pipeline();
  readonly #files: (() => void)[] = [];
  readonly #weights: (() => void)[] = [];
  readonly #free = releaserOf(this.#pipeline, this.#files, this.#weights);
  #isReleased = false;

  constructor() {
    abandoned.register(this, this.#free);
  }

  readonly load = (name: string, value: never): FileReference => {
    const contents = contentsOf(name, value);
    const reference = referenceTo(contents, name);
    this.#files.push(holdFile(reference, contents));
    this.warnings.push(...(contents.warnings ?? []));
    return reference;
  };

  /** Only the latest weights are held, as a program may reweight many times. */
  readonly loadWeights = (name: string, value: never): FileReference => {
    const contents = columnOf(name, value);
    const reference = referenceTo(contents, name);
    const drop = holdFile(reference, contents);
    this.#weights.splice(0, 1, drop)[0]?.();
    return reference;
  };

  run(request: RunRequest): Report & RunResult {
    if (this.#isReleased) throw new InputError('This factorization has been released.');
    let report = EMPTY_REPORT;
    const result = this.#pipeline.run(
      request,
      (event) => event.type === 'chain' || (report = withEvent(report, event)),
    );
    return { ...report, ...result };
  }

  readonly release = (): void => {
    this.#isReleased = true;
    this.#free();
  };
}

function build(holder: Holder, { params = {}, ...options }: FactorizeOptions): Factorization {
  const settings = [
    ...settingsFor(FIELDS, options, holder.load, FACTORIZE_FIELDS),
    ...Object.entries(params).map(([name, value]) => ['param', `${name}=${value}`] as const),
  ];
  const experimentUntil = (until: string, more: [string, unknown][] = []): Experiment =>
    parseSettings([...settings, ...more, ['until', until]]);
  const experiment = experimentUntil('factorize');
  const { factorization, warnings } = holder.run({ experiment });
  const { rows, cols, method, error, check, bytes } = factorization as FactorizationSummary;
  const product =
    (action: 'apply' | 'adjoint'): Factorization['apply'] =>
    (x) =>
      vectorOf(
        holder.run({ experiment, input: { action, vectors: columnOf('x', x) } }).vectors as ComplexArray,
      );
  return {
    rows,
    cols,
    method,
    error,
    check,
    bytes,
    warnings: [...holder.warnings, ...warnings],
    apply: product('apply'),
    adjoint: product('adjoint'),
    solve: (u, solveOptions = {}) => {
      const solving = experimentUntil(
        'solve',
        settingsFor(FIELDS, solveOptions, holder.loadWeights, SOLVE_OPTIONS),
      );
      const result = holder.run({
        experiment: solving,
        input: { action: 'solve', vectors: columnOf('u', u) },
      });
      const solve = result.solves[solving.preconditioner] as SolveSummary & Assessment;
      return {
        x: vectorOf(result.vectors as ComplexArray),
        converged: solve.outcome === 'converged',
        iterations: solve.iterations,
        residual: solve.residual,
        dataResidual: solve.dataResidual,
        condition: solve.condition,
        errorEstimate: solve.errorEstimate,
        damp: solve.damp ?? 0,
        note: solve.note,
        warnings: result.warnings.filter((one) => !warnings.includes(one)),
      };
    },
    export: (format = 'npz') =>
      holder.run({ experiment, exportFactors: parseField(choice('format', '', ['npz', 'mat']), format) })
        .factors as Uint8Array,
    release: holder.release,
  };
}

/** Builds a butterfly factorization. Bad input throws an Error whose name is InputError. */
export function factorize(options: FactorizeOptions): Factorization {
  const holder = new Holder();
  try {
    return build(holder, options);
  } catch (error) {
    holder.release();
    throw error;
  }
}
