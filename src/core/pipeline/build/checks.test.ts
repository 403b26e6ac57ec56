import { expect, test } from 'vitest';
import { exactTurns, pointsFile, randomPoints, wave } from '../../../../test/exact-waves';
import { dense, random, relativeError, star, through, times } from '../../../../test/naive';
import { experimentOf, factorized, specOf, testArena } from '../../../../test/run';
import { measureAccuracy, NO_LINES } from '../../butterfly/accuracy';
import { extentFor } from '../../butterfly/shapes';
import { plannedCheck } from '../../settings/checks';
import { estimateCost } from '../../settings/limits';
import { factorKey } from '../../settings/reuse';
import { describeMiss } from './factor-warnings';
import { factorize } from './factorize';

function trueError(operator, exact) {
  const x = random(exact.cols, 2);
  const y = random(exact.rows, 2);
  return Math.max(
    relativeError(through(operator.apply, x), times(exact, x)),
    relativeError(through(operator.applyAdjoint, y), times(star(exact), y)),
  );
}

const SIZE = 700;
const xs = randomPoints(SIZE, 0, 1000, 1);
const xis = randomPoints(SIZE, 0, 1000, 2).with(5, xs[77]).with(300, xs[412]).with(650, xs[123]);
const onPoints = (x = xs, xi = xis) => `row-points=${pointsFile(x)}&col-points=${pointsFile(xi)}`;
const SPIKES = 'exp(-((x-xi)/1e-6)^2)';
const spike = (i, j) => Math.exp(-(((xs[i] - xis[j]) / 1e-6) ** 2));
const waves = (amplitude) =>
  dense(SIZE, SIZE, (i, j) => wave((xs[i] * xis[j]) / 8000).map((part) => part * amplitude(i, j)));
const SPIKED_WAVES = `phase=x*xi/8000&amplitude=1%2B${SPIKES}`;

test.each(['auto', 'bf-sampling', 'bf-matvec'])('%s keeps three entries in a matrix of zeros', (method) => {
  const { operator, summary, report } = factorized(`entry=${SPIKES}&${onPoints()}&method=${method}`);
  expect(
    trueError(
      operator,
      dense(SIZE, SIZE, (i, j) => [spike(i, j), 0]),
    ),
  ).toBeLessThan(1e-6);
  expect(summary.check).toBe('full');
  expect(summary.attempts).toBeLessThanOrEqual(2);
  expect(report.warnings).toEqual([]);
});

test('bf-sampling mends blocks that are too large for its samples', () => {
  const x = [...randomPoints(600, 0, 1, 3), 1000];
  const xi = [...randomPoints(600, 0, 1, 4), 1000].with(5, x[77]).with(300, x[412]).with(500, x[123]);
  const query = `entry=where(x==xi,1,0)&${onPoints(x, xi)}&method=bf-sampling`;
  const { operator, summary } = factorized(query);
  expect(
    trueError(
      operator,
      dense(601, 601, (i, j) => [Number(x[i] === xi[j]), 0]),
    ),
  ).toBeLessThan(1e-6);
  expect(summary.attempts).toBe(2);
});

test('mending three entries among waves takes one rebuild and little memory, after a first sampled result', () => {
  const shown = [];
  const { operator, summary } = factorize(
    testArena(),
    experimentOf(`${SPIKED_WAVES}&${onPoints()}`),
    (event) => event.type === 'factorized' && shown.push(event.summary.check),
  );
  expect(
    trueError(
      operator,
      waves((i, j) => 1 + spike(i, j)),
    ),
  ).toBeLessThan(1e-6);
  expect(shown).toEqual(['sampled', 'full']);
  expect(summary.attempts).toBe(2);
  expect(summary.bytes).toBeLessThan(1.1 * factorized(`phase=x*xi/8000&${onPoints()}`).summary.bytes);
});

test('interpolation says that it missed them, and by how much, and soon gives up', () => {
  const { operator, summary, report } = factorized(`${SPIKED_WAVES}&${onPoints()}&method=ibf`);
  const truth = trueError(
    operator,
    waves((i, j) => 1 + spike(i, j)),
  );
  expect(Math.abs(Math.log(summary.error / truth))).toBeLessThan(Math.log(2));
  expect(summary.attempts).toBeLessThanOrEqual(2);
  expect(report.warnings).toEqual([expect.stringMatching(/1e-6 was not met.*the method id/)]);
});

test.each([[3e-3, 16], ...[0, 1, 2, 3, 4, 5].map((seed) => [1.8e-3, seed])])(
  'an error of %s in one entry does not pass for 1.5e-3 by luck: seed %i',
  (size, seed) => {
    const amplitude = `1%2B${size}*where(x==0.31,1,0)*where(xi==37,1,0)*n`;
    const { operator, summary, report } = factorized(
      `phase=x*xi&amplitude=${amplitude}&n=300&method=ibf&tol=1.5e-3&seed=${seed}`,
    );
    // The entry is too large by size·n, and ‖K‖ is n. Interpolation does not see it.
    const column = through(
      operator.apply,
      dense(300, 1, (j) => [Number(j === 187), 0]),
    );
    expect(Math.hypot(...column.data.subarray(186, 188))).toBeCloseTo(1, 1);
    expect(Math.abs(Math.max(summary.error, summary.adjointError) / size - 1)).toBeLessThan(0.25);
    expect(report.warnings).toContainEqual(expect.stringMatching(/was not met/));
  },
);

test('a full check takes no more vectors where its error is spread out and clear of the tolerance', () => {
  const checks = [];
  factorize(
    testArena(),
    experimentOf('phase=x*xi&n=400'),
    ({ label }) => label === 'Comparing every entry' && checks.push(label),
  );
  expect(checks).toHaveLength(1);
});

