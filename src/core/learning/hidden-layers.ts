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
import { interleave } from '../linalg/interleave';
import { adjoint, blank, entriesOf, setEntry, zeros, type Matrix } from '../linalg/matrix';
import { RandomStream } from '../linalg/stream';
import { indexRange } from '../trees/points';
import { modelLayer, sharedValues } from './apply-model';
import { hadamardModel, unitaryFourier } from './constructed';
import { likeliestOrders, modelLayout, type Model } from './model';
import { bitReversedModel } from './recover-bpbp';

/** Hands out the next weights. They start as normal numbers of this deviation, about `mean`. */
export type TakeWeights = (count: number, deviation: number, mean?: number) => Weights;

export interface HiddenLayer {
  readonly title: string;
  /** Its weights are complex, and the real part of its output is taken. */
  readonly isComplex?: boolean;
  /** The layer lasts as long as the enclosing scope. */
  readonly build: (size: number, take: TakeWeights, seed: number) => Layer;
}

/** Gives the low-rank and Toeplitz-like layers the 8N weights of a real BPBP, as in the paper. */
const RANK = 4;

const fixed = (model: Model): Layer => modelLayer(model, sharedValues(model), true);

function butterflies(size: number, take: TakeWeights, deviation: number): Layer {
  const model = bitReversedModel({
    rows: size,
    cols: size,
    size,
    depth: 2,
    tied: true,
    extraStep: false,
    realPart: false,
  });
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
    ? [[diagonalLayer(twist)], [diagonalLayer(adjoint(interleave(twist)))]]
    : [[], []];
  const forward = chained([...twisting, fixed(unitaryFourier(size, -1))]);
  const backward = chained([fixed(unitaryFourier(size, 1)), ...untwisting]);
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

export const HIDDEN_LAYERS = {
  dense: { title: 'dense', build: (size, take) => denseLayer(take(size * size, size ** -0.5), size, true) },
  'bpbp-complex': {
    title: 'complex BPBP',
    isComplex: true,
    build: (size, take) => butterflies(size, take, 0.5),
  },
  'bpbp-real': { title: 'real BPBP', build: (size, take) => butterflies(size, take, Math.SQRT1_2) },
  'toeplitz-like': { title: 'Toeplitz-like', build: toeplitzLike },
  fastfood: { title: 'Fastfood', build: fastfood },
  circulant: { title: 'circulant', build: (size, take) => convolution(take(size, size ** -0.5)) },
  'low-rank': {
    title: 'low rank',
    build: (size, take) =>
      chained([
        denseLayer(take(RANK * size, size ** -0.5), size, true),
        denseLayer(take(RANK * size, RANK ** -0.5), RANK),
      ]),
  },
} as const satisfies Record<string, HiddenLayer>;

export type HiddenLayerId = keyof typeof HIDDEN_LAYERS;
export const HIDDEN_LAYER_IDS = Object.keys(HIDDEN_LAYERS) as HiddenLayerId[];
