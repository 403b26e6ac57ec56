// Trains one classifier for each kind of hidden layer, side by side, an epoch at a time.

import { countRight, createClassifier, passesOf, type Classifier } from './classifier';
import { DIGIT_PIXELS, digitImage, PACKED_BYTES, splitDigits, type DigitVariant } from './digits';
import type { HiddenLayerId } from './plans';
import { bestEpoch, type EpochScore } from './scores';
import { realScratch } from '../linalg/arithmetic';
import { valuesOf } from '../linalg/differentiable';
import { copyInto, type Matrix } from '../linalg/matrix';
import { createList, storeItem } from '../linalg/matrix-list';
import { RandomStream } from '../linalg/stream';
import type { Arena } from '../simd/arena';
import { doublesAt, integersAt, machine, type Pointer } from '../simd/machine';
import { checkpoint, defineLoop } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { indexRange } from '../trees/points';

export interface NetworkSettings {
  readonly layers: readonly HiddenLayerId[];
  /** For each layer, Adam's first rate, as a share of the size that a weight starts at. */
  readonly rates: readonly number[];
  readonly variant: DigitVariant;
  readonly seed: number;
}

export interface LayerGuess {
  readonly kind: HiddenLayerId;
  readonly probabilities: Float64Array;
}

export interface NetworkResult {
  readonly kind: HiddenLayerId;
  readonly layerParameters: number;
  readonly parameters: number;
  readonly epochs: readonly EpochScore[];
}

const BATCH = 50;
/** The rate falls by this each epoch. */
const DECAY = 0.85;
const WHITE = 255;

/** A convolution would give the mean brightness to every unit alike, and could switch them all off at once. */
function centred(image: ArrayLike<number>): Float32Array {
  const values = new Float32Array(image);
  let mean = 0;
  for (let k = 0; k < values.length; k++) mean += values[k] / values.length;
  for (let k = 0; k < values.length; k++) values[k] = (values[k] - mean) / WHITE;
  return values;
}

interface EpochArgs {
  classifiers: Classifier[];
  rates: readonly number[];
  count: number;
  images: Pointer;
  labels: Pointer;
  epoch: number;
  scores: Pointer;
}

const trainEach = defineLoop(
  'networks.epoch',
  ({ classifiers, rates, count, images, labels, epoch, scores }: EpochArgs, index) => {
    const start = performance.now();
    const { pass, descendByAdam } = passesOf(classifiers[index]);
    const pixels = new Uint8Array(machine().memory.buffer, images, count * DIGIT_PIXELS);
    const truth = integersAt(labels, count);
    const split = splitDigits(count);
    const accuracyOn = (set: Int32Array, learns: boolean): number => {
      let right = 0;
      for (let first = 0; first < set.length; first += BATCH) {
        checkpoint();
        const batch = [...set.subarray(first, first + BATCH)];
        const answers = batch.map((image) => truth[image]);
        const { probabilities } = pass(
          batch.map((image) => centred(pixels.subarray(image * DIGIT_PIXELS, (image + 1) * DIGIT_PIXELS))),
          learns ? answers : undefined,
        );
        right += countRight(probabilities, answers);
        const step = epoch * Math.ceil(set.length / BATCH) + first / BATCH + 1;
        if (learns) descendByAdam(step, rates[index] * DECAY ** epoch);
      }
      return right / set.length;
    };
    const training = accuracyOn(
      new RandomStream(classifiers[index].seed, 'epoch', epoch).shuffled(split.training),
      true,
    );
    const seconds = (performance.now() - start) / 1000;
    doublesAt(scores + 32 * index, 4).set([
      training,
      accuracyOn(split.validation, false),
      accuracyOn(split.test, false),
      seconds,
    ]);
  },
);

interface Entrant {
  readonly kind: HiddenLayerId;
  readonly classifier: Classifier;
  /** Its values after its best epoch. */
  readonly kept: Matrix;
  readonly epochs: EpochScore[];
}

export interface Contest extends Pick<EpochArgs, 'rates' | 'count' | 'images' | 'labels'> {
  readonly entrants: Entrant[];
}

/** `digits` are packed, as digits.ts reads them. */
export function startContest(arena: Arena, networks: NetworkSettings, digits: Uint8Array): Contest {
  const count = digits.length / PACKED_BYTES;
  const images = arena.allocate(count * DIGIT_PIXELS);
  const pixels = new Uint8Array(machine().memory.buffer, images, count * DIGIT_PIXELS);
  for (let index = 0; index < count; index++)
    pixels.set(digitImage(digits, index, networks.variant), index * DIGIT_PIXELS);
  const entrants = networks.layers.map((kind) => {
    const classifier = createClassifier(arena, { kind, size: DIGIT_PIXELS, seed: networks.seed });
    return {
      kind,
      classifier,
      kept: storeItem(createList(arena, 1), 0, valuesOf(classifier.weights)),
      epochs: [],
    };
  });
  return {
    rates: networks.rates,
    count,
    images,
    entrants,
    labels: arena.storeIntegers(indexRange(0, count).map((index) => digits[PACKED_BYTES * index])),
  };
}

export function trainEpoch({ entrants, rates, count, images, labels }: Contest): void {
  const scores = realScratch(4 * entrants.length);
  const epoch = entrants[0].epochs.length;
  trainEach(
    {
      classifiers: entrants.map(({ classifier }) => classifier),
      rates,
      count,
      images,
      labels,
      epoch,
      scores: scores.byteOffset,
    },
    entrants.length,
    1e9,
  );
  entrants.forEach((entrant, k) => {
    const [training, validation, test, seconds] = scores.subarray(4 * k);
    entrant.epochs.push({ training, validation, test, seconds });
    if (bestEpoch(entrant.epochs) === entrant.epochs[epoch])
      copyInto(entrant.kept, valuesOf(entrant.classifier.weights));
  });
}

export function resultsOf({ entrants }: Contest): NetworkResult[] {
  return entrants.map(({ kind, classifier: { parameters, layerParameters }, epochs }) => ({
    kind,
    parameters,
    layerParameters,
    epochs: [...epochs],
  }));
}

/** By each network as it was at its best on the validation images. */
export function classify({ entrants }: Contest, image: ArrayLike<number>): LayerGuess[] {
  return entrants.map(({ kind, classifier, kept }) => ({
    kind,
    probabilities: scoped(
      () => passesOf({ ...classifier, weights: kept }).pass([centred(image)]).probabilities[0],
    ),
  }));
}
