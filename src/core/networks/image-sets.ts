// Labelled 32 × 32 images for the residual network: the digits, or CIFAR-10 from its binary batches.

import { InputError } from '../errors';
import { sumBy } from '../numbers';
import { indexRange } from '../trees/points';
import {
  CLASSES,
  DIGIT_PIXELS,
  digitImage,
  type DigitSplit,
  type DigitVariant,
  PACKED_BYTES,
  splitDigits,
} from './digits';

export interface ImageSet extends DigitSplit {
  readonly channels: number;
  /** Each image is its label, and then its brightnesses, a channel at a time and row by row. */
  readonly records: Uint8Array;
  /** A shifted or mirrored image keeps its label, so training may vary them. */
  readonly mayVary: boolean;
}

export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
}

const COLOURS = 3;
const FEWEST_IMAGES = 10;

export const recordBytes = (channels: number): number => 1 + channels * DIGIT_PIXELS;

export function digitSet(packed: Uint8Array, variant: DigitVariant): ImageSet {
  const count = packed.length / PACKED_BYTES;
  const records = new Uint8Array(count * recordBytes(1));
  for (let index = 0; index < count; index++) {
    records[index * recordBytes(1)] = packed[index * PACKED_BYTES];
    records.set(digitImage(packed, index, variant), index * recordBytes(1) + 1);
  }
  return { channels: 1, records, mayVary: false, ...splitDigits(count) };
}

/** It throws an `InputError` with the cause if they are no binary batch of CIFAR-10. */
function checkBatch({ name, bytes }: NamedBytes): void {
  const size = recordBytes(COLOURS);
  const refuse = (cause: string): never => {
    throw new InputError(`${name} is no binary batch of CIFAR-10. ${cause}`);
  };
  if (bytes.length === 0) refuse('It is empty.');
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) refuse('It is compressed: unpack it, and give its .bin files.');
  if (bytes[0] === 0x80) refuse('It seems to be of the Python version. Download the binary version.');
  if (bytes.length % size !== 0)
    refuse(`An image takes ${size} bytes there, and this file’s ${bytes.length} are no multiple of that.`);
  for (let start = 0; start < bytes.length; start += size)
    if (bytes[start] >= CLASSES)
      refuse(`Its image ${start / size + 1} has the label ${bytes[start]}, above 9.`);
}

/** Files with "test" in their name give the test images. Without any, the images are split as the digits are. */
export function cifarSet(files: readonly NamedBytes[]): ImageSet {
  files.forEach(checkBatch);
  const isTest = ({ name }: NamedBytes): boolean => /test/i.test(name);
  const sorted = files.toSorted(
    (a, b) => Number(isTest(a)) - Number(isTest(b)) || (a.name < b.name ? -1 : 1),
  );
  const countOf = (some: readonly NamedBytes[]): number =>
    sumBy(some, ({ bytes }) => bytes.length / recordBytes(COLOURS));
  const count = countOf(files);
  const others = files.every(isTest) ? count : count - countOf(files.filter(isTest));
  if (others < FEWEST_IMAGES)
    throw new InputError(
      `Training needs at least ${FEWEST_IMAGES} images, and these files give it ${others}.`,
    );
  const records = new Uint8Array(count * recordBytes(COLOURS));
  sorted.reduce((start, { bytes }) => (records.set(bytes, start), start + bytes.length), 0);
  const split = splitDigits(others);
  return {
    channels: COLOURS,
    records,
    mayVary: true,
    ...split,
    ...(others < count && {
      training: Int32Array.from([...split.training, ...split.test]),
      test: indexRange(others, count - others),
    }),
  };
}
