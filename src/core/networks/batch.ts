// The steps of a classifier that are not linear, on a batch of images.

import { gradientOf, valuesOf, type Weights } from '../linalg/differentiable';
import { entriesOf, type Matrix, zeros } from '../linalg/matrix';
import { sum } from '../numbers';
import { CLASSES } from './digits';

/**
 * Where a batch lies in the matrices that pass between layers, which have a column for each pixel, unit or class.
 * A real layer carries two images in each complex row, which halves its work.
 */
export interface Batch {
  readonly images: number;
  readonly rows: number;
  /** The place of an image's number in one column, among the matrix's real and imaginary parts. */
  readonly placeOf: (image: number, column: number) => number;
}

export function batchOf(images: number, isComplex: boolean): Batch {
  const stride = isComplex ? 2 : 1;
  const rows = Math.ceil((stride * images) / 2);
  return { images, rows, placeOf: (image, column) => 2 * rows * column + stride * image };
}

/** The matrix of a batch that has `length` numbers for each image. */
export function inputsOf(batch: Batch, images: readonly ArrayLike<number>[], length: number): Matrix {
  const inputs = zeros(batch.rows, length);
  const entries = entriesOf(inputs);
  images.forEach((values, image) => {
    for (let k = 0; k < length; k++) entries[batch.placeOf(image, k)] = values[k];
  });
  return inputs;
}

/** relu(sums + bias) */
export function rectify(batch: Batch, sums: Matrix, bias: Weights): Matrix {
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
export function rectifyBackward(batch: Batch, gradient: Matrix, activations: Matrix, bias: Weights): Matrix {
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
  const total = sum(odds);
  return odds.map((share) => share / total);
}

/** softmax(scores + bias), for each image. */
export function probabilitiesOf(batch: Batch, scores: Matrix, bias: Weights): Float64Array[] {
  const scoreEntries = entriesOf(scores);
  const biasValues = entriesOf(valuesOf(bias));
  const logitsOf = (image: number): Float64Array =>
    Float64Array.from(
      { length: CLASSES },
      (_, label) => scoreEntries[batch.placeOf(image, label)] + biasValues[2 * label],
    );
  return Array.from({ length: batch.images }, (_, image) => softmax(logitsOf(image)));
}

/** The gradient of the summed cross-entropy in the scores. It is added to the gradient of the bias too. */
export function crossEntropyBackward(
  batch: Batch,
  probabilities: readonly Float64Array[],
  labels: ArrayLike<number>,
  bias: Weights,
): Matrix {
  const gradient = zeros(batch.rows, CLASSES);
  const slopes = entriesOf(gradient);
  const biasGradient = entriesOf(gradientOf(bias));
  for (let image = 0; image < batch.images; image++) {
    for (let label = 0; label < CLASSES; label++) {
      const slope = probabilities[image][label] - Number(label === labels[image]);
      slopes[batch.placeOf(image, label)] = slope;
      biasGradient[2 * label] += slope;
    }
  }
  return gradient;
}
