// The last phase of a run: how good Ġ K̇* is as an inverse, and the eigenvalues before and after it.
import { directOperator } from '../kernels/direct';
import type { KernelSpec } from '../kernels/kernel';
import { eigenvalues } from '../linalg/eigenvalues';
import { estimateNorm, ritzValues } from '../linalg/krylov';
import { identity } from '../linalg/matrix';
import {
  adjointOf,
  compose,
  identityMinus,
  type LinearOperator,
  normalOf,
  scaledBy,
} from '../linalg/operator';
import { RandomStream } from '../linalg/stream';
import { scoped } from '../simd/scratch';
import type { Emit, Spectrum, SpectrumName } from './events';

/** The only N×N matrices that a run forms are these. */
export const MAX_DENSE_SIZE = 256;
const MAX_DIRECT_SIZE = 4096;
/** As in the Inverse paper. */
const NORM_PRECISION = 0.01;
const KRYLOV_STEPS: Record<SpectrumName, number> = { kernel: 64, normal: 32, preconditioned: 16 };

export function analyse(
  spec: KernelSpec,
  forward: LinearOperator,
  inverse: LinearOperator,
  emit: Emit,
): void {
  const size = forward.cols;
  const progress = (done: number, label: string): void =>
    emit({ type: 'progress', stage: 'spectra', fraction: done / 4, label });
  const preconditioned = (kernel: LinearOperator): LinearOperator =>
    compose(inverse, adjointOf(forward), kernel);

  const dense = size <= MAX_DENSE_SIZE;
  const kernel = dense ? directOperator(spec) : forward;
  const operators: [SpectrumName, LinearOperator][] = [
    ['kernel', scaledBy(1 / Math.sqrt(size), kernel)],
    ['normal', scaledBy(1 / size, normalOf(forward))],
    ['preconditioned', preconditioned(kernel)],
  ];
  operators.forEach(([name, operator], done) => {
    progress(done, dense ? 'Dense eigenvalues' : 'Estimating eigenvalues');
    const spectrum: Spectrum = dense
      ? { values: scoped(() => eigenvalues(operator.apply(identity(size)))), source: 'dense' }
      : {
          values: ritzValues(operator, KRYLOV_STEPS[name], new RandomStream(spec.seed, name)),
          source: name === 'normal' ? 'lanczos' : 'arnoldi',
        };
    emit({ type: 'spectrum', name, spectrum });
  });

  progress(operators.length, 'Estimating the error of the inverse');
  const direct = size <= MAX_DIRECT_SIZE;
  const defect = identityMinus(preconditioned(direct ? directOperator(spec) : forward));
  emit({
    type: 'inverse-error',
    error: {
      value: estimateNorm(defect, NORM_PRECISION, new RandomStream(spec.seed, 'inverse-error')),
      direct,
    },
  });
  progress(4, 'Done');
}
