// Handwritten digits from MNIST, on a 32 × 32 square, and two harder variants of our own.

import { cosTurns, sinTurns } from '../kernels/cone';
import { RandomStream } from '../linalg/stream';
import { indexRange } from '../trees/points';

export const DIGIT_SIDE = 32;
export const DIGIT_PIXELS = DIGIT_SIDE ** 2;
/** CIFAR-10 has as many. */
export const CLASSES = 10;
const SOURCE_SIDE = 28;
/** A packed digit is its label and then its 28 × 28 brightnesses. */
export const PACKED_BYTES = 1 + SOURCE_SIDE ** 2;

export const DIGIT_VARIANTS = ['plain', 'rotated', 'noisy'] as const;
export type DigitVariant = (typeof DIGIT_VARIANTS)[number];

const NOISE = 0.55;

/** One packed digit's pixels, row by row, from 0 to 255. `rotated` turns it by any angle; `noisy` lays it on blurred noise. */
export function digitImage(packed: Uint8Array, index: number, variant: DigitVariant): Uint8ClampedArray {
  const stream = new RandomStream(0, variant, index);
  const source = (row: number, col: number): number =>
    Math.min(row, col) < 0 || Math.max(row, col) >= SOURCE_SIDE
      ? 0
      : packed[PACKED_BYTES * index + 1 + SOURCE_SIDE * row + col];
  const turns = variant === 'rotated' ? stream.uniform() : 0;
  const cosine = cosTurns(turns);
  const sine = sinTurns(turns);
  const noise = Float32Array.from({ length: variant === 'noisy' ? DIGIT_PIXELS + DIGIT_SIDE + 1 : 0 }, () =>
    stream.uniform(),
  );
  return new Uint8ClampedArray(DIGIT_PIXELS).map((_, k) => {
    const down = Math.floor(k / DIGIT_SIDE) - (DIGIT_SIDE - 1) / 2;
    const across = (k % DIGIT_SIDE) - (DIGIT_SIDE - 1) / 2;
    const y = cosine * down - sine * across + (SOURCE_SIDE - 1) / 2;
    const x = sine * down + cosine * across + (SOURCE_SIDE - 1) / 2;
    const along = (row: number): number =>
      source(row, Math.floor(x)) * (1 - x + Math.floor(x)) +
      source(row, Math.floor(x) + 1) * (x - Math.floor(x));
    const ink =
      along(Math.floor(y)) * (1 - y + Math.floor(y)) + along(Math.floor(y) + 1) * (y - Math.floor(y));
    return noise.length > 0
      ? 0.6 * ink +
          255 * NOISE * (noise[k] + noise[k + 1] + noise[k + DIGIT_SIDE] + noise[k + DIGIT_SIDE + 1] - 1.4)
      : ink;
  });
}

export interface DigitSplit {
  readonly training: Int32Array;
  readonly validation: Int32Array;
  readonly test: Int32Array;
}

/** 70%, 15% and 15%, the same for every run. */
export function splitDigits(count: number): DigitSplit {
  const order = new RandomStream(0, 'split').shuffled(indexRange(0, count));
  const trainingEnd = Math.round(0.7 * count);
  const validationEnd = Math.round(0.85 * count);
  return {
    training: order.subarray(0, trainingEnd),
    validation: order.subarray(trainingEnd, validationEnd),
    test: order.subarray(validationEnd),
  };
}
