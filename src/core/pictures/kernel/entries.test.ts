import { expect, test } from 'vitest';
import { at, dense, relativeError } from '../../../../test/naive';
import { denseKernel } from '../../../../test/reference-kernels';
import { specOf } from '../../../../test/run';
import { kernelPicture } from './entries';

test('a pixel is the mean of the entries under it', () => {
  const spec = specOf('kernel=fio-gauss&n=40');
  const exact = denseKernel(spec);
  const mean = (i, j) =>
    [0, 1].map((part) =>
      [0, 1, 2, 3].reduce((sum, k) => sum + at(exact, 2 * i + (k & 1), 2 * j + (k >> 1))[part] / 4, 0),
    );
  expect(relativeError(kernelPicture({ spec, pixels: 64 }), exact)).toBeLessThan(1e-13);
  expect(relativeError(kernelPicture({ spec, pixels: 20 }), dense(20, 20, mean))).toBeLessThan(1e-13);
});

test("without its oscillation, a Fourier block is the wave of the offsets from the block's centre", () => {
  const turns = (i, j) => (((i % 8) - 4) / 32) * ((j % 16) - 8);
  const expected = dense(32, 32, (i, j) => [
    Math.cos(2 * Math.PI * turns(i, j)),
    Math.sin(2 * Math.PI * turns(i, j)),
  ]);
  expect(
    relativeError(kernelPicture({ spec: specOf('kernel=fourier&n=32'), pixels: 32, cut: [2, 1] }), expected),
  ).toBeLessThan(1e-13);
});
