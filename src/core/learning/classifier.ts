// A network with one hidden layer: softmax(W·relu(layer·x + b) + c).

import {
  adamStep,
  createWeights,
  denseLayer,
  gradientOf,
  valuesOf,
  type Layer,
  type Weights,
} from '../linalg/differentiable';
import { blank, entriesOf, rowRange, zeros, type Matrix } from '../linalg/matrix';
import { RandomStream } from '../linalg/stream';
import { Arena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { DIGIT_CLASSES } from './digits';
import { HIDDEN_LAYERS, type HiddenLayer, type HiddenLayerId, type TakeWeights } from './hidden-layers';

/** It is plain data, so any thread can run it. */
export interface Classifier {
  readonly kind: HiddenLayerId;
  readonly size: number;
  readonly seed: number;
  readonly weights: Weights;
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
  readonly hidden: Layer;
  /** b */
  readonly hiddenBias: Weights;
  /** W */
  readonly output: Layer;
  /** c */
  readonly outputBias: Weights;
  readonly groups: readonly WeightGroup[];
}

/** One rule for every layer: Adam's rate is this share of the size that a weight starts at. */
const RATE = 0.02;
const BIAS_SIZE = 0.1;
const WHITE = 255;

function assemble({ kind, size, seed, weights }: Classifier): Network {
  const { build, isComplex }: HiddenLayer = HIDDEN_LAYERS[kind];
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
  const hidden = build(size, taker(!isComplex), seed);
  const output = denseLayer(takeReal(size * DIGIT_CLASSES, size ** -0.5), size);
  const hiddenBias = takeReal(size, BIAS_SIZE);
  const outputBias = takeReal(DIGIT_CLASSES, BIAS_SIZE);
  return { hidden, hiddenBias, output, outputBias, groups };
}

function randomize({ weights, deviation, mean, isReal }: WeightGroup, stream: RandomStream): void {
  const values = entriesOf(valuesOf(weights));
  for (let k = 0; k < values.length; k += isReal ? 2 : 1) values[k] = mean + deviation * stream.normal();
}

function realNumbersIn({ weights, isReal }: WeightGroup): number {
  return weights.rows * (isReal ? 1 : 2);
}

/**
 * Makes the network of Learned section 4.2, for images of `size` pixels, with a hidden layer of `kind`. Its
 * weights live in `arena` and are drawn from `seed`, so the same arguments give the same network. The counts
 * are of the real numbers that it trains, in its hidden layer and in all. It is untrained until `passesOf` is
 * used on it.
 */
export function createClassifier(
  arena: Arena,
  kind: HiddenLayerId,
  size: number,
  seed: number,
): Classifier & { layerParameters: number; parameters: number } {
  return scoped(() => {
    // Assembling over no weights tells how many the network takes.
    const { groups } = assemble({ kind, size, seed, weights: blank(0, 4) });
    const weightCount = groups.reduce((total, { weights }) => total + weights.rows, 0);
    const classifier = { kind, size, seed, weights: createWeights(arena, weightCount) };
    const stream = new RandomStream(seed, 'network');
    for (const group of assemble(classifier).groups) randomize(group, stream);

    const parameters = groups.reduce((total, group) => total + realNumbersIn(group), 0);
    const outputParameters = (size + 1) * DIGIT_CLASSES;
    return { ...classifier, parameters, layerParameters: parameters - outputParameters - size };
  });
}

/**
 * Where a batch lies in the matrices that pass between layers, which have a column for each pixel, unit or digit.
 * A real layer carries two images in each complex row, which halves its work.
 */
interface Batch {
  readonly images: number;
  readonly rows: number;
  /** The place of an image's number in one column, among the matrix's real and imaginary parts. */
  readonly placeOf: (image: number, column: number) => number;
}

function batchOf(images: number, isComplex: boolean): Batch {
  const stride = isComplex ? 2 : 1;
  const rows = Math.ceil((stride * images) / 2);
  return { images, rows, placeOf: (image, column) => 2 * rows * column + stride * image };
}

/** A convolution would give the mean brightness to every unit alike, and could switch them all off at once. */
function centredInputs(batch: Batch, images: readonly ArrayLike<number>[], pixels: number): Matrix {
  const inputs = zeros(batch.rows, pixels);
  const entries = entriesOf(inputs);
  images.forEach((brightness, image) => {
    let mean = 0;
    for (let pixel = 0; pixel < pixels; pixel++) mean += brightness[pixel] / pixels;
    for (let pixel = 0; pixel < pixels; pixel++)
      entries[batch.placeOf(image, pixel)] = (brightness[pixel] - mean) / WHITE;
  });
  return inputs;
}

/** relu(sums + bias) */
function rectify(batch: Batch, sums: Matrix, bias: Weights): Matrix {
  const activations = zeros(batch.rows, bias.rows);
  const activationEntries = entriesOf(activations);
  const sumEntries = entriesOf(sums);
  const biasValues = entriesOf(valuesOf(bias));
  for (let unit = 0; unit < bias.rows; unit++) {
    for (let image = 0; image < batch.images; image++) {
      const place = batch.placeOf(image, unit);
      activationEntries[place] = Math.max(0, sumEntries[place] + biasValues[2 * unit]);
    }
  }
  return activations;
}

/** Overwrites the gradient of the activations with that of the sums, and adds to the gradient of the bias. */
function rectifyBackward(batch: Batch, gradient: Matrix, activations: Matrix, bias: Weights): Matrix {
  const slopes = entriesOf(gradient);
  const activationEntries = entriesOf(activations);
  const biasGradient = entriesOf(gradientOf(bias));
  for (let unit = 0; unit < bias.rows; unit++) {
    // The whole column, so that the parts which hold no image are cleared too.
    const end = batch.placeOf(0, unit + 1);
    for (let place = batch.placeOf(0, unit); place < end; place++) {
      slopes[place] = activationEntries[place] > 0 ? slopes[place] : 0;
      biasGradient[2 * unit] += slopes[place];
    }
  }
  return gradient;
}

function softmax(logits: Float64Array): Float64Array {
  const largest = Math.max(...logits);
  const odds = logits.map((logit) => Math.exp(logit - largest));
  const total = odds.reduce((sum, share) => sum + share);
  return odds.map((share) => share / total);
}

/** softmax(scores + bias), for each image. */
function probabilitiesOf(batch: Batch, scores: Matrix, bias: Weights): Float64Array[] {
  const scoreEntries = entriesOf(scores);
  const biasValues = entriesOf(valuesOf(bias));
  const logitsOf = (image: number): Float64Array =>
    Float64Array.from(
      { length: DIGIT_CLASSES },
      (_, digit) => scoreEntries[batch.placeOf(image, digit)] + biasValues[2 * digit],
    );
  return Array.from({ length: batch.images }, (_, image) => softmax(logitsOf(image)));
}

/** The gradient of the summed cross-entropy in the scores. It is added to the gradient of the bias too. */
function crossEntropyBackward(
  batch: Batch,
  probabilities: readonly Float64Array[],
  labels: ArrayLike<number>,
  bias: Weights,
): Matrix {
  const gradient = zeros(batch.rows, DIGIT_CLASSES);
  const slopes = entriesOf(gradient);
  const biasGradient = entriesOf(gradientOf(bias));
  for (let image = 0; image < batch.images; image++) {
    for (let digit = 0; digit < DIGIT_CLASSES; digit++) {
      const slope = probabilities[image][digit] - Number(digit === labels[image]);
      slopes[batch.placeOf(image, digit)] = slope;
      biasGradient[2 * digit] += slope;
    }
  }
  return gradient;
}

/** For each image, the probability of each class. With labels, the gradient of the summed cross-entropy is added to the weights'. */
export type Pass = (images: readonly ArrayLike<number>[], labels?: ArrayLike<number>) => Float64Array[];

/**
 * Gives the two steps of training, which last as long as the enclosing scope. `pass` takes images of `size`
 * brightnesses from 0 to 255, and adds to the gradient if it is given labels. `descend` takes one step of
 * Adam, numbered from 1 and with its rate times `decay`, and clears the gradient. Nothing is checked: a short
 * image gives NaN, and with labels that spoils the weights.
 */
export function passesOf(classifier: Classifier): {
  pass: Pass;
  descend: (step: number, decay: number) => void;
} {
  const { hidden, hiddenBias, output, outputBias, groups } = assemble(classifier);
  const { isComplex = false }: HiddenLayer = HIDDEN_LAYERS[classifier.kind];

  const pass: Pass = (images, labels) =>
    scoped(() => {
      const batch = batchOf(images.length, isComplex);
      const sums = hidden(centredInputs(batch, images, classifier.size));
      const activations = rectify(batch, sums.y, hiddenBias);
      const scores = output(activations);
      const probabilities = probabilitiesOf(batch, scores.y, outputBias);
      if (labels) {
        const scoreGradient = crossEntropyBackward(batch, probabilities, labels, outputBias);
        sums.back(rectifyBackward(batch, scores.back(scoreGradient), activations, hiddenBias));
      }
      return probabilities;
    });

  const descend = (step: number, decay: number): void => {
    for (const { weights, deviation, mean, isReal } of groups)
      adamStep(weights, { rate: RATE * decay * Math.hypot(deviation, mean), step, isReal });
  };

  return { pass, descend };
}
