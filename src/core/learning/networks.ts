// Trains one classifier for each kind of hidden layer, side by side, an epoch at a time.

import { createClassifier, passesOf, type Classifier } from './classifier';
import { DIGIT_PIXELS, digitImage, PACKED_BYTES, splitDigits, type DigitVariant } from './digits';
import type { HiddenLayerId } from './hidden-layers';
import { realScratch } from '../linalg/arithmetic';
import { valuesOf } from '../linalg/differentiable';
import { copyInto, type Matrix } from '../linalg/matrix';
import { createList, storeItem } from '../linalg/matrix-list';
import { RandomStream } from '../linalg/stream';
import { Arena } from '../simd/arena';
import { doublesAt, integersAt, machine, type Pointer } from '../simd/machine';
import { checkpoint, defineLoop } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { indexRange } from '../trees/points';

export interface NetworkSettings {
  readonly layers: readonly HiddenLayerId[];
  readonly variant: DigitVariant;
  readonly seed: number;
  readonly threads?: number;
}

export interface NetworkRequest {
  readonly networks: NetworkSettings;
  /** Packed, as digits.ts reads them. */
  readonly digits: Uint8Array;
  /** It trains until there have been this many. */
  readonly epochs: number;
  /** An image to classify, each network as it was at its best on the validation images. */
  readonly image?: ArrayLike<number>;
}

export interface EpochScore {
  /** Shares of the images that are classified rightly. */
  readonly training: number;
  readonly validation: number;
  readonly test: number;
  readonly seconds: number;
}

export interface NetworkResult {
  readonly kind: HiddenLayerId;
  readonly layerParameters: number;
  readonly parameters: number;
  readonly epochs: readonly EpochScore[];
  /** The epoch that is best on the validation images. The test images choose nothing. */
  readonly best: number;
  readonly probabilities?: Float64Array;
}

const BATCH = 50;
/** The rate falls by this each epoch. */
const DECAY = 0.85;

interface EpochArgs {
  classifiers: Classifier[];
  count: number;
  images: Pointer;
  labels: Pointer;
  epoch: number;
  scores: Pointer;
}

const trainEach = defineLoop(
  'networks.epoch',
  ({ classifiers, count, images, labels, epoch, scores }: EpochArgs, index) => {
    const start = performance.now();
    const { pass, descend } = passesOf(classifiers[index]);
    const pixels = new Uint8Array(machine().memory.buffer, images, count * DIGIT_PIXELS);
    const truth = integersAt(labels, count);
    const split = splitDigits(count);
    const accuracyOn = (set: Int32Array, learns: boolean): number => {
      let right = 0;
      for (let first = 0; first < set.length; first += BATCH) {
        checkpoint();
        const batch = [...set.subarray(first, first + BATCH)];
        const answers = batch.map((image) => truth[image]);
        const guesses = pass(
          batch.map((image) => pixels.subarray(image * DIGIT_PIXELS)),
          learns ? answers : undefined,
        );
        right += guesses.filter((own, k) => own[answers[k]] === Math.max(...own)).length;
        if (learns) descend(epoch * Math.ceil(set.length / BATCH) + first / BATCH + 1, DECAY ** epoch);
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
  readonly classifier: ReturnType<typeof createClassifier>;
  /** Its values after its best epoch. */
  readonly kept: Matrix;
  readonly epochs: EpochScore[];
  best: number;
}

interface Contest extends Pick<EpochArgs, 'count' | 'images' | 'labels'> {
  readonly key: string;
  readonly arena: Arena;
  readonly entrants: Entrant[];
}

function startContest({ networks, digits }: NetworkRequest): Contest {
  const arena = new Arena();
  const count = digits.length / PACKED_BYTES;
  const images = arena.allocate(count * DIGIT_PIXELS);
  const pixels = new Uint8Array(machine().memory.buffer, images, count * DIGIT_PIXELS);
  for (let index = 0; index < count; index++)
    pixels.set(digitImage(digits, index, networks.variant), index * DIGIT_PIXELS);
  const entrants = networks.layers.map((kind) => {
    const classifier = createClassifier(arena, kind, DIGIT_PIXELS, networks.seed);
    return {
      classifier,
      kept: storeItem(createList(arena, 1), 0, valuesOf(classifier.weights)),
      epochs: [],
      best: 0,
    };
  });
  return {
    key: JSON.stringify(networks),
    arena,
    count,
    images,
    entrants,
    labels: arena.storeIntegers(indexRange(0, count).map((index) => digits[PACKED_BYTES * index])),
  };
}

function trainEpoch({ entrants, count, images, labels }: Contest): void {
  const scores = realScratch(4 * entrants.length);
  const epoch = entrants[0].epochs.length;
  trainEach(
    {
      classifiers: entrants.map(({ classifier }) => classifier),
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
    if (epoch > 0 && validation <= entrant.epochs[entrant.best].validation) return;
    entrant.best = epoch;
    copyInto(entrant.kept, valuesOf(entrant.classifier.weights));
  });
}

/** It keeps its networks between requests. */
export class NetworkTrainer {
  #contest?: Contest;

  run(request: NetworkRequest): NetworkResult[] {
    if (this.#contest?.key !== JSON.stringify(request.networks)) this.release();
    const contest = (this.#contest ??= startContest(request));
    try {
      while (contest.entrants[0].epochs.length < request.epochs) scoped(() => trainEpoch(contest));
    } catch (error) {
      this.release();
      throw error;
    }
    return contest.entrants.map(({ classifier, kept, epochs, best }) => {
      const { kind, parameters, layerParameters } = classifier;
      const { image } = request;
      return {
        kind,
        parameters,
        layerParameters,
        epochs,
        best,
        probabilities: image && scoped(() => passesOf({ ...classifier, weights: kept }).pass([image])[0]),
      };
    });
  }

  release(): void {
    this.#contest?.arena.release();
    this.#contest = undefined;
  }
}
