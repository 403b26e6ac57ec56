// The N × N layers of Learned section 4.2. Each is built over one column of weights, the same way on any thread.

import { cosTurns, sinTurns } from '../kernels/cone';
import { addScaled, scale } from '../linalg/arithmetic';
import {
  blendLayer,
  chained,
  denseLayer,
  diagonalLayer,
  gradientOf,
  shareShuffle,
  summed,
  twiddleLayer,
  valuesOf,
  type Layer,
  type Weights,
} from '../linalg/differentiable';
import { conjugate, interleave } from '../linalg/interleave';
import { blank, entriesOf, setEntry, zeros, type Matrix } from '../linalg/matrix';
import { RandomStream } from '../linalg/stream';
import { indexRange } from '../trees/points';
import { modelLayer, sharedValues } from '../learning/apply-model';
import { fourierModel, hadamardModel } from '../learning/constructed';
import { likeliestOrders, type Model, modelLayout, squareShape } from '../learning/model';
import { bitReversedModel } from '../learning/recover-bpbp';
import { krylovLayer, type KrylovWeights } from './krylov-layer';
import type { HiddenLayerId } from './plans';

/** Hands out the next weights. They start as normal numbers of this deviation, about `mean`. */
export type TakeWeights = (count: number, deviation: number, mean?: number) => Weights;

export interface HiddenLayer {
  /** Its weights are complex, and the real part of its output is taken. */
  readonly isComplex?: boolean;
  /** The layer lasts as long as the enclosing scope. If it `isFirst`, it may leave out the gradient of its input. */
  readonly build: (size: number, take: TakeWeights, seed: number, isFirst: boolean) => Layer;
}

/** Gives the low-rank and Toeplitz-like layers the 8N weights of a real BPBP, as in the paper. */
const RANK = 4;
/** Over N, the size of a weight in LDR-TD's operators. Their powers reach N, and larger ones train worse. */
const BAND_SIZE = 4;

const fixed = (model: Model): Layer => modelLayer(model, sharedValues(model), true);

function butterflies(size: number, take: TakeWeights, deviation: number): Layer {
  const model = bitReversedModel(squareShape(size, { depth: 2 }));
  const reversal = blendLayer(shareShuffle(likeliestOrders(model)[0]));
  return chained(
    modelLayout(model).modules.flatMap(({ factors }) => [
      reversal,
      ...factors.map(({ half, count }) => twiddleLayer(take(count, deviation), half)),
    ]),
  );
}

/** Convolution with real taps, cyclic after both are multiplied by `twist`, if that is given. */
function convolution(taps: Weights, twist?: Matrix): Layer {
  const size = taps.rows;
  const [twisting, untwisting] = twist
    ? [[diagonalLayer(twist)], [diagonalLayer(conjugate(twist))]]
    : [[], []];
  const forward = chained([...twisting, fixed(fourierModel(size, {}, -1))]);
  const backward = chained([fixed(fourierModel(size, {}, 1)), ...untwisting]);
  return (x) => {
    const spectrum = forward(scale(interleave(valuesOf(taps)), Math.sqrt(size)));
    const diagonal = zeros(size, 2);
    entriesOf(diagonal).set(entriesOf(spectrum.y));
    const { y, back } = chained([forward, diagonalLayer(diagonal), backward])(x);
    return {
      y,
      back: (gradient) => {
        const earlier = back(gradient);
        addScaled(
          gradientOf(taps),
          Math.sqrt(size),
          interleave(spectrum.back(interleave(gradientOf(diagonal)))),
        );
        return earlier;
      },
    };
  };
}

/** A sum of circulants times skew circulants, after Sindhwani, Sainath and Kumar. */
function toeplitzLike(size: number, take: TakeWeights): Layer {
  const twist = blank(size, 1);
  for (let k = 0; k < size; k++) setEntry(twist, k, 0, [cosTurns(k / (2 * size)), sinTurns(k / (2 * size))]);
  return summed(
    Array.from({ length: RANK }, () =>
      chained([convolution(take(size, size ** -0.5), twist), convolution(take(size, (RANK * size) ** -0.5))]),
    ),
  );
}

/** Of rank 1, which has 8N weights. */
function learnedDisplacement(size: number, take: TakeWeights): Layer {
  const side = (): KrylovWeights => ({
    start: take(size, size ** -0.5),
    bands: take(3 * size, BAND_SIZE / size),
  });
  return krylovLayer(side(), side());
}

/** S·H·G·Π·H·B with its three diagonals trained, after Yang and others. */
function fastfood(size: number, take: TakeWeights, seed: number): Layer {
  const hadamard = fixed(hadamardModel(size));
  const shuffle = blendLayer(shareShuffle(new RandomStream(seed, 'fastfood').shuffled(indexRange(0, size))));
  return chained([
    diagonalLayer(take(size, 1)),
    hadamard,
    shuffle,
    diagonalLayer(take(size, 1)),
    hadamard,
    diagonalLayer(take(size, 0.1, 1)),
  ]);
}

export const HIDDEN_LAYERS: Record<HiddenLayerId, HiddenLayer> = {
  dense: { build: (size, take, _, isFirst) => denseLayer(take(size * size, size ** -0.5), size, isFirst) },
  'bpbp-complex': {
    isComplex: true,
    build: (size, take) => butterflies(size, take, 0.5),
  },
  'bpbp-real': { build: (size, take) => butterflies(size, take, Math.SQRT1_2) },
  'ldr-td': { build: learnedDisplacement },
  'toeplitz-like': { build: toeplitzLike },
  fastfood: { build: fastfood },
  circulant: { build: (size, take) => convolution(take(size, size ** -0.5)) },
  'low-rank': {
    build: (size, take, _, isFirst) =>
      chained([
        denseLayer(take(RANK * size, size ** -0.5), size, isFirst),
        denseLayer(take(RANK * size, RANK ** -0.5), RANK),
      ]),
  },
};
