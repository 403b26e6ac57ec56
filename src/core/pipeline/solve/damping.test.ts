import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { leastNorm, scaled, withNoise, withSingularValues } from '../../../../test/least-squares';
import { at, dense, distance, random, relativeError, size, star, times } from '../../../../test/naive';
import { denseKernel } from '../../../../test/reference-kernels';
import { planeEntry } from '../../../../test/reference-planes';
import { experimentOf, fileOf, run, specOf } from '../../../../test/run';
import { PRECONDITIONER_IDS } from '../../preconditioners/registry';
import { imageOn } from '../../signals/images';
import { bytesInUse } from '../../simd/heap';
import { Pipeline } from '../pipeline';

const column = (values) => dense(values.length, 1, (i) => [values[i], 0]);
const uniform = (count, seed) =>
  Array.from(random(count, 1, seed).data.subarray(0, count), (part) => part + 0.5);
const wave = (turns) => [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns)];

function solve(query, u, pipeline) {
  const result = run(`${query}&until=solve`, { input: { action: 'solve', vectors: u } }, pipeline);
  const warnings = result.warnings.filter((one) => !one.includes('does not compress'));
  return { ...result, ...Object.values(result.solves)[0], x: result.vectors, warnings };
}

function tikhonov(a, u, damp, weights = Array(a.rows).fill(1)) {
  const [top, data] = [a, u].map((part) => scaled(part, (i) => weights[i]));
  const stacked = dense(a.rows + a.cols, a.cols, (i, j) =>
    i < a.rows ? at(top, i, j) : [i - a.rows === j ? damp : 0, 0],
  );
  return leastNorm(
    stacked,
    dense(stacked.rows, 1, (i) => (i < a.rows ? at(data, i, 0) : [0, 0])),
  ).x;
}

function sampled(rows, cols, reach = 1) {
  const points = uniform(rows, 3).map((place) => reach * place);
  return {
    a: dense(rows, cols, (i, j) => wave(points[i] * (j - (cols >> 1)))),
    query: () => `phase=x*xi&dim=1&row-points=${fileOf(column(points))}&n=${cols}`,
  };
}

describe.each([
  [150, 70],
  [40, 70],
])('%i samples with a gap, for %i frequencies', (rows, cols) => {
  const { a, query } = sampled(rows, cols, 0.85);
  const u = random(rows, 1, 8);
  const weights = uniform(rows, 4).map((weight, k) => (k < 3 ? 0 : 2 * weight));
  const exact = tikhonov(a, u, 0.2, weights);
  test.each(PRECONDITIONER_IDS.filter((id) => id !== 'triangular'))(
    '%s gives the dense damped and weighted solution',
    (id) => {
      const solved = solve(`${query()}&damp=0.2&weights=${fileOf(column(weights))}&preconditioner=${id}`, u);
      expect(solved).toMatchObject({ verdict: 'trusted', outcome: 'converged', damp: 0.2, warnings: [] });
      expect(relativeError(solved.x, exact)).toBeLessThan(1e-6);
    },
  );
});

test('any shape, rank, scale and damping agrees with the dense solution', () => {
  const side = fc.integer({ min: 1, max: 30 });
  fc.assert(
    fc.property(
      side,
      side,
      side,
      fc.integer({ min: -4, max: 1 }),
      fc.constantFrom(1, 1e-20, 1e20),
      (rows, cols, rank, power, unit) => {
        const values = Array.from({ length: Math.min(rows, cols, rank) }, (_, k) => 0.6 ** k);
        const a = withSingularValues(rows, cols, values, rank);
        const u = random(rows, 1, 5);
        const weights = uniform(rows, 6).map((weight) => 0.5 + weight);
        const file = fileOf(scaled(a, () => unit));
        const solved = solve(
          `matrix=${file}&damp=${encodeURIComponent(unit * 10 ** power)}&weights=${fileOf(column(weights))}`,
          u,
        );
        expect(
          relativeError(
            scaled(solved.x, () => unit),
            tikhonov(a, u, 10 ** power, weights),
          ),
        ).toBeLessThan(1e-6);
      },
    ),
    { numRuns: 30 },
  );
});

test('weights alone change a least-squares solution, and one of zero drops its row', () => {
  const { a, query } = sampled(150, 30);
  const f = random(30, 1);
  const u = times(a, f);
  u.data[10] = 1e6;
  const weights = fileOf(column(uniform(150, 2).map((weight, k) => (k === 5 ? 0 : 1 + weight))));
  expect(relativeError(solve(`${query()}&weights=${weights}`, u).x, f)).toBeLessThan(1e-6);
});

