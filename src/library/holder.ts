import { InputError } from '../core/errors';
import { contentsOf } from '../core/formats/given-arrays';
import { columnOf } from '../core/formats/plain-arrays';
import { codeFor, describeOperator, type UserOperator } from '../core/formats/user-code';
import { type FileReference, holdFile, referenceTo } from '../core/kernels/files';
import type { OperatorDescription } from '../core/kernels/operator-description';
import { holdOperator, type OperatorCode } from '../core/kernels/own-operator';
import { MEMORY_LIMIT_BYTES } from '../core/settings/cost';
import { watching } from '../core/simd/parallel';
import { openRunner } from '../core/tools/run/runner';
import type { ExperimentTypes } from '../core/tools/run/tool';
import type { RunContext, Runner } from '../core/tools/runner';
import type { Watching } from './types';

type ExperimentRunner = Required<Runner<ExperimentTypes>>;

let operatorCount = 0;
const abandoned = new FinalizationRegistry<() => void>((release) => release());

/** Made out here, so that it does not keep its holder alive. */
function releaserOf(runner: ExperimentRunner, ...held: (() => void)[][]): () => void {
  return () => {
    runner.release();
    for (const drop of held.flatMap((files) => files.splice(0))) drop();
  };
}

/** The memory of one factorization, which is freed once none of its methods can be reached. */
export class Holder {
  readonly warnings: string[] = [];
  readonly #runner = openRunner();
  readonly #files: (() => void)[] = [];
  readonly #weights: (() => void)[] = [];
  readonly #free = releaserOf(this.#runner, this.#files, this.#weights);
  /** The core holds it only during a run, so that it can be collected with the factorization. */
  #operator?: { key: string; code: OperatorCode };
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

  takeOperator(given: UserOperator): OperatorDescription {
    const description = describeOperator(given, `library ${++operatorCount}`, 'the operator');
    this.#operator = { key: description.key, code: codeFor(given, description) };
    return description;
  }

  use<Result>(
    work: (runner: ExperimentRunner, context: RunContext<ExperimentTypes>) => Result,
    { signal, onProgress }: Watching = {},
  ): Result {
    if (this.#isReleased) throw new InputError('This factorization has been released.');
    const check = (): void => signal?.throwIfAborted();
    check();
    const drop = this.#operator && holdOperator(this.#operator.key, this.#operator.code);
    const emit: RunContext<ExperimentTypes>['emit'] = (event) => {
      if (event.type === 'progress')
        onProgress?.({ stage: event.stage ?? '', fraction: event.fraction, label: event.label });
      check();
    };
    try {
      return watching(check, () => work(this.#runner, { emit, memoryLimit: MEMORY_LIMIT_BYTES }));
    } finally {
      drop?.();
    }
  }

  readonly release = (): void => {
    this.#isReleased = true;
    this.#free();
  };
}
