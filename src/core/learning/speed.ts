// A finished model at work: Learned Figure 4.
import type { Listed } from '../formats/csr';
import { difference, multiply, norm } from '../linalg/arithmetic';
import { allocateFactor, applyFactor, blockAt } from '../linalg/factor';
import { transformCube, twiddlesOf } from '../linalg/fft';
import { blockDiagonal } from '../linalg/layout';
import { blank, entriesOf, type Matrix, zeros } from '../linalg/matrix';
import { whiteNoise } from '../linalg/random';
import { RandomStream } from '../linalg/stream';
import { realParts } from '../signals/images';
import { type SignalName, signalOf } from '../signals/signals';
import { withArena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { bestSeconds } from '../timing';
import { dropImaginary, fastProduct } from './apply-model';
import { productOfFactors } from './listed-factors';
import { type Model, randomModel } from './model';

export interface Timing {
  readonly size: number;
  readonly butterflySeconds: number;
  readonly denseSeconds: number;
  readonly fftSeconds: number;
}

export interface Demonstration {
  readonly input: Float32Array;
  /** Real parts. */
  readonly output: Float32Array;
  readonly exact: Float32Array;
  readonly error: number;
}

const SIZES = [16, 64, 256, 1024, 2048];
/** A quick product is repeated until it handles this many entries, so that the timer's own cost vanishes. */
const ENTRIES_PER_TIMING = 1 << 14;

function timeModel(model: Model): Timing {
  const { size } = model;
  const repeats = Math.ceil(ENTRIES_PER_TIMING / size);
  const seconds = (action: () => unknown, times = repeats): number =>
    bestSeconds(() => {
      for (let k = 0; k < times; k++) action();
    }) / times;
  return withArena((arena) =>
    scoped(() => {
      const x = whiteNoise(1, size, new RandomStream(0, 'timing'));
      const product = fastProduct(model);
      const twiddles = arena.storeDoubles(twiddlesOf(size));
      const signal = zeros(size, 1);
      const dense = allocateFactor(arena, blockDiagonal([size], [size]));
      const y = blank(1, size);
      entriesOf(blockAt(dense.table, 0)).fill(1);
      return {
        size,
        butterflySeconds: seconds(() => product(x)),
        denseSeconds: seconds(() => applyFactor(dense, false, x, y), Math.ceil(repeats / size)),
        fftSeconds: seconds(() => transformCube(signal, size, 1, -1, twiddles)),
      };
    }),
  );
}

/** The model itself, and random ones of its kind at other sizes: the time does not depend on the values. */
export function timeAcrossSizes(model: Model): Timing[] {
  const others = SIZES.filter((size) => size !== model.size).map((size) =>
    randomModel({ ...model, size }, false, new RandomStream(0, 'timing')),
  );
  return [...others, model].sort((a, b) => a.size - b.size).map(timeModel);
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
      error: norm(difference(realPart ? dropImaginary(output) : output, exact)) / (norm(exact) || 1),
    };
  });
}
