// Finished factors at work on a signal.
import type { Listed } from '../formats/csr';
import { multiply, relativeDistance } from '../linalg/arithmetic';
import { dropImaginary, type Matrix } from '../linalg/matrix';
import { realParts } from '../signals/images';
import { type SignalName, signalOf } from '../signals/signals';
import { scoped } from '../simd/scratch';
import { productOfFactors } from './listed-factors';

export interface Demonstration {
  readonly input: Float32Array;
  /** Real parts. */
  readonly output: Float32Array;
  readonly exact: Float32Array;
  readonly error: number;
}

export function demonstrate(
  factors: readonly Listed[],
  realPart: boolean,
  target: Matrix,
  signal: SignalName,
): Demonstration {
  return scoped(() => {
    // The real part of a product means something only for a real signal.
    const input = dropImaginary(signalOf(signal, target.cols, 0));
    const output = productOfFactors(factors, input);
    const exact = multiply(target, input);
    return {
      input: realParts(input),
      output: realParts(output),
      exact: realParts(exact),
      error: relativeDistance(realPart ? dropImaginary(output) : output, exact),
    };
  });
}
