import { expect, test } from 'vitest';
import { KERNELS } from '../../../src/core/kernels/catalogue';
import { run } from '../../../test/run';
import { showcaseOf } from '../../state/showcase';

const opened = (kernel) => run('', { experiment: showcaseOf('factorize', kernel) });

test.each(Object.keys(KERNELS).filter((kernel) => kernel !== 'random'))(
  'the tile %s opens with no warning, and with a clear saving',
  (kernel) => {
    const { warnings, factorization } = opened(kernel);
    expect(warnings).toEqual([]);
    expect(factorization.storedEntries).toBeLessThan(0.7 * factorization.rows * factorization.cols);
  },
);

test('the random tile says only that it does not compress', () =>
  expect(opened('random').warnings).toEqual([expect.stringContaining('does not compress')]));
