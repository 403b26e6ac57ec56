import { expect, test } from 'vitest';
import { blockDiagonal, entryCount } from '../../../src/core/linalg/layout';
import { wholeOf } from '../../../src/core/linalg/window';
import { coverageOf } from './coverage';

test.each([false, true])('the ink on the screen adds up to the stored entries (adjoint: %s)', (adjoint) => {
  const placed = { layout: blockDiagonal([3, 0, 50, 7], [9, 4, 1, 30]), adjoint };
  const whole = wholeOf(placed);
  const ink = coverageOf(placed, whole, 7, 11).reduce((sum, share) => sum + share);
  expect((ink * whole.rows * whole.cols) / 77).toBeCloseTo(entryCount(placed.layout), 3);
});
