import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dense, random, relativeError, star, through, times } from '../../../test/naive';
import { planeEntry } from '../../../test/reference-planes';
import { factorized, fileOf, run, specOf } from '../../../test/run';

const wave = (turns, size = 1) => [
  size * Math.cos(2 * Math.PI * turns),
  size * Math.sin(2 * Math.PI * turns),
];
const byFft = (query) => factorized(`${query}&method=fft`);

function expectProducts({ operator, report }, exact, tolerance) {
  const x = random(exact.cols, 3);
  const y = random(exact.rows, 3, 2);
  expect(relativeError(through(operator.apply, x), times(exact, x))).toBeLessThan(tolerance);
  expect(relativeError(through(operator.applyAdjoint, y), times(star(exact), y))).toBeLessThan(tolerance);
  expect(report.warnings).toEqual([]);
}

test.each([
  ['kernel=fourier&n=512', 1, false],
  ['kernel=fourier&n=500', 1, true],
  ['kernel=fio&n=512', 2, true],
  ['kernel=nufft&n=512', 1, true],
  ['kernel=wave2d&n=16', 1, false],
  ['kernel=nufft2d&n=16', 1, true],
  ['phase=x*xi%2Bsin(6x)*|xi-100|/9&n=512', 2, true],
  ['phase=sin(3x)*xi^2/n&n=512', 1, true],
])('%s is found to be %i FFTs', (query, count, isNonuniform) => {
  expect(byFft(query).summary).toMatchObject({ transforms: { count, isNonuniform }, attempts: 1 });
});

test.each(['ellipse2d', 'circle2d', 'wave2d', 'nufft2d'])(
  '%s keeps its tolerance against the dense matrix',
  (kernel) => {
    const query = `kernel=${kernel}&n=18&tol=1e-7`;
    expectProducts(byFft(query), dense(324, 324, planeEntry(specOf(query))), 1e-7);
  },
);

test('a remainder of high rank keeps a tight tolerance', () => {
  const query = 'kernel=ellipse2d&n=24&tol=1e-11';
  expectProducts(byFft(query), dense(576, 576, planeEntry(specOf(query))), 1e-11);
});

const kinked = (speeds) =>
  encodeURIComponent(speeds.map((speed, k) => `x${k + 1}*xi${k + 1}+${speed}*abs(xi${k + 1})`).join('+'));

test('kinks along the axes of the plane are one FFT a wedge', () => {
  const built = byFft(`dim=2&n=25&phase=${kinked(['sin(6*x1+2*x2)', 'x1^2'])}`);
  expect(built.summary.transforms).toEqual({ count: 8, isNonuniform: true, wedges: 8 });
  const exact = dense(625, 625, (i, j) => {
    const x1 = Math.floor(i / 25) / 25;
    const x2 = (i % 25) / 25;
    const k1 = Math.floor(j / 25) - 12;
    const k2 = (j % 25) - 12;
    return wave(x1 * k1 + x2 * k2 + Math.sin(6 * x1 + 2 * x2) * Math.abs(k1) + x1 ** 2 * Math.abs(k2));
  });
  expectProducts(built, exact, 1e-6);
});

test('and so are those of space', () => {
  const { summary } = byFft(`dim=3&n=16&tol=1e-3&check=sampled&phase=${kinked(['sin(6*x1)', 'x1', 'x3^2'])}`);
  expect(summary.transforms).toEqual({ count: 24, isNonuniform: true, wedges: 24 });
  expect(summary.error).toBeLessThan(1e-3);
});

test('wedges are taken for wide ellipses, and not for small ones', () => {
  const [wide, small] = [2, 16].map((s) => byFft(`kernel=ellipse2d&n=64&param=s=${s}&tol=1e-3`));
  expect(wide.summary.transforms.wedges).toBeGreaterThanOrEqual(8);
  expect(wide.report.warnings).toEqual([]);
  expect(small.summary.transforms.wedges).toBeUndefined();
});

test('points on a grid or off it, on either side and in any range, keep any tolerance', () => {
  const side = fc.record({
    count: fc.integer({ min: 1, max: 150 }),
    isGrid: fc.boolean(),
    low: fc.constantFrom(-0.5, 0, 7),
  });
  fc.assert(
    fc.property(
      side,
      side,
      fc.integer({ min: 2, max: 10 }),
      fc.constantFrom(0.01, 64, 100.3),
      (rows, cols, digits, turns) => {
        const [x, xi] = [rows, cols].map(({ count, isGrid, low }, k) => {
          const scatter = random(count, 1, k + 3).data;
          return Array.from({ length: count }, (_, j) => low + (isGrid ? j / count : scatter[j] + 0.5));
        });
        const [rowFile, colFile] = [x, xi].map((points) =>
          fileOf(dense(points.length, 1, (i) => [points[i], 0])),
        );
        const query = `phase=${turns}*x*xi&amplitude=2%2Bcos(x-xi)&row-points=${rowFile}&col-points=${colFile}&dim=1&tol=1e-${digits}`;
        const exact = dense(x.length, xi.length, (i, j) =>
          wave(turns * x[i] * xi[j], 2 + Math.cos(x[i] - xi[j])),
        );
        // With a row or two, the length of one product is down to chance.
        expectProducts(byFft(query), exact, 3 * 10 ** -digits);
      },
    ),
  );
});

test.each([
  ['kernel=dispersive&n=4096', /is not p\(x\)·q\(ξ\).*rank above 48/],
  ['kernel=curves2d&n=64', /turns so fast/],
  ['kernel=hankel', /needs a formula for the phase/],
])('%s is declined with its reason', (query, reason) => {
  expect(() => run(`${query}&method=fft&until=factorize`)).toThrow(reason);
});

test('a narrow feature between the sampled rows is found by the check, and mended', () => {
  const exact = dense(1000, 1000, (i, j) =>
    wave((i * (j - 500)) / 1000, 1 + 50 * Math.exp(-((i - 333) ** 2)) * Math.sin(j - 500)),
  );
  expectProducts(byFft('phase=x*xi&amplitude=1%2B50exp(-(n x - 333)^2) sin(xi)&n=1000'), exact, 1e-6);
});