test.each([
  [[1, 2], /is 2 × 1, but weights needs one number for each of K's 16 rows/],
  [Array(16).fill(1).with(4, -1), /Row 5 of test.npy is no weight/],
  [Array(16).fill(0), /All the weights in test.npy are zero/],
])('bad weights are refused', (weights, message) => {
  expect(() => solve(`n=16&weights=${fileOf(column(weights))}`, random(16, 1))).toThrow(message);
});

describe('noisy data from a nearly singular kernel', () => {
  const query = 'kernel=fio-gauss&param=sigma2=0.02&n=512';
  const f = random(512, 1, 7);
  const u = withNoise(times(denseKernel(specOf(query)), f), 0.05);

  test('the discrepancy rule fits them down to the noise', () => {
    const solved = solve(`${query}&noise-level=0.05`, u);
    expect(solved.damping.path.rule).toBe('discrepancy');
    expect(solved.dataResidual / 0.05).toBeCloseTo(1, 1);
    expect(relativeError(solved.x, f)).toBeLessThan(0.65);
  });

  test('cross-validation does as well without a noise level', () => {
    const solved = solve(`${query}&damp=auto`, u);
    expect(solved).toMatchObject({ damping: { path: { rule: 'cross-validation' } }, warnings: [] });
    expect(relativeError(solved.x, f)).toBeLessThan(0.65);
  });

  test('one peeling serves every damping, and nothing is left behind', () => {
    const pipeline = new Pipeline();
    const probingsAt = (damp) => {
      const events = [];
      const experiment = experimentOf(`${query}&damp=${damp}&until=solve`);
      pipeline.run({ experiment, input: { action: 'solve', vectors: u } }, (event) => events.push(event));
      return events.filter(({ stage, label }) => stage === 'peel' && label.endsWith('products')).length;
    };
    expect(probingsAt(1)).toBeGreaterThan(0);
    const held = bytesInUse();
    expect([0.1, 3, 1].map(probingsAt)).toEqual([0, 0, 0]);
    expect(bytesInUse()).toBe(held);
    pipeline.release();
  });
});

test('clean data from a well-conditioned kernel are hardly damped', () => {
  const f = random(200, 1);
  const solved = solve('n=200&damp=auto', times(denseKernel(specOf('n=200')), f));
  expect(relativeError(solved.x, f)).toBeLessThan(1e-5);
});

test('a noise level that no solution reaches is said to be too low', () => {
  const { a, query } = sampled(150, 30);
  const solved = solve(`${query()}&noise-level=0.001`, withNoise(times(a, random(30, 1)), 0.1));
  expect(solved.warnings).toEqual([expect.stringMatching(/No solution fits the data to the noise level/)]);
});

test('every point of the path is the dense solution for its λ', () => {
  const { a, query } = sampled(90, 40, 0.8);
  const u = random(90, 1);
  const { points } = run(`${query()}&rhs=${fileOf(u)}&race=inverse&tol=1e-10&damp=auto&until=solve`).damping
    .path;
  expect(points.length).toBeGreaterThan(12);
  for (const point of points.filter((_, k) => k % 3 === 0)) {
    const exact = tikhonov(a, u, point.damp);
    expect(point.size / size(exact)).toBeCloseTo(1, 2);
    expect(point.misfit / relativeError(times(a, exact), u)).toBeCloseTo(1, 2);
  }
});

test("a race runs on the user's right-hand side", () => {
  const f = column(Array.from({ length: 64 }, (_, k) => k));
  const { posed, solves } = run(
    `n=64&rhs=${fileOf(times(denseKernel(specOf('n=64')), f))}&race=inverse,cg&until=solve`,
  );
  expect(Array.from(posed.truth, (value) => Math.abs(Math.round(value)))).toEqual([...Array(64).keys()]);
  expect(solves.cg).toMatchObject({ dataFrom: 'user', verdict: 'trusted' });
});

test('radial MRI solves the dense normal equations, and beats the quick images', () => {
  const query = 'kernel=radial2d&n=16&param=spokes=25';
  const a = dense(800, 256, planeEntry(specOf(query)));
  const u = times(a, column(imageOn(16, 2, 'head')));
  const { x } = solve(`${query}&damp=1`, u);
  const normal = times(star(a), times(a, x)).data.map((part, k) => part + x.data[k]);
  // With λ = 1, the error is no more than this residual.
  expect(distance({ ...x, data: normal }, times(star(a), u)) / size(x)).toBeLessThan(1e-4);
  const { posed, solves } = run(`${query}&image=head&race=cg&damp=1&until=solve`);
  expect(posed.quick.compensated.error).toBeLessThan(posed.quick.adjoint.error / 2);
  expect(solves.cg.solutionError).toBeLessThan(posed.quick.compensated.error);
});

test('random samples are inverted after an FFT, in a few iterations, and an FIO without one', () => {
  const { a, query } = sampled(800, 400);
  const f = random(400, 1);
  const solved = solve(`${query()}&tol=1e-10`, times(a, f));
  expect(solved.inverse.basis).toBe('fourier');
  expect(solved.inverse.products).toBeLessThan(500);
  expect(solved.iterations).toBeLessThanOrEqual(5);
  expect(relativeError(solved.x, f)).toBeLessThan(1e-6);
  for (const kernel of ['fio', 'fourier', 'nufft'])
    expect(run(`kernel=${kernel}&n=400&until=invert`).inverse.basis).toBe('natural');
});
