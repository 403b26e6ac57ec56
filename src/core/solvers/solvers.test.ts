import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dense, random, relativeError, through, times } from '../../../test/naive';
import { adjointTimes, multiply } from '../linalg/arithmetic';
import { tridiagonalEigenvalues } from '../linalg/eigenvalues';
import { gridFourier } from '../linalg/fft';
import { entryAt, fromArray, toArray } from '../linalg/matrix';
import { operatorOf } from '../linalg/operator';
import { scoped } from '../simd/scratch';
import { conjugateGradients, energyErrorsOf, ritzValuesOf } from './cg';
import { gmres } from './gmres';

const operatorFor = (a) =>
  operatorOf(
    a.rows,
    a.cols,
    (x, y) => multiply(a, x, y),
    (x, y) => adjointTimes(a, x, y),
  );

test('GMRES solves any nonsingular system within its size, and its estimates have the residuals it reports', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 30 }), fc.nat(), (length, seed) => {
      const a = random(length, length, seed);
      const b = random(length, 1, seed + 1);
      const onIteration = ({ residual, estimate }) =>
        expect(relativeError(times(a, toArray(estimate())), b)).toBeCloseTo(residual, 8);
      const x = through(
        (matrix, rhs) =>
          gmres(operatorFor(matrix), rhs, { tolerance: 1e-10, maxIterations: length, onIteration }).x,
        a,
        b,
      );
      expect(relativeError(times(a, x), b)).toBeLessThan(1e-9);
    }),
    { numRuns: 20 },
  );
});

test('GMRES on a singular system stagnates at the least residual, with no NaN', () => {
  const a = dense(4, 4, (i, j) => [Number(i === j && i < 3), 0]);
  const { outcome, residual } = scoped(() =>
    gmres(operatorFor(fromArray(a)), fromArray(dense(4, 1, () => [1, 0])), {
      tolerance: 1e-8,
      maxIterations: 50,
    }),
  );
  expect(outcome).toBe('stagnated');
  expect(residual).toBeCloseTo(0.5, 10);
});

test('the second difference matrix has the eigenvalues 2 − 2cos(kπ/(n + 1))', () => {
  tridiagonalEigenvalues(Array(40).fill(2), Array(39).fill(-1)).forEach((value, k) =>
    expect(value).toBeCloseTo(2 - 2 * Math.cos(((k + 1) * Math.PI) / 41), 12),
  );
});

test('CG’s steps give the eigenvalues of a small matrix, and its errors in the energy norm', () => {
  const values = [1, 2, 5, 11, 30];
  const a = dense(5, 5, (i, j) => [i === j ? values[i] : 0, 0]);
  const steps = [];
  const energies = [values.reduce((sum, value) => sum + 1 / value, 0)];
  const onIteration = ({ step, estimate }) => {
    steps.push(step);
    energies.push(
      values.reduce((sum, value, k) => sum + value * (entryAt(estimate(), k, 0)[0] - 1 / value) ** 2, 0),
    );
  };
  scoped(() =>
    conjugateGradients(operatorFor(fromArray(a)), fromArray(dense(5, 1, () => [1, 0])), {
      tolerance: 1e-10,
      maxIterations: 9,
      onIteration,
    }),
  );
  ritzValuesOf(steps).forEach((value, k) => expect(value).toBeCloseTo(values[k], 8));
  energyErrorsOf(steps).forEach((error, k) =>
    expect(error).toBeCloseTo(Math.sqrt(energies[k] / energies[0]), 8),
  );
});

test('the Fourier transform of a grid is the sum that defines it', () => {
  const x = random(24, 2);
  const turns = (i, j) =>
    (Math.floor(i / 12) * Math.floor(j / 12)) / 2 +
    ((Math.floor(i / 4) % 3) * (Math.floor(j / 4) % 3)) / 3 +
    ((i % 4) * (j % 4)) / 4;
  const matrix = dense(24, 24, (i, j) => [
    Math.cos(2 * Math.PI * turns(i, j)),
    -Math.sin(2 * Math.PI * turns(i, j)),
  ]);
  expect(relativeError(through(gridFourier([2, 3, 4]).apply, x), times(matrix, x))).toBeLessThan(1e-13);
});
