import { expect, test } from 'vitest';
import { wave } from '../../../test/exact-waves';
import { dense, random, relativeError, through, times } from '../../../test/naive';
import { factorizedMatrix } from '../../../test/run';

const N = 128;
const scaled = (factor, entry) => entry.map((part) => factor * part);
const hann = (k) => Math.sin((Math.PI * k) / (N - 1)) ** 2 * Number(k < N - 1);
const uneven = (k) => (k + 0.4 * Math.sin(k * k)) / N;
const speed = (i) => (2 + Math.sin((2 * Math.PI * i) / N)) / 8;

test.each([
  ['the DFT', N, N, (i, j) => wave((-i * j) / N), 1, false],
  ['the DFT in float32', N, N, (i, j) => wave((-i * j) / N).map(Math.fround), 1, expect.any(Boolean)],
  ['a shifted and scaled DFT', N, N, (i, j) => scaled(1e-9, wave((((i + 64) % N) * (j - 64)) / N)), 1, false],
  ['a window whose ends are zero', N, N, (i, j) => scaled(hann(j) * hann(i), wave((-i * j) / N)), 1, false],
  ['a DFT of another length', 100, 100, (i, j) => wave((-i * j) / 100), 1, true],
  ['uneven samples', N, 90, (i, j) => wave(uneven(i) * j), 1, true],
  ['a phase with a kink', N, N, (i, j) => wave((i * (j - 64)) / N + speed(i) * Math.abs(j - 64)), 2, true],
])('FFTs apply %s, given as a matrix', (_, rows, cols, entry, count, isNonuniform) => {
  const matrix = dense(rows, cols, entry);
  const { operator, summary } = factorizedMatrix(matrix, 'method=fft');
  const x = random(cols, 1);
  expect(relativeError(through(operator.apply, x), times(matrix, x))).toBeLessThan(1e-6);
  expect(summary.transforms).toMatchObject({ count, isNonuniform });
});

test('a random matrix is declined', () => {
  expect(() => factorizedMatrix(random(N, N), 'method=fft')).toThrow(/FFTs do not apply this kernel/);
});
