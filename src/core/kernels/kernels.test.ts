import { expect, test } from 'vitest';
import scipy from '../../../test/fixtures/scipy.json';
import { random, relativeError, star, through, times } from '../../../test/naive';
import { denseKernel } from '../../../test/reference-kernels';
import { specOf } from '../../../test/run';
import { singularValues } from '../linalg/svd';
import { scoped } from '../simd/scratch';
import { indexRange } from '../trees/points';
import { kernelFor } from './catalogue';
import { directOperator } from './direct';
import { submatrix } from './evaluate';

test.each(['fourier', 'fio', 'fio-gauss', 'nufft'])('direct sums with %s follow its definition', (kernel) => {
  const spec = specOf(`kernel=${kernel}&n=151`);
  const [exact, x, operator] = [denseKernel(spec), random(151, 3), directOperator(spec)];
  expect(relativeError(through(operator.apply, x), times(exact, x))).toBeLessThan(1e-13);
  expect(relativeError(through(operator.applyAdjoint, x), times(star(exact), x))).toBeLessThan(1e-13);
});

test("fio-gauss has SciPy's condition number", () => {
  const all = indexRange(0, 64);
  const values = scoped(() =>
    singularValues(submatrix(kernelFor(specOf('kernel=fio-gauss&n=64')), all, all)),
  );
  expect(values[0] / values[63]).toBeCloseTo(scipy.condition, 8);
});

test("nufft's points follow the seed and stay in [0, 1)", () => {
  const points = (seed) =>
    kernelFor(specOf(`kernel=nufft&n=5000&param=clustering=0.7&seed=${seed}`)).cols.coordinates;
  const [first, other, again] = [points(1), points(2), points(1)];
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
  expect(first.every((x) => x >= 0 && x < 1)).toBe(true);
});
