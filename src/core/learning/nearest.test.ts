import { expect, onTestFinished, test } from 'vitest';
import { at, dense, random, relativeError, size, star, times } from '../../../test/naive';
import { applyFactors, readFactors } from '../../../test/npz';
import { foundBy } from '../../../test/run';
import { holdFile, referenceTo } from '../kernels/files';
import { readStrictly } from '../tools/tool';
import { openRunner } from '../tools/train/runner';
import { tool } from '../tools/train/tool';
import { TRANSFORMS } from './targets';

function train(query, matrix, exports = true) {
  const runner = openRunner();
  const reference = matrix && referenceTo(matrix, 'own.npy');
  if (matrix) onTestFinished(holdFile(reference, matrix));
  const training = readStrictly(tool, new URLSearchParams(query + (matrix ? `&matrix=${reference}` : '')));
  const state = foundBy(tool, runner, { ...training, tradeoffs: true });
  if (!exports) return state;
  const { rows, cols } = state.summary;
  const { factors } = readFactors(runner.queries.factors({ format: 'npz', ticks: state.ticks }, training));
  const columns = Array.from({ length: cols }, (_, j) =>
    applyFactors(
      factors,
      dense(cols, 1, (i) => [Number(i === j), 0]),
    ),
  );
  return { ...state, factors, product: dense(rows, cols, (i, j) => at(columns[j], i, 0)) };
}

const square = (a) => size(a) ** 2;

/** By the power method. */
function topSquare(a) {
  let x = random(a.cols, 1);
  for (let step = 0; step < 400; step++) {
    x = times(star(a), times(a, x));
    const length = Math.sqrt(square(x));
    x = { ...x, data: x.data.map((part) => part / length) };
  }
  return square(times(a, x));
}

test('the nearest butterfly takes most of the noise off a DFT', () => {
  const { summary, product } = train('n=128&noise=0.01&method=nearest');
  // It has N(log₂N + 1) free numbers, so it keeps the root of 1024/128² of the noise.
  expect(relativeError(product, TRANSFORMS.dft.create(128, 0))).toBeCloseTo(0.0025, 3);
  expect(summary.cleanError).toBeCloseTo(relativeError(product, TRANSFORMS.dft.create(128, 0)), 10);
  expect(summary.relativeError).toBeLessThan(0.01);
});

test('Monarch is the optimum of blockwise SVDs', () => {
  const target = random(16, 16);
  const { summary, product, factors, tradeoffs } = train('method=nearest&block=4', target);
  const permutation = applyFactors(
    factors.slice(-1),
    dense(16, 1, (i) => [i, 0]),
  );
  let kept = 0;
  for (let joint = 0; joint < 4; joint++)
    for (let part = 0; part < 4; part++)
      kept += topSquare(
        dense(4, 4, (i, j) => at(target, joint + 4 * i, at(permutation, 4 * part + j, 0)[0])),
      );
  const optimum = Math.sqrt(1 - kept / square(target));
  expect(summary).toMatchObject({ model: 'Monarch, block 4', parameters: 256 });
  for (const error of [summary.relativeError, relativeError(product, target), tradeoffs[1].butterfly])
    expect(error).toBeCloseTo(optimum, 8);
});

test.each(['dft', 'hadamard', 'random-bp'])('every block size finds %s exactly', (id) => {
  for (const block of [2, 4, 8])
    for (const seed of [0, 1, 2]) {
      const { product } = train(`transform=${id}&n=32&method=nearest&block=${block}&seed=${seed}`);
      expect(relativeError(product, TRANSFORMS[id].create(32, seed))).toBeLessThan(1e-12);
    }
});

test.each([
  [20, 32, 1],
  [32, 11, 1e-50],
  [1, 9, 1e50],
])('a %i × %i corner of a DFT, times %d, is exact', (rows, cols, unit) => {
  const whole = TRANSFORMS.dft.create(32, 0);
  const corner = dense(rows, cols, (i, j) => at(whole, i, j).map((part) => unit * part));
  for (const block of [2, 4])
    expect(relativeError(train(`method=nearest&block=${block}`, corner).product, corner)).toBeLessThan(1e-12);
});

test('zeros give zeros, and a block that cannot be is refused', () => {
  expect(
    train(
      'method=nearest',
      dense(5, 6, () => [0, 0]),
      false,
    ).summary.rmse,
  ).toBe(0);
  expect(() => train('n=64&method=nearest&block=3')).toThrow('one of 2, 4, 8, not 3');
});

test('auto ends no worse than the nearest butterfly, with a trial that starts from it', () => {
  const nearest = train('n=32&noise=0.05&method=nearest').summary.relativeError;
  const { summary, trials } = train('n=32&noise=0.05');
  expect(summary.relativeError).toBeLessThanOrEqual(nearest);
  expect(trials[0].errors[0]).toBeLessThan(1.2 * nearest);
});
