import { expect, test } from 'vitest';
import { exactTurns, pointsFile, randomPoints, wave } from '../../../test/exact-waves';
import { specOf } from '../../../test/run';
import { toArray } from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import { indexRange } from '../trees/points';
import { kernelFor } from './catalogue';
import { entryError } from './rounding';

/** The estimate over the true error, against entries that are given exactly. */
function overTruth(spec, exactAt) {
  const { rows, cols, entries } = kernelFor(spec);
  const { data } = scoped(() => toArray(entries(indexRange(0, rows.count), indexRange(0, cols.count))));
  let error = 0;
  let size = 0;
  for (let k = 0; k < data.length / 2; k++) {
    const [re, im] = exactAt(k % rows.count, Math.floor(k / rows.count));
    error += (data[2 * k] - re) ** 2 + (data[2 * k + 1] - im) ** 2;
    size += re ** 2 + im ** 2;
  }
  return entryError(spec) / Math.sqrt(error / size);
}

function expectNearOne(ratio) {
  expect(ratio).toBeGreaterThan(0.6);
  expect(ratio).toBeLessThan(1.6);
}

const stamps = randomPoints(90, 1.7e9, 1, 1);
const frequencies = randomPoints(80, 0, 1000, 2);
const onStamps = (formula) =>
  specOf(`${formula}&row-points=${pointsFile(stamps)}&col-points=${pointsFile(frequencies)}`);

test.each([
  ['phase=-x*xi', (x, xi) => wave(exactTurns([-x, xi]))],
  ['entry=exp(-2pi i x xi)', (x, xi) => wave(exactTurns([-x, xi]))],
  ['entry=cos(2pi x xi)', (x, xi) => [wave(exactTurns([x, xi]))[0], 0]],
  ['phase=mod(x*xi, 1)', (x, xi) => wave(exactTurns([x, xi]))],
  ['phase=x*xi - 1.7e9*xi', (x, xi) => wave(exactTurns([x - 1.7e9, xi]))],
  ['phase=(x - 1.7e9)*xi', (x, xi) => wave(exactTurns([x - 1.7e9, xi]))],
  ['phase=k*(x - 1.7e9)*xi&param=k=1000003', (x, xi) => wave(exactTurns([1000003 * (x - 1.7e9), xi]))],
])('the rounding of %s on time stamps is that of exact arithmetic', (formula, exact) => {
  expectNearOne(overTruth(onStamps(formula), (i, j) => exact(stamps[i], frequencies[j])));
});

test('so is the rounding in the plane', () => {
  const x = [randomPoints(70, 0, 1, 3), randomPoints(70, 5e6, 1, 4)];
  const xi = [randomPoints(60, -8, 16, 5), randomPoints(60, -8, 16, 6)];
  const spec = specOf(`phase=x*xi&dim=2&row-points=${pointsFile(...x)}&col-points=${pointsFile(...xi)}`);
  expectNearOne(overTruth(spec, (i, j) => wave(exactTurns([x[0][i], xi[0][j]], [x[1][i], xi[1][j]]))));
});

test('one stray point counts by its share of the entries', () => {
  const x = [...randomPoints(400, 0, 1, 7), 1.7e9 + 0.1];
  const spec = specOf(`phase=x*xi&row-points=${pointsFile(x)}&col-points=${pointsFile(frequencies)}`);
  expectNearOne(overTruth(spec, (i, j) => wave(exactTurns([x[i], frequencies[j]]))));
});

test.each(['phase=3*(x - xi)', 'entry=exp(i*|x - xi|)/(1 %2B (x - xi)^2)', 'entry=floor(10*(x - xi)/3)'])(
  'an offset that cancels in %s costs nothing',
  (formula) => {
    const others = randomPoints(80, 1.7e9, 1, 8);
    const spec = specOf(`${formula}&row-points=${pointsFile(stamps)}&col-points=${pointsFile(others)}`);
    expect(entryError(spec)).toBeLessThan(1e-15);
  },
);

test('the catalogue has the rounding of its phases, which on a grid of 2ᵏ points may be none', () => {
  const exact = (i, j) => wave(((i * (j - 150)) % 300) / 300);
  expectNearOne(overTruth(specOf('kernel=fourier&n=300'), exact));
  expect(entryError(specOf('kernel=fourier&n=4096'))).toBeLessThan(2e-16);
  expect(entryError(specOf('kernel=random&n=64'))).toBeLessThan(2e-16);
});
