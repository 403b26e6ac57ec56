// The choice of λ, against dense algebra on matrices whose singular values are known.
import { expect, test } from 'vitest';
import { leastNorm, scaled, withNoise, withSingularValues } from '../../../../test/least-squares';
import { at, dense, random, relativeError, star, times } from '../../../../test/naive';
import { denseKernel } from '../../../../test/reference-kernels';
import { fileOf, run, specOf } from '../../../../test/run';
import { describeAccuracy } from '../result-words';

function solve(query, u) {
  const result = run(`${query}&until=solve`, { input: { action: 'solve', vectors: u } });
  return { ...Object.values(result.solves)[0], x: result.vectors };
}

const spaced = (count, from, to) =>
  Array.from({ length: count }, (_, k) => from * (to / from) ** (k / (count - 1)));
const columnOf = (a, j) => dense(a.rows, 1, (i) => at(a, i, j));
const steps = (count) =>
  dense(count, 1, (i) => [[0, 1, 1, -0.5, 0.4, 0.4, -0.6, 0][Math.floor((8 * i) / count)], 0]);
const withRows = (a, rows) => dense(rows.length, a.cols, (i, j) => at(a, rows[i], j));
const graded = withSingularValues(60, 60, spaced(60, 1, 1e-4), 3);

test('exact data on a 200 × 200 matrix with condition number 3 are not damped', () => {
  // A reflection, with its columns scaled.
  const v = random(200, 1, 2);
  const outer = times(v, star(v));
  const [square] = at(times(star(v), v), 0, 0);
  const a = dense(200, 200, (i, j) =>
    at(outer, i, j).map((part, k) => (1 + j / 99.5) * (Number(i === j && k === 0) - (2 * part) / square)),
  );
  const f = random(200, 4);
  const solved = solve(`matrix=${fileOf(a)}&damp=auto`, times(a, f));
  expect(solved).toMatchObject({ damp: 0, damps: [0, 0, 0, 0], verdict: 'trusted' });
  expect(relativeError(solved.x, f)).toBeLessThan(1e-6);
});

test.each([0.1, 0.05])('exact data on fio-gauss with σ² = %f are not damped', (sigma2) => {
  const query = `kernel=fio-gauss&param=sigma2=${sigma2}&n=128`;
  const f = dense(128, 2, (i, j) => at(j ? steps(128) : random(128, 1), i, 0));
  const solved = solve(`${query}&damp=auto`, times(denseKernel(specOf(query)), f));
  expect(relativeError(solved.x, f)).toBeLessThan(1e-4);
});

test('each column is damped as it would be alone, a column of zeros too', () => {
  const f = random(60, 1);
  const clean = times(graded, f);
  const columns = [clean, withNoise(clean, 0.01), scaled(clean, () => 0)];
  const query = `matrix=${fileOf(graded)}&damp=auto`;
  const alone = solve(query, columns[1]);
  const together = solve(
    query,
    dense(60, 3, (i, j) => at(columns[j], i, 0)),
  );
  expect(together).toMatchObject({ damps: [0, alone.damp, 0], verdict: 'trusted' });
  expect(relativeError(columnOf(together.x, 0), f)).toBeLessThan(1e-4);
  expect(relativeError(columnOf(together.x, 1), alone.x)).toBeLessThan(1e-9);
  expect(relativeError(alone.x, f)).toBeLessThan(relativeError(leastNorm(graded, columns[1]).x, f) / 5);
});

const all = [...Array(60).keys()];
test.each([
  ['every row twice', [...all, ...all]],
  ['some rows many times', [...all, ...Array(40).keys()].map((row, k) => (k < 60 ? row : row % 10))],
])('listing %s does not hide the noise', (_, rows) => {
  const f = random(60, 1);
  const u = withNoise(times(graded, f), 0.01);
  const once = solve(`matrix=${fileOf(graded)}&damp=auto`, u);
  const repeated = solve(`matrix=${fileOf(withRows(graded, rows))}&damp=auto`, withRows(u, rows));
  expect(relativeError(repeated.x, f)).toBeLessThan(1.2 * relativeError(once.x, f));
});

test('rows of weight zero do not hide the noise', () => {
  const f = random(60, 1);
  const u = withNoise(times(graded, f), 0.01);
  const padded = (a) => dense(150, a.cols, (i, j) => (i < 60 ? at(a, i, j) : [Math.sin(i * (j + 1)), 0]));
  const weights = fileOf(dense(150, 1, (i) => [Number(i < 60), 0]));
  const solved = solve(`matrix=${fileOf(padded(graded))}&weights=${weights}&damp=auto`, padded(u));
  const plain = solve(`matrix=${fileOf(graded)}&damp=auto`, u);
  expect(relativeError(solved.x, f)).toBeLessThan(1.2 * relativeError(plain.x, f));
});

test('data that were rounded to eight digits do not blow up on a K with condition number 10¹¹', () => {
  const a = withSingularValues(40, 40, spaced(40, 1, 1e-11), 5);
  const f = times(star(a), random(40, 1));
  const u = withNoise(times(a, f), 1e-8);
  expect(relativeError(leastNorm(a, u).x, f)).toBeGreaterThan(10);
  expect(relativeError(solve(`matrix=${fileOf(a)}&damp=auto`, u).x, f)).toBeLessThan(0.01);
});

