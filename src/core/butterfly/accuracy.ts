import { kernelFor } from '../kernels/catalogue';
import { directSums } from '../kernels/direct';
import type { KernelSpec } from '../kernels/kernel';
import { difference, norm } from '../linalg/arithmetic';
import { blank, pickRows } from '../linalg/matrix';
import type { LinearOperator } from '../linalg/operator';
import { whiteNoise } from '../linalg/random';
import { RandomStream } from '../linalg/stream';
import { scoped } from '../simd/scratch';

const SAMPLED_ROWS = 256;
/** A typed amplitude may go wrong on a few rows only, so up to this many entries all rows are compared. */
const MAX_COMPARED_IN_FULL = 2 ** 24;
/** Several vectors steady the estimate and share the cost of the entries, until products cost more than those. */
function vectorsFor({ rows }: LinearOperator, isMatrixFree: boolean): number {
  return rows > 2 ** (isMatrixFree ? 13 : 17) ? 1 : 4;
}

export interface Accuracy {
  readonly error: number;
  readonly adjointError: number;
}

export function sampledError(
  spec: KernelSpec,
  approximation: LinearOperator,
  adjoint: boolean,
  isMatrixFree = false,
): number {
  return scoped(() => {
    const stream = new RandomStream(spec.seed, 'error', Number(adjoint));
    const x = whiteNoise(
      adjoint ? approximation.rows : approximation.cols,
      vectorsFor(approximation, isMatrixFree),
      stream,
    );
    const product = adjoint ? approximation.applyAdjoint(x) : approximation.apply(x);
    const isInFull =
      spec.own && kernelFor(spec).oscillation?.amplitude && product.rows * x.rows <= MAX_COMPARED_IN_FULL;
    const sampled = stream.sample(product.rows, isInFull ? product.rows : SAMPLED_ROWS);
    const exact = directSums(spec, adjoint, sampled, x, blank(sampled.length, x.cols));
    const error = norm(difference(pickRows(product, sampled), exact));
    return error === 0 ? 0 : error / norm(exact);
  });
}

/** ‖K̃g − Kg‖/‖Kg‖ for white noise g, against direct sums on sampled rows, IBF (50); and the same for K*. */
export function measureAccuracy(
  spec: KernelSpec,
  approximation: LinearOperator,
  isMatrixFree = false,
): Accuracy {
  return {
    error: sampledError(spec, approximation, false, isMatrixFree),
    adjointError: sampledError(spec, approximation, true, isMatrixFree),
  };
}
