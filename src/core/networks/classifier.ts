// A network with one hidden layer: softmax(W·relu(layer·x + b) + c).

import {
  chained,
  createWeights,
  denseLayer,
  type Layer,
  valuesOf,
  type Weights,
} from '../linalg/differentiable';
import { blank, entriesOf, rowRange } from '../linalg/matrix';
import { adamStep, type MomentumOptions, momentumStep } from '../linalg/optimizers';
import { RandomStream } from '../linalg/stream';
import { sumBy } from '../numbers';
import { Arena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import {
  type Batch,
  batchOf,
  crossEntropyBackward,
  inputsOf,
  probabilitiesOf,
  rectify,
  rectifyBackward,
} from './batch';
import { CLASSES } from './digits';
import { HIDDEN_LAYERS, type TakeWeights } from './hidden-layers';
import type { HiddenLayerId } from './plans';

export interface ClassifierShape {
  /** With none, it is softmax(W·x + c). */
  readonly kind: HiddenLayerId | 'none';
  /** Numbers in an input, and units in the hidden layer. */
  readonly size: number;
  readonly seed: number;
  /** Its inputs come from other layers, which need their gradient. */
  readonly followsOthers?: boolean;
}

/** It is plain data, so any thread can run it. */
export interface Classifier extends ClassifierShape {
  readonly weights: Weights;
  /** The real numbers that it trains: in the hidden layer's matrix, and in all. */
  readonly layerParameters: number;
  readonly parameters: number;
}

/** A run of the weights, with the normal distribution that it starts from. */
interface WeightGroup {
  readonly weights: Weights;
  readonly deviation: number;
  readonly mean: number;
  readonly isReal: boolean;
}

/** The parts of softmax(W·relu(layer·x + b) + c), as views of a classifier's weights. */
interface Network {
  readonly hidden?: { readonly layer: Layer; readonly bias: Weights; readonly isComplex: boolean };
  /** W */
  readonly output: Layer;
  /** c */
  readonly outputBias: Weights;
  readonly groups: readonly WeightGroup[];
}

const BIAS_SIZE = 0.1;

function assemble({
  kind,
  size,
  seed,
  followsOthers,
  weights,
}: ClassifierShape & { weights: Weights }): Network {
  const groups: WeightGroup[] = [];
  let used = 0;
  const taker =
    (isReal: boolean): TakeWeights =>
    (count, deviation, mean = 0) => {
      const taken = rowRange(weights, used, count);
      used += count;
      groups.push({ weights: taken, deviation, mean, isReal });
      return taken;
    };
  const takeReal = taker(true);
  // These come first, so that networks of one seed start them alike.
  const output = denseLayer(takeReal(size * CLASSES, size ** -0.5), size);
  const outputBias = takeReal(CLASSES, BIAS_SIZE);
  if (kind === 'none') return { output, outputBias, groups };
  const { build, isComplex = false } = HIDDEN_LAYERS[kind];
  const bias = takeReal(size, BIAS_SIZE);
  const layer = build(size, taker(!isComplex), seed, !followsOthers);
  return { hidden: { layer, bias, isComplex }, output, outputBias, groups };
}

function randomize({ weights, deviation, mean, isReal }: WeightGroup, stream: RandomStream): void {
  const values = entriesOf(valuesOf(weights));
  for (let k = 0; k < values.length; k += isReal ? 2 : 1) values[k] = mean + deviation * stream.normal();
}

function realNumbersIn({ weights, isReal }: WeightGroup): number {
  return weights.rows * (isReal ? 1 : 2);
}

/** Makes the network of Learned section 4.2. Its weights live in `arena` and are drawn from its seed. */
export function createClassifier(arena: Arena, shape: ClassifierShape): Classifier {
  return scoped(() => {
    // Assembling over no weights tells how many the network takes.
    const { groups, hidden } = assemble({ ...shape, weights: blank(0, 4) });
    const weights = createWeights(
      arena,
      sumBy(groups, (group) => group.weights.rows),
    );
    const stream = new RandomStream(shape.seed, 'network');
    for (const group of assemble({ ...shape, weights }).groups) randomize(group, stream);

    const parameters = sumBy(groups, realNumbersIn);
    const others = (shape.size + 1) * CLASSES + (hidden ? shape.size : 0);
    return { ...shape, weights, parameters, layerParameters: parameters - others };
  });
}

export interface Guesses {
  /** For each image, of each class. */
  readonly probabilities: Float64Array[];
  /** Of the summed cross-entropy, image by image. Only a classifier that follows other layers gives it. */
  readonly inputGradient?: Float32Array;
}

export interface Passes {
  /** With labels, the gradient of the summed cross-entropy is added to the weights'. */
  readonly pass: (inputs: readonly ArrayLike<number>[], labels?: ArrayLike<number>) => Guesses;
  /** One step of Adam, numbered from 1. Its rate for each weight is `rate` times the size that the weight starts at. */
  readonly descendByAdam: (step: number, rate: number) => void;
  readonly descendWithMomentum: (options: MomentumOptions) => void;
}

/** The identity stands in for a hidden layer that is left out. */
function activationsOf(batch: Batch, hidden: Network['hidden']): Layer {
  return (x) => {
    if (!hidden) return { y: x, back: (gradient) => gradient };
    const sums = hidden.layer(x);
    const y = rectify(batch, sums.y, hidden.bias);
    return { y, back: (gradient) => sums.back(rectifyBackward(batch, gradient, y, hidden.bias)) };
  };
}

/**
 * Gives the steps of training, which last as long as the enclosing scope. Each descent clears the gradient.
 * Nothing is checked: a short input gives NaN, and with labels that spoils the weights.
 */
export function passesOf(classifier: Classifier): Passes {
  const { size, followsOthers } = classifier;
  const { hidden, output, outputBias, groups } = assemble(classifier);
  return {
    pass: (inputs, labels) =>
      scoped(() => {
        const batch = batchOf(inputs.length, hidden?.isComplex ?? false);
        const scores = chained([activationsOf(batch, hidden), output])(inputsOf(batch, inputs, size));
        const probabilities = probabilitiesOf(batch, scores.y, outputBias);
        if (!labels) return { probabilities };
        const slopes = entriesOf(scores.back(crossEntropyBackward(batch, probabilities, labels, outputBias)));
        const inputGradient = new Float32Array(followsOthers ? inputs.length * size : 0).map(
          (_, k) => slopes[batch.placeOf(Math.floor(k / size), k % size)],
        );
        return { probabilities, inputGradient };
      }),
    descendByAdam: (step, rate) => {
      for (const { weights, deviation, mean, isReal } of groups)
        adamStep(weights, { rate: rate * Math.hypot(deviation, mean), step, isReal });
    },
    descendWithMomentum: (options) => {
      for (const { weights, isReal } of groups) momentumStep(weights, isReal, options);
    },
  };
}

/** A network that has diverged gives NaN, which is never right. */
export function countRight(probabilities: readonly Float64Array[], labels: ArrayLike<number>): number {
  return probabilities.filter((ofImage, image) => ofImage[labels[image]] === Math.max(...ofImage)).length;
}