test.each([
  [48, 48, 3],
  [48, 48, 30],
  [48, 48, 1e4],
  [80, 40, 1e3],
  [30, 50, 1e3],
])('on %i × %i with condition number %i, no choice is much worse than none', (rows, cols, condition) => {
  const a = withSingularValues(rows, cols, spaced(Math.min(rows, cols), 1, 1 / condition), rows);
  const f = random(cols, 1, 7);
  for (const noise of [0, 0.001, 0.05]) {
    const u = withNoise(times(a, f), noise);
    const undamped = relativeError(leastNorm(a, u).x, f);
    for (const rule of ['damp=auto', ...(noise ? [`noise-level=${noise}`] : [])]) {
      const error = relativeError(solve(`matrix=${fileOf(a)}&${rule}`, u).x, f);
      expect(error).toBeLessThan(undamped > 3 ? 1 : 1.5 * undamped + 1e-4);
    }
  }
});

test.each(['n=256&race=inverse', 'kernel=ellipse2d&n=16&tol=1e-4&image=head&race=cg'])(
  'with noise, %s is left no worse than undamped',
  (query) => {
    const errorWith = (more) =>
      Object.values(run(`${query}&noise=0.05&until=solve${more}`).solves)[0].solutionError;
    expect(errorWith('&damp=auto')).toBeLessThan(1.001 * errorWith(''));
  },
);

test.each(['inverse', 'cg'])(
  "with %s, a damped solve tells how far it moved, and K's own condition number",
  (id) => {
    const a = withSingularValues(50, 40, spaced(40, 1, 0.02), 1);
    const u = times(a, random(40, 1));
    const solved = solve(`matrix=${fileOf(a)}&damp=0.1&preconditioner=${id}`, u);
    const moved = relativeError(solved.x, leastNorm(a, u).x);
    expect(solved.movedByDamping).toBeCloseTo(moved, 2);
    expect(solved.movedIsBound).toBe(false);
    expect(solved.condition).toSatisfy((condition) => condition > 45 && condition < 50.001);
    expect(solved.dampedCondition).toBeLessThan(Math.hypot(1, 0.1) / Math.hypot(0.02, 0.1));
    expect(describeAccuracy(solved)).toContain(`moved f by ${Math.round(100 * moved)}%`);
    expect(describeAccuracy(solved)).not.toContain('estimated error');
  },
);

test('where the undamped solution is out of reach, the distance is marked as a bound', () => {
  const u = withNoise(times(graded, random(60, 1)), 0.05);
  const solved = solve(`matrix=${fileOf(graded)}&damp=0.1&preconditioner=cg`, u);
  expect(solved.movedIsBound).toBe(true);
  expect(solved.movedByDamping).toBeLessThan(relativeError(solved.x, leastNorm(graded, u).x));
});

test('a reconstruction that stops at a loose residual is trusted where it is near the damped solution', () => {
  const query =
    'kernel=radial2d&n=32&param=spokes=19&method=fft&image=head&race=cg&noise=0.01&damp=2&until=solve';
  const [loose, tight] = [1e-5, 1e-11].map((tol) => run(`${query}&solve-tol=${tol}&tol=1e-5`));
  const [near, exact] = [loose, tight].map(({ traces }) => ({ data: traces.cg.at(-1).estimate }));
  expect(loose.warnings).toEqual([]);
  expect(loose.solves.cg.errorEstimate).toBeGreaterThan(relativeError(near, exact));
});

test('a wide K solves a test of its own without doubt', () => {
  const { solves, warnings } = run(`matrix=${fileOf(random(20, 50))}&until=spectra`);
  expect([solves.inverse.verdict, warnings]).toEqual(['trusted', []]);
});

test('GMRES gives way where a tall K is left undamped', () => {
  const a = withSingularValues(30, 20, spaced(20, 1, 0.5), 1);
  const f = random(20, 1);
  const solved = solve(`matrix=${fileOf(a)}&damp=auto&preconditioner=gmres`, times(a, f));
  expect(relativeError(solved.x, f)).toBeLessThan(1e-6);
});

test.each([
  () => `n=64&race=inverse,cg,gmres&rhs=${fileOf(dense(64, 1, () => [0, 0]))}`,
  () => `n=64&race=cg&damp=auto&rhs=${fileOf(dense(64, 1, () => [0, 0]))}`,
  () => `kernel=ellipse2d&n=16&race=cg&damp=1&image=${fileOf(dense(16, 16, () => [0, 0]))}`,
  () => `kernel=radial2d&n=16&race=cg&noise=0.01&damp=auto&image=${fileOf(dense(16, 16, () => [0, 0]))}`,
])('data of zero raise no doubt, case %#', (queryOf) => {
  const { solves, warnings } = run(`${queryOf()}&until=solve`);
  for (const solve of Object.values(solves))
    expect(solve).toMatchObject({ verdict: 'trusted', errorEstimate: 0 });
  expect(warnings.filter((warning) => !warning.includes('dense matrix'))).toEqual([]);
});
