import { expect, test } from 'vitest';
import { splitDigits } from './digits';
import { cifarSet } from './image-sets';

const batch = (name, count, label) => ({
  name,
  bytes: new Uint8Array(3073 * count).map((_, k) => (k % 3073 ? 200 : label)),
});
const labelsOf = ({ records }, set) => [...new Set(set.map((index) => records[3073 * index]))].sort();

test('training, validation and test images are apart, and are all the images', () => {
  const sets = Object.values(splitDigits(10000));
  expect(sets.map(({ length }) => length)).toEqual([7000, 1500, 1500]);
  expect(new Set(sets.flatMap((set) => [...set])).size).toBe(10000);
});

test('the test batch of CIFAR-10 only tests, wherever it stands among the files', () => {
  const set = cifarSet([
    batch('test_batch.bin', 7, 9),
    batch('z.bin', 20, 2),
    batch('data_batch_1.bin', 20, 1),
  ]);
  expect([set.training.length, set.validation.length, set.test.length]).toEqual([34, 6, 7]);
  expect(labelsOf(set, set.test)).toEqual([9]);
  expect(labelsOf(set, [...set.training, ...set.validation])).toEqual([1, 2]);
});

test.each(['data_batch_1.bin', 'test_batch.bin'])('%s alone is split three ways', (name) => {
  const { training, validation, test } = cifarSet([batch(name, 20, 3)]);
  expect([training.length, validation.length, test.length]).toEqual([14, 3, 3]);
});

test.each([
  [new Uint8Array(0), 'It is empty'],
  [Uint8Array.of(0x1f, 0x8b, 8), 'unpack it'],
  [Uint8Array.of(0x80, 2, 0x7d), 'Python version'],
  [new Uint8Array(3074 * 12), '36888 are no multiple'],
  [batch('', 12, 10).bytes, 'image 1 has the label 10'],
  [batch('', 9, 0).bytes, 'at least 10 images'],
])('a file that cannot serve is refused with its cause: %#', (bytes, cause) => {
  expect(() => cifarSet([{ name: 'a.bin', bytes }])).toThrow(cause);
});
