// How fast a butterfly is beside its rivals, in use and in training: Learned Figure 4.
import { createWeights, denseLayer, type Layer, valuesOf } from '../linalg/differentiable';
import { allocateFactor, applyFactor, blockAt } from '../linalg/factor';
import { MAX_WIDTH } from '../linalg/interleave';
import { blockDiagonal } from '../linalg/layout';
import { blank, colRange, copy, entriesOf, zeros } from '../linalg/matrix';
import { whiteNoise } from '../linalg/random';
import { RandomStream } from '../linalg/stream';
import { type Arena, withArena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { bestSeconds } from '../timing';
import { fastProduct, modelLayer } from './apply-model';
import { fourierOf, trigonometricProduct } from './fft-rivals';
import { type Model, randomModel } from './model';

/** Seconds, on one thread and in complex doubles. */
export interface Timing {
  readonly size: number;
  /** For one vector. */
  readonly product: Readonly<Record<'dense' | 'butterfly' | 'fft' | 'dct' | 'dst', number>>;
  /** For a batch of vectors, forward and backward. */
  readonly training?: Readonly<Record<'dense' | 'butterfly' | 'fft', number>>;
}

const SIZES = [16, 64, 256, 1024, 2048];
/** A quick product is repeated until it handles this many entries, so that the timer's own cost vanishes. */
const ENTRIES_PER_TIMING = 1 << 14;
/** Learned C.4. */
const TRAINING_BATCH = 256;
/** Beyond it, the dense layer alone would take seconds and 270 MB. */
const MAX_TRAINING_SIZE = 1024;

function timeProducts(arena: Arena, model: Model): Timing['product'] {
  const { size } = model;
  const repeats = Math.ceil(ENTRIES_PER_TIMING / size);
  const seconds = (action: () => unknown, times = repeats): number =>
    bestSeconds(() => {
      for (let k = 0; k < times; k++) action();
    }) / times;
  const x = whiteNoise(1, size, new RandomStream(0, 'timing'));
  const [butterfly, dct, dst] = [
    fastProduct(model),
    trigonometricProduct('dct', size),
    trigonometricProduct('dst', size),
  ].map((product) => seconds(() => product(x)));
  const fourier = fourierOf(size);
  const signal = zeros(size, 1);
  const dense = allocateFactor(arena, blockDiagonal([size], [size]));
  const y = blank(1, size);
  entriesOf(blockAt(dense.table, 0)).fill(1);
  return {
    dense: seconds(() => applyFactor(dense, false, x, y), Math.ceil(repeats / size)),
    butterfly,
    fft: seconds(() => fourier(signal, -1)),
    dct,
    dst,
  };
}

/** The layers find the gradients of their input and their weights. The FFT has only that of its input. */
function timeTraining(arena: Arena, model: Model): Timing['training'] {
  const { size } = model;
  // Both layers are quickest on a few vectors at a time, which stay in the cache.
  const x = whiteNoise(MAX_WIDTH, size, new RandomStream(0, 'timing'));
  const seconds = (layer: Layer): number =>
    bestSeconds(() => {
      for (let done = 0; done < TRAINING_BATCH; done += MAX_WIDTH) scoped(() => layer(x).back(copy(x)));
    });
  const twiddles = createWeights(arena, model.values.length / 2);
  entriesOf(valuesOf(twiddles)).set(model.values);
  const fourier = fourierOf(size);
  const signals = zeros(size, TRAINING_BATCH);
  return {
    dense: seconds(denseLayer(createWeights(arena, size * size), size)),
    butterfly: seconds(modelLayer(model, twiddles, true)),
    fft: bestSeconds(() => {
      for (const sign of [-1, 1] as const)
        for (let k = 0; k < TRAINING_BATCH; k++) fourier(colRange(signals, k, 1), sign);
    }),
  };
}

function timeModel(model: Model): Timing {
  const { size } = model;
  return withArena((arena) =>
    scoped(() => ({
      size,
      product: timeProducts(arena, model),
      training: size <= MAX_TRAINING_SIZE ? timeTraining(arena, model) : undefined,
    })),
  );
}

/** The model itself, and random ones of its kind at other sizes: the time does not depend on the values. */
export function timeAcrossSizes(model: Model): Timing[] {
  const others = SIZES.filter((size) => size !== model.size).map((size) =>
    randomModel({ ...model, size }, false, new RandomStream(0, 'timing')),
  );
  const models = [...others, model].sort((a, b) => a.size - b.size);
  // The first timing would be of code that the engine has not optimized yet.
  timeModel(models[0]);
  return models.map(timeModel);
}