test('a sample of zeros does not read as no error', () => {
  const x = randomPoints(20000, 0, 1000, 5);
  const xi = randomPoints(2000, 0, 1000, 6).with(5, x[77]);
  const { summary, report } = factorized(`entry=where(x==xi,1,0)&${onPoints(x, xi)}&check=sampled`);
  expect(summary).toMatchObject({ error: 1, check: 'sampled', attempts: 1 });
  expect(report.warnings).toContainEqual(expect.stringMatching(/zero on every sampled row.*check to full/));
});

test.each([
  ['row', 'full'],
  ['row', 'sampled'],
  ['column', 'full'],
  ['column', 'sampled'],
])('one heavy %s costs no rebuild under the %s check, and the error is the true one', (line, check) => {
  const [name, at] = line === 'row' ? ['x', xs[200]] : ['xi', xis[200]];
  const amplitude = `1%2B1e5*exp(-((${name}-${at})/1e-6)^2)`;
  const { operator, summary } = factorized(
    `phase=x*xi/8000&amplitude=${amplitude}&${onPoints()}&check=${check}`,
  );
  const truth = trueError(
    operator,
    waves((i, j) => ((line === 'row' ? i : j) === 200 ? 1e5 + 1 : 1)),
  );
  expect(truth).toBeLessThan(1e-6);
  expect(summary).toMatchObject({ check, attempts: 1 });
  expect(Math.abs(Math.log(Math.max(summary.error, summary.adjointError) / truth))).toBeLessThan(Math.log(4));
});

test('each retry compares other rows, and those that failed before', () => {
  const query = 'phase=x*xi&n=600';
  const { operator } = factorized(query);
  const rowsOf = (retry, suspects) => [
    ...measureAccuracy(specOf(query), operator, { check: 'sampled', retry, isMatrixFree: false, suspects })
      .forward.compared,
  ];
  const second = rowsOf(1, NO_LINES);
  const dropped = rowsOf(0, NO_LINES).filter((row) => !second.includes(row));
  expect(dropped.length).toBeGreaterThan(100);
  expect(rowsOf(1, { rows: dropped, cols: [] })).toEqual(expect.arrayContaining(dropped));
});

test.each([
  ['phase=x*xi&n=8192', 'full'],
  ['phase=x*xi&n=8193', 'sampled'],
  ['kernel=fio&n=257', 'sampled'],
  ['kernel=fio&n=256&check=sampled', 'full'],
  ['kernel=fio&n=65536&check=full', 'full'],
])('%s gets the %s check', (query, check) => {
  const experiment = experimentOf(query);
  expect(plannedCheck(experiment, extentFor(experiment))).toBe(check);
});

test('asking for the full check is a new and costlier run, whose error is the true one', () => {
  const [sampled, full] = ['auto', 'full'].map((check) => experimentOf(`n=65536&check=${check}`));
  expect(factorKey(full)).not.toEqual(factorKey(sampled));
  expect(estimateCost(full).seconds).toBeGreaterThan(estimateCost(sampled).seconds + 10);

  const { operator, summary } = factorized('kernel=fourier&n=400&check=full');
  const truth = trueError(
    operator,
    dense(400, 400, (i, j) => wave((i * (j - 200)) / 400)),
  );
  expect(summary.check).toBe('full');
  expect(Math.abs(Math.log(summary.error / truth))).toBeLessThan(0.2);
});

test('a miss says whether the product or the adjoint missed', () => {
  const missOf = (error, adjointError) => describeMiss({ tol: 1e-6, error, adjointError }, false, false);
  expect(missOf(1e-7, 2e-5)).toMatch(/not met by the adjoint: its error is 2.0e-5/);
  expect(missOf(2e-5, 1e-7)).toMatch(/not met by the product: its error is 2.0e-5/);
  expect(missOf(1e-7, 1e-7)).toBeUndefined();
});

const stamps = randomPoints(300, 1.7e9, 0.25, 7);
const frequencies = randomPoints(280, 0, 1000, 8);

test.each(['auto', 'ibf', 'bf-sampling', 'bf-matvec', 'matrix-free'])(
  'on time stamps %s reports the true error, raises the tolerance and names the offset',
  (method) => {
    const { operator, summary, report } = factorized(
      `phase=-x*xi&${onPoints(stamps, frequencies)}&method=${method}`,
    );
    const truth = trueError(
      operator,
      dense(300, 280, (i, j) => wave(exactTurns([-stamps[i], frequencies[j]]))),
    );
    expect(Math.abs(Math.log(summary.error / truth))).toBeLessThan(Math.log(1.5));
    expect(summary.tol).toBeGreaterThan(truth);
    expect(summary.attempts).toBeLessThanOrEqual(2);
    expect(report.warnings[0]).toMatch(/about 3\.\de-4 off.*1e-6 cannot be met.*offset 1700000000 from x,/);
  },
);

test('following that advice meets the tolerance', () => {
  const { operator, report } = factorized(`phase=-(x - 1700000000)*xi&${onPoints(stamps, frequencies)}`);
  const exact = dense(300, 280, (i, j) => wave(exactTurns([1.7e9 - stamps[i], frequencies[j]])));
  expect(trueError(operator, exact)).toBeLessThan(1e-6);
  expect(report.warnings).toEqual([]);
});

test('an offset in the phase itself is named too', () => {
  expect(factorized('phase=x*xi %2B k&param=k=3e12&n=100').report.warnings[0]).toMatch(
    /offset 3000000000000 from the phase/,
  );
});
