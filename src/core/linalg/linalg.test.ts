import fc from 'fast-check';
import { expect, test } from 'vitest';
import scipy from '../../../test/fixtures/scipy.json';
import {
  at,
  dense,
  distance,
  eye,
  random,
  relativeError,
  size,
  star,
  through,
  times,
} from '../../../test/naive';
import { denseKernel, entryFunction } from '../../../test/reference-kernels';
import { scoped } from '../simd/scratch';
import { adjointTimes, multiply, realScratch, timesAdjoint, unitNumbers } from './arithmetic';
import { whitener } from './cholesky';
import { eigenvalues } from './eigenvalues';
import { planFft } from './fft';
import { estimateNorm, ritzValues } from './krylov';
import { fromArray, toArray } from './matrix';
import { operatorOf } from './operator';
import { interpolateColumns, orthonormalFactor, pivotedQr, triangularFactorAdjoint } from './qr';
import { RandomStream } from './stream';
import { singularValues, splitLowRank } from './svd';

const side = fc.integer({ min: 0, max: 19 });
const lowRank = (rows, cols, rank, seed) => times(random(rows, rank, seed), random(rank, cols, seed + 1));
const operatorFor = (a) =>
  operatorOf(
    a.rows,
    a.cols,
    (x, y) => multiply(fromArray(a), x, y),
    (x, y) => adjointTimes(fromArray(a), x, y),
  );

test('products agree with plain loops at every size, empty ones too', () => {
  fc.assert(
    fc.property(side, side, side, fc.nat(), (rows, depth, cols, seed) => {
      const a = random(rows, depth, seed);
      const b = random(depth, cols, seed + 1);
      const exact = times(a, b);
      expect(distance(through(multiply, a, b), exact)).toBeLessThan(1e-13);
      expect(distance(through(adjointTimes, star(a), b), exact)).toBeLessThan(1e-13);
      expect(distance(through(timesAdjoint, a, star(b)), exact)).toBeLessThan(1e-13);
    }),
  );
});

function errorOfUnitNumbers(values) {
  const exact = dense(values.length, 1, (i) =>
    [Math.cos, Math.sin].map((f) => f(2 * Math.PI * (values[i] - Math.round(values[i])))),
  );
  const computed = through(() => {
    const turns = realScratch(values.length);
    turns.set(values);
    return unitNumbers(turns, values.length, 1);
  });
  return distance(computed, exact);
}

test('exp(2πit) is exact to rounding, however many turns t makes', () => {
  fc.assert(
    fc.property(fc.array(fc.double({ min: -1e7, max: 1e7, noNaN: true }), { minLength: 1 }), (some) => {
      expect(errorOfUnitNumbers([...some, 0.25, 0.5, -0.75, 1e6 + 0.125, 3.3])).toBeLessThan(3e-15);
    }),
  );
});

test.each([1, 255, 256, 257, 771])('exp(2πit) is right for each of %i turns, across batches', (count) => {
  const values = Array.from({ length: count }, (_, k) => 100 * Math.sin(k + 1));
  expect(errorOfUnitNumbers(values)).toBeLessThan(1e-15 * Math.sqrt(count));
});

test('pivoted QR, the ID and the SVD each find the rank and reproduce the matrix', () => {
  fc.assert(
    fc.property(side, side, side, fc.nat(), (rows, cols, inner, seed) =>
      scoped(() => {
        const a = lowRank(rows, cols, inner, seed);
        const rank = Math.min(rows, cols, inner);
        const truncation = { relative: 1e-11 };
        const slack = 1e-12 * (1 + size(a));

        const qr = pivotedQr(fromArray(a), truncation);
        const q = toArray(orthonormalFactor(qr));
        expect(distance(times(star(q), q), eye(rank))).toBeLessThan(1e-13);
        expect(distance(times(q, star(toArray(triangularFactorAdjoint(qr)))), a)).toBeLessThan(slack);

        const id = interpolateColumns(fromArray(a), truncation);
        const columns = (first, count) => dense(rows, count, (i, j) => at(a, i, id.pivots[first + j]));
        expect(
          distance(times(columns(0, rank), toArray(id.interpolation)), columns(rank, cols - rank)),
        ).toBeLessThan(slack);

        const svd = splitLowRank(fromArray(a), truncation);
        const basis = toArray(svd.basis);
        const weighted = toArray(svd.weighted);
        expect(distance(times(star(basis), basis), eye(rank))).toBeLessThan(1e-13);
        expect(distance(times(weighted, star(basis)), a)).toBeLessThan(slack);
        const squares = dense(rank, rank, (i, j) => [i === j ? svd.values[i] ** 2 : 0, 0]);
        expect(distance(times(star(weighted), weighted), squares)).toBeLessThan(slack * (1 + size(a)));
      }),
    ),
  );
});

