import { expect, test } from 'vitest';
import { at, dense, random, relativeError, star, times } from '../../test/naive';
import { denseKernel } from '../../test/reference-kernels';
import { specOf } from '../../test/run';
import { factorize } from './index';

const asColumn = ({ re, im }) => dense(re.length, 1, (i) => [re[i], im[i]]);
const asVector = ({ data }) => ({ re: data.filter((_, k) => k % 2 === 0), im: data.filter((_, k) => k % 2) });
const timesVector = (matrix) => (x) => asVector(times(matrix, asColumn(x)));
const byProducts = (matrix) => ({
  shape: [matrix.rows, matrix.cols],
  apply: timesVector(matrix),
  adjoint: timesVector(star(matrix)),
});
const byEntries = (matrix) => ({
  shape: [matrix.rows, matrix.cols],
  entries: (rows, cols) => asVector(dense(cols.length, rows.length, (j, i) => at(matrix, rows[i], cols[j]))),
});

const fio = denseKernel(specOf('n=200'));

test.each([byEntries, byProducts])('an operator given %o is applied, inverted and solved', (given) => {
  const k = factorize(given(fio));
  const f = random(200, 1);
  const u = asVector(times(fio, f));
  expect(relativeError(asColumn(k.apply(asVector(f))), asColumn(u))).toBeLessThan(1e-6);
  expect(relativeError(asColumn(k.solve(u).x), f)).toBeLessThan(1e-5);
  expect(relativeError(asColumn(k.inverse(u)), f)).toBeLessThan(1e-4);
});

test('points let a shuffled, rectangular operator compress', () => {
  const rowPoints = Array.from({ length: 900 }, (_, i) => ((i * 389) % 900) / 900);
  const colPoints = Array.from({ length: 700 }, (_, j) => (j * 263) % 700);
  const matrix = dense(900, 700, (i, j) =>
    [Math.cos, Math.sin].map((part) => part(2 * Math.PI * rowPoints[i] * colPoints[j])),
  );
  const [plain, placed] = [{}, { rowPoints, colPoints }].map((points) =>
    factorize({ ...byEntries(matrix), ...points, tol: 1e-3 }),
  );
  expect(placed.error).toBeLessThan(1e-3);
  expect(placed.bytes).toBeLessThan(plain.bytes / 3);
});

test.each([
  [90, 90],
  [120, 50],
])('a real operator of %i × %i gets only real vectors, and serves complex ones', (rows, cols) => {
  const matrix = dense(rows, cols, (i, j) => [Math.cos((Math.PI * (i + 0.5) * j) / rows), 0]);
  const onlyReal = (factor) => (x) => {
    if (x.im.some((part) => part !== 0)) throw new Error('It is complex.');
    return timesVector(factor)(x).re;
  };
  const k = factorize({
    shape: [rows, cols],
    real: true,
    apply: onlyReal(matrix),
    adjoint: onlyReal(star(matrix)),
  });
  const [f, y] = [cols, rows].map((length) => random(length, 1));
  expect(relativeError(asColumn(k.apply(asVector(f))), times(matrix, f))).toBeLessThan(1e-6);
  expect(relativeError(asColumn(k.adjoint(asVector(y))), times(star(matrix), y))).toBeLessThan(1e-6);
  expect(relativeError(asColumn(k.solve(asVector(times(matrix, f))).x), f)).toBeLessThan(1e-5);
});

const small = random(30, 30);
const conjugate = dense(30, 30, (i, j) => at(small, j, i));

test.each([
  [{ adjoint: timesVector(conjugate) }, /adjoint of the operator is wrong.*needs conjugating/],
  [
    { adjoint: timesVector(star({ ...small, data: small.data.map((part) => part / 4) })) },
    /It is 0.25 times the true one/,
  ],
  [{ adjoint: timesVector(small) }, /adjoint of the operator is wrong/],
  [
    { apply: ({ re }) => timesVector(small)({ re, im: re.map(() => 0) }) },
    /not linear.*with real set to true/,
  ],
  [{ real: true }, /Complex numbers came from the apply/],
  [{ real: 'yes' }, /true or false/],
  [{ apply: () => [1, 2] }, /wrong shape came from the apply.*2 numbers, where 30/],
  [{ adjoint: ({ re }) => re.map((part, k) => (k === 7 ? NaN : part)) }, /NaN.*the adjoint.*entry 7/],
  [{ apply: () => JSON.parse('{') }, /An exception came from the apply.*JSON/],
  [{ apply: async () => [] }, /A promise came from/],
  [{ apply: () => undefined }, /must be an array of numbers/],
  [{ adjoint: undefined }, /both apply and adjoint/],
  [{ shape: [30] }, /two whole numbers/],
  [{ entries: byEntries(conjugate).entries }, /different matrices/],
  [{ kernel: 'fio' }, /takes no kernel/],
  [{ rowPoints: [1, 2] }, /2 points, and the operator has 30 rows/],
])('a faulty operator is named: %#', (fault, message) =>
  expect(() => factorize({ ...byProducts(small), ...fault })).toThrow(message),
);

test('a block that is listed column by column is noticed', () =>
  expect(() =>
    factorize({
      shape: [30, 30],
      entries: (rows, cols) =>
        asVector(dense(rows.length, cols.length, (i, j) => at(small, rows[i], cols[j]))),
    }),
  ).toThrow(/row by row/));

test('progress is told, and an abort ends a call and harms nothing', () => {
  const stages = new Set();
  const k = factorize({ ...byEntries(fio), onProgress: ({ stage }) => stages.add(stage) });
  expect([...stages]).toEqual(['trees', 'skeletons', 'check']);
  const controller = new AbortController();
  const u = asVector(random(200, 1));
  expect(() =>
    k.solve(u, { signal: controller.signal, onProgress: () => controller.abort(new Error('enough')) }),
  ).toThrow('enough');
  expect(() => factorize({ n: 64, signal: controller.signal })).toThrow('enough');
  expect(k.solve(u).dataResidual).toBeLessThan(1e-5);
});
