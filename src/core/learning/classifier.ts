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
import { blank, entriesOf, rowRange, zeros } from '../linalg/matrix';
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

interface Group {
  readonly weights: Weights;
  readonly deviation: number;
  readonly mean: number;
  readonly isReal: boolean;
}

/** One rule for every layer: Adam's rate is this share of the size that a weight starts at. */
const RATE = 0.02;
const BIAS_SIZE = 0.1;

function assemble({ kind, size, seed, weights }: Classifier): {
  hidden: Layer;
  head: Layer;
  biases: Weights[];
  groups: Group[];
} {
  const { build, isComplex }: HiddenLayer = HIDDEN_LAYERS[kind];
  const groups: Group[] = [];
  let used = 0;
  const taker =
    (isReal: boolean): TakeWeights =>
    (count, deviation, mean = 0) => {
      groups.push({ weights: rowRange(weights, (used += count) - count, count), deviation, mean, isReal });
      return groups[groups.length - 1].weights;
    };
  const hidden = build(size, taker(!isComplex), seed);
  return {
    hidden,
    head: denseLayer(taker(true)(size * DIGIT_CLASSES, size ** -0.5), size),
    biases: [size, DIGIT_CLASSES].map((count) => taker(true)(count, BIAS_SIZE)),
    groups,
  };
}

/** With how many real numbers it trains, in its hidden layer and in all. */
export function createClassifier(
  arena: Arena,
  kind: HiddenLayerId,
  size: number,
  seed: number,
): Classifier & { layerParameters: number; parameters: number } {
  return scoped(() => {
    const sizes = assemble({ kind, size, seed, weights: blank(0, 4) }).groups;
    const classifier = {
      kind,
      size,
      seed,
      weights: createWeights(
        arena,
        sizes.reduce((total, { weights }) => total + weights.rows, 0),
      ),
    };
    const stream = new RandomStream(seed, 'network');
    for (const { weights, deviation, mean, isReal } of assemble(classifier).groups) {
      const values = entriesOf(valuesOf(weights));
      for (let k = 0; k < values.length; k += isReal ? 2 : 1) values[k] = mean + deviation * stream.normal();
    }
    const parameters = sizes.reduce(
      (total, { weights, isReal }) => total + weights.rows * (isReal ? 1 : 2),
      0,
    );
    return { ...classifier, parameters, layerParameters: parameters - (size + 1) * DIGIT_CLASSES - size };
  });
}

/** For each image, the probability of each class. With labels, the gradient of the summed cross-entropy is added to the weights'. */
export type Pass = (images: readonly ArrayLike<number>[], labels?: ArrayLike<number>) => Float64Array[];

/** Both last as long as the enclosing scope. A real layer carries two images in each complex vector, which halves its work. */
export function passesOf(classifier: Classifier): {
  pass: Pass;
  descend: (step: number, decay: number) => void;
} {
  const { hidden, head, biases, groups } = assemble(classifier);
  const { size } = classifier;
  const stride = 'isComplex' in HIDDEN_LAYERS[classifier.kind] ? 2 : 1;
  const pass: Pass = (images, labels) =>
    scoped(() => {
      const x = zeros(Math.ceil((stride * images.length) / 2), size);
      const inputs = entriesOf(x);
      const pitch = 2 * x.rows;
      images.forEach((image, k) => {
        // A convolution would give the mean brightness to every unit alike, and could switch them all off at once.
        let mean = 0;
        for (let pixel = 0; pixel < size; pixel++) mean += image[pixel] / size;
        for (let pixel = 0; pixel < size; pixel++)
          inputs[pixel * pitch + stride * k] = (image[pixel] - mean) / 255;
      });
      const first = hidden(x);
      const active = zeros(x.rows, size);
      const sums = entriesOf(first.y);
      const activations = entriesOf(active);
      const [bias, offset] = biases.map((one) => entriesOf(valuesOf(one)));
      for (let unit = 0; unit < size; unit++)
        for (let k = 0, at = unit * pitch; k < images.length; k++, at += stride)
          activations[at] = Math.max(0, sums[at] + bias[2 * unit]);
      const second = head(active);
      const scores = entriesOf(second.y);
      const probabilities = images.map((_, k) => {
        const logits = Float64Array.from(
          { length: DIGIT_CLASSES },
          (_, digit) => scores[digit * pitch + stride * k] + offset[2 * digit],
        );
        const weights = logits.map((logit) => Math.exp(logit - Math.max(...logits)));
        return weights.map((weight) => weight / weights.reduce((a, b) => a + b));
      });
      if (!labels) return probabilities;
      const miss = zeros(x.rows, DIGIT_CLASSES);
      const [biasSlope, offsetSlope] = biases.map((one) => entriesOf(gradientOf(one)));
      const misses = entriesOf(miss);
      probabilities.forEach((own, k) =>
        own.forEach(
          (p, digit) =>
            (offsetSlope[2 * digit] += misses[digit * pitch + stride * k] = p - Number(digit === labels[k])),
        ),
      );
      const gradient = second.back(miss);
      const slopes = entriesOf(gradient);
      for (let unit = 0; unit < size; unit++)
        for (let at = unit * pitch; at < (unit + 1) * pitch; at++)
          biasSlope[2 * unit] += slopes[at] = activations[at] > 0 ? slopes[at] : 0;
      first.back(gradient);
      return probabilities;
    });
  return {
    pass,
    descend: (step, decay) =>
      groups.forEach(({ weights, deviation, mean, isReal }) =>
        adamStep(weights, { rate: RATE * decay * Math.hypot(deviation, mean), step, isReal }),
      ),
  };
}