test('singular vectors are orthogonal to well within the cutoff, where singular values nearly coincide', () => {
  const unitary = (seed) =>
    toArray(orthonormalFactor(pivotedQr(fromArray(random(16, 16, seed)), { relative: 0 })));
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 3, max: 9 }), (seed, digits) =>
      scoped(() => {
        const value = (k) => (k < 6 ? 1 - k * 10 ** -digits : 10 ** (5 - k));
        const values = dense(16, 16, (i, j) => [i === j ? value(i) : 0, 0]);
        const a = times(unitary(seed), times(values, unitary(seed + 1)));
        const basis = toArray(splitLowRank(fromArray(a), { relative: 3e-7 }).basis);
        expect(distance(times(star(basis), basis), eye(12))).toBeLessThan(1e-7);
      }),
    ),
  );
});

test("singular values over fourteen decades are SciPy's", () => {
  const entry = entryFunction({ id: 'fio', n: 256 });
  const values = scoped(() => singularValues(fromArray(dense(16, 24, (i, j) => entry(i, 128 + j)))));
  scipy.singularValues.forEach((value, k) => expect(Math.abs(values[k] - value)).toBeLessThan(1e-13));
});

test('the whitener makes a positive definite matrix the identity, and refuses any other', () => {
  const b = random(20, 13);
  const a = times(star(b), b);
  const w = through(whitener, a);
  expect(relativeError(times(star(w), times(a, w)), eye(13))).toBeLessThan(1e-13);
  a.data[2 * (5 + 5 * 13)] = -1;
  expect(scoped(() => whitener(fromArray(a)))).toBeUndefined();
});

function expectSameSet(values, expected, slack) {
  expect(values).toHaveLength(expected.length);
  for (const [re, im] of expected)
    expect(Math.min(...values.map((value) => Math.hypot(value[0] - re, value[1] - im)))).toBeLessThan(slack);
}

test("dense eigenvalues, and Arnoldi's when it runs to the end, are SciPy's", () => {
  const a = denseKernel({ id: 'fio', n: 48 });
  a.data = a.data.map((part) => part / Math.sqrt(48));
  expectSameSet(
    scoped(() => eigenvalues(fromArray(a))),
    scipy.eigenvalues,
    1e-11,
  );
  expectSameSet(ritzValues(operatorFor(a), 48, new RandomStream(0, 'test')), scipy.eigenvalues, 1e-11);
});

test('a cyclic shift, which stalls plain QR shifts, gives the roots of unity', () => {
  const shift = dense(12, 12, (i, j) => [Number(i === (j + 1) % 12), 0]);
  const roots = Array.from({ length: 12 }, (_, k) => [
    Math.cos((k * Math.PI) / 6),
    Math.sin((k * Math.PI) / 6),
  ]);
  expectSameSet(
    scoped(() => eigenvalues(fromArray(shift))),
    roots,
    1e-13,
  );
});

test('the norm estimate of a matrix that is far from Hermitian is within a few percent', () => {
  const nilpotent = dense(60, 60, (i, j) => [j === i + 1 ? 3 * 0.9 ** i : 0, 0]);
  expect(estimateNorm(operatorFor(nilpotent), 0.01, new RandomStream(0, 'test')) / 3).toBeCloseTo(1, 1);
});

test.each([1, 2, 16, 45, 100])('the FFT of length %i is the Fourier sum', (n) => {
  const x = random(n, 2);
  const fourier = dense(n, n, (i, j) =>
    [Math.cos, Math.sin].map((part) => part((2 * Math.PI * ((i * j) % n)) / n)),
  );
  expect(
    relativeError(
      through((y) => planFft(n)(y, 1), x),
      times(fourier, x),
    ),
  ).toBeLessThan(1e-14);
  expect(
    relativeError(
      through((y) => planFft(n)(y, -1), x),
      times(star(fourier), x),
    ),
  ).toBeLessThan(1e-14);
});
