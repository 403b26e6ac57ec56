// Learned Table 2: residual networks that differ only in the layer before the classifier, trained in step on the same batches.

import { blankSingles, numbersOf, zeroSingles } from '../linalg/real-singles';
import { RandomStream } from '../linalg/stream';
import type { Arena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { timed } from '../timing';
import { type Classifier, countRight, createClassifier, passesOf } from './classifier';
import type { Maps } from './convolutional-layers';
import { DIGIT_PIXELS, DIGIT_SIDE } from './digits';
import { type ImageSet, recordBytes } from './image-sets';
import { LAST_LAYERS, type LastLayer } from './plans';
import { createResnet, type Resnet } from './resnet';
import type { EpochScore } from './scores';

export interface ResnetSettings {
  readonly depth: number;
  readonly width: number;
  readonly epochs: number;
  readonly seed: number;
}

export interface ResnetResult {
  readonly kind: LastLayer;
  readonly parameters: number;
  /** The mean cross-entropy of each step's batch. */
  readonly losses: readonly number[];
  readonly epochs: readonly EpochScore[];
}

const BATCH = 50;
/** Learned C.3. The rate falls by DECAY after each quarter of the steps. */
const DESCENT = { rate: 0.1, momentum: 0.9, weightDecay: 2e-4 };
const DECAY = 0.2;
const QUARTERS = 4;
/** The loops take channels four at a time. */
const STORED_CHANNELS = 4;
const MAX_SHIFT = 4;
const GREY = 128;

/** With a stream, each image is shifted by up to four pixels, and mirrored half of the time. */
function inputMaps({ records, channels }: ImageSet, batch: Int32Array, stream?: RandomStream): Maps {
  const maps = { ...zeroSingles(batch.length * DIGIT_PIXELS, STORED_CHANNELS), side: DIGIT_SIDE };
  const numbers = numbersOf(maps);
  const shift = (): number => (stream ? Math.floor((2 * MAX_SHIFT + 1) * stream.uniform()) - MAX_SHIFT : 0);
  batch.forEach((index, image) => {
    const down = shift();
    const across = shift();
    const isMirrored = stream !== undefined && stream.uniform() < 0.5;
    for (let pixel = 0; pixel < DIGIT_PIXELS; pixel++) {
      const row = Math.floor(pixel / DIGIT_SIDE) + down;
      const col = (isMirrored ? DIGIT_SIDE - 1 - (pixel % DIGIT_SIDE) : pixel % DIGIT_SIDE) + across;
      if (Math.min(row, col) < 0 || Math.max(row, col) >= DIGIT_SIDE) continue;
      const from = index * recordBytes(channels) + 1 + row * DIGIT_SIDE + col;
      // Colours are centred, so that the padding is grey. The digits' own background is black.
      for (let channel = 0; channel < channels; channel++)
        numbers[(image * DIGIT_PIXELS + pixel) * STORED_CHANNELS + channel] =
          records[from + channel * DIGIT_PIXELS] / GREY - Number(channels > 1);
    }
  });
  return maps;
}

interface Entrant {
  readonly kind: LastLayer;
  readonly body: Resnet;
  readonly head: Classifier;
  readonly losses: number[];
  readonly epochs: EpochScore[];
  /** So far in this epoch. */
  right: number;
  seconds: number;
}

/** The probabilities of each image's classes. With labels, it leaves the gradients of all weights. */
export function passThrough(
  { body, head }: Pick<Entrant, 'body' | 'head'>,
  x: Maps,
  labels?: ArrayLike<number>,
): Float64Array[] {
  return scoped(() => {
    const { y, back } = body.pass(x, labels !== undefined);
    const features = Array.from({ length: y.rows }, (_, k) => numbersOf(y).subarray(k * y.cols));
    const { probabilities, inputGradient } = passesOf(head).pass(features, labels);
    if (inputGradient) {
      const gradient = blankSingles(y.rows, y.cols);
      numbersOf(gradient).set(inputGradient);
      back(gradient);
    }
    return probabilities;
  });
}

export class ResnetRun {
  readonly entrants: Entrant[];
  readonly stepsPerEpoch: number;
  #step = 0;

  constructor(
    arena: Arena,
    readonly settings: ResnetSettings,
    readonly images: ImageSet,
  ) {
    const { seed } = settings;
    this.stepsPerEpoch = Math.ceil(images.training.length / BATCH);
    this.entrants = LAST_LAYERS.map((kind) => {
      const body = createResnet(arena, { ...settings, channels: images.channels }, seed);
      const head = createClassifier(arena, { kind, size: body.features, seed, followsOthers: true });
      return { kind, body, head, losses: [], epochs: [], right: 0, seconds: 0 };
    });
  }

  get isOver(): boolean {
    return this.#step === this.settings.epochs * this.stepsPerEpoch;
  }

  results(): ResnetResult[] {
    return this.entrants.map(({ kind, body, head, losses, epochs }) => ({
      kind,
      parameters: body.parameters + head.parameters,
      losses: [...losses],
      epochs: [...epochs],
    }));
  }

  #labelsOf(batch: Int32Array): Int32Array {
    return batch.map((index) => this.images.records[index * recordBytes(this.images.channels)]);
  }

  step(): void {
    const { images, stepsPerEpoch, settings } = this;
    const order = new RandomStream(settings.seed, 'epoch', Math.floor(this.#step / stepsPerEpoch));
    const first = BATCH * (this.#step % stepsPerEpoch);
    const batch = order.shuffled(images.training).subarray(first, first + BATCH);
    const labels = this.#labelsOf(batch);
    const x = inputMaps(
      images,
      batch,
      images.mayVary ? new RandomStream(settings.seed, 'vary', this.#step) : undefined,
    );
    const quarter = Math.floor((QUARTERS * this.#step) / (settings.epochs * stepsPerEpoch));
    const options = { ...DESCENT, rate: DESCENT.rate * DECAY ** quarter, images: batch.length };
    for (const entrant of this.entrants) {
      const [probabilities, seconds] = timed(() => {
        const guesses = passThrough(entrant, x, labels);
        entrant.body.descend(options);
        passesOf(entrant.head).descendWithMomentum(options);
        return guesses;
      });
      entrant.seconds += seconds;
      entrant.right += countRight(probabilities, labels);
      entrant.losses.push(
        probabilities.reduce((sum, own, k) => sum - Math.log(own[labels[k]]), 0) / batch.length,
      );
    }
    if (++this.#step % stepsPerEpoch === 0) this.entrants.forEach((entrant) => this.#endEpoch(entrant));
  }

  #accuracyOn(entrant: Entrant, set: Int32Array): number {
    let right = 0;
    for (let first = 0; first < set.length; first += BATCH) {
      const batch = set.subarray(first, first + BATCH);
      right += countRight(
        scoped(() => passThrough(entrant, inputMaps(this.images, batch))),
        this.#labelsOf(batch),
      );
    }
    return right / set.length;
  }

  #endEpoch(entrant: Entrant): void {
    const { training, validation, test } = this.images;
    entrant.epochs.push({
      training: entrant.right / training.length,
      validation: this.#accuracyOn(entrant, validation),
      test: this.#accuracyOn(entrant, test),
      seconds: entrant.seconds,
    });
    entrant.right = entrant.seconds = 0;
  }
}
