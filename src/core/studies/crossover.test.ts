import { expect, test } from 'vitest';
import { experimentOf, factorized } from '../../../test/run';
import { dimensionOf, KERNELS } from '../kernels/catalogue';
import { outlookOf } from './crossover';

const kernelsIn = (dimension) =>
  Object.keys(KERNELS).filter((kernel) => dimensionOf({ kernel }) === dimension);

function measured(query) {
  const { summary } = factorized(query);
  return {
    ...outlookOf(experimentOf(query), summary),
    share: summary.bytes / ((summary.precision === 'double' ? 16 : 8) * summary.rows * summary.cols),
  };
}

test.each(kernelsIn(2).flatMap((kernel) => [1e-2, 1e-6].map((tol) => [kernel, tol])))(
  'what %s at 16² and tolerance %f foretells of 32² is what a run there finds',
  (kernel, tol) => {
    const [small, large] = [16, 32].map((n) => measured(`kernel=${kernel}&tol=${tol}&n=${n}`));
    expect(small.smallerAt === 16).toBe(small.share < 0.95);
    expect(small.smallerAt <= 32).toBe(large.share < 0.95);
    expect(large.smallerAt === 32).toBe(large.share < 0.95);
    expect(large.sizes[0].n).toBe(32);
  },
);

test.each(kernelsIn(3))(
  '%s, where it is as large as the dense matrix, pays only on a larger grid',
  (kernel) => {
    const experiment = experimentOf(`kernel=${kernel}&n=16&tol=1e-2`);
    expect(
      outlookOf(experiment, { method: 'id', bytes: 1.03 * 16 * 16 ** 6, precision: 'double' }).smallerAt,
    ).toBeGreaterThan(16);
  },
);

test('points from files have no other sizes', () => {
  const points = '0123456789abcdef-500x2-points';
  const experiment = experimentOf(`phase=x1*xi1&dim=2&row-points=${points}&col-points=${points}`);
  expect(outlookOf(experiment, { method: 'id', bytes: 5e6, precision: 'double' })).toEqual({
    sizes: [{ n: experiment.n, denseBytes: 16 * 500 * 500, factorBytes: 5e6 }],
    smallerAt: undefined,
  });
});
