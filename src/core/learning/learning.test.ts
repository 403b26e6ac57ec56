import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  at,
  centralDifference,
  dense,
  distance,
  random,
  relativeError,
  size,
  times,
} from '../../../test/naive';
import { testArena } from '../../../test/run';
import { createWeights, gradientOf, valuesOf } from '../linalg/differentiable';
import { entriesOf, fromArray, toArray } from '../linalg/matrix';
import { RandomStream } from '../linalg/stream';
import { scoped } from '../simd/scratch';
import { recoverExactly } from './algebraic';
import { columnsOfModel, modelLayer } from './apply-model';
import { CONSTRUCTIONS } from './constructed';
import { lossAndGradient } from './descent';
import { trigonometricProduct } from './fft-rivals';
import { factorsOfModel } from './listed-factors';
import { modelLayout, randomModel } from './model';
import { polynomialFactors } from './polynomial-factors';
import { FAMILIES, recurrenceOf } from './recurrence';
import { solveRivals } from './rivals';
import { TRANSFORMS } from './targets';

/** By plain loops, from the factors' lists of entries. */
function productOf(factors, realPart = false) {
  const product = factors
    .map(({ rows, cols, forEach }) => {
      const array = dense(rows, cols, () => [0, 0]);
      forEach((row, col, re, im) => array.data.set([re, im], 2 * (row + col * rows)));
      return array;
    })
    .reduceRight((right, left) => times(left, right));
  return { ...product, data: product.data.map((part, k) => (realPart && k % 2 ? 0 : part)) };
}

const shapes = fc.record({
  size: fc.constantFrom(4, 8),
  depth: fc.constantFrom(1, 2),
  tied: fc.boolean(),
  sharedLogits: fc.boolean(),
  extraStep: fc.boolean(),
  realPart: fc.boolean(),
  rows: fc.constantFrom(3, 4),
  cols: fc.constantFrom(3, 4),
});

test('the gradient of every twiddle and logit matches finite differences', () => {
  fc.assert(
    fc.property(shapes, (shape) =>
      scoped(() => {
        const stream = new RandomStream(1, 'test');
        const { count, twiddles } = modelLayout(shape);
        const weights = createWeights(testArena(), count);
        const values = entriesOf(valuesOf(weights));
        values.set(randomModel(shape, false, stream).values);
        for (let k = 2 * twiddles; k < values.length; k += 2) values[k] = stream.normal();
        const [x, wanted] = [random(3, shape.size), random(3, shape.rows, 2)].map(fromArray);
        const loss = () =>
          scoped(() => lossAndGradient(modelLayer(shape, weights, false), shape.realPart, x, wanted));
        loss();
        const gradient = entriesOf(gradientOf(weights)).slice();
        gradient.forEach((part, k) => expect(2 * part).toBeCloseTo(centralDifference(values, k, loss), 5));
      }),
    ),
    { numRuns: 24 },
  );
});

test('a model is the product of its listed factors', () => {
  fc.assert(
    fc.property(shapes, (shape) => {
      const model = randomModel(shape, false, new RandomStream(2, 'test'));
      model.values[2 * modelLayout(shape).twiddles] = 1;
      const applied = scoped(() => toArray(columnsOfModel(model, true)));
      expect(distance(applied, productOf(factorsOfModel(model), shape.realPart))).toBeLessThan(1e-13);
    }),
  );
});

test('targets have the entries that define them', () => {
  const entry = (id, k, j) => at(TRANSFORMS[id].create(8, 0), k, j).map((part) => part * Math.sqrt(8));
  expect(entry('dft', 1, 2)[1]).toBeCloseTo(-1, 14);
  expect(entry('dct', 3, 2)[0]).toBeCloseTo(2 * Math.cos((Math.PI * 3 * 2.5) / 8), 14);
  expect(entry('dst', 3, 2)[0]).toBeCloseTo(2 * Math.sin((Math.PI * 4 * 2.5) / 8), 14);
  expect(entry('hartley', 1, 1)[0]).toBeCloseTo(Math.SQRT2, 14);
  expect(entry('hadamard', 3, 6)[0]).toBeCloseTo(-1, 14);
  expect(entry('legendre', 3, 6)[0]).toBeCloseTo((5 * 0.5 ** 3 - 3 * 0.5) / 2, 14);
  expect(entry('convolution', 0, 7)).toEqual(entry('convolution', 3, 2));
});

test.each([...Object.keys(CONSTRUCTIONS), 'random-bp'])(
  '%s is recovered from its entries, and constructed',
  (id) => {
    for (const n of [8, 32]) {
      const target = TRANSFORMS[id].create(n, 3);
      const models = [
        scoped(() => recoverExactly(fromArray(target), n)),
        ...(CONSTRUCTIONS[id] ? [CONSTRUCTIONS[id](n, 3)] : []),
      ];
      for (const model of models)
        expect(relativeError(productOf(factorsOfModel(model), model.realPart), target)).toBeLessThan(1e-9);
    }
  },
);

test('the algebraic route claims nothing of a random matrix, or of a disturbed DFT', () => {
  const disturbed = TRANSFORMS.dft.create(16, 0);
  disturbed.data[40] += 0.01;
  for (const target of [TRANSFORMS.randn.create(16, 0), disturbed])
    expect(scoped(() => recoverExactly(fromArray(target), 16))).toBeUndefined();
});

test.each([2, 4, 16, 32])(
  'the factors for orthogonal polynomials multiply to the Legendre matrix, at %i',
  (n) => {
    const factors = polynomialFactors(recurrenceOf(FAMILIES.Legendre, n));
    expect(relativeError(productOf(factors), TRANSFORMS.legendre.create(n, 0))).toBeLessThan(1e-13);
  },
);

test.each(['dct', 'dst'])('the %s that is timed is the real thing', (id) => {
  const x = dense(32, 1, (i) => [Math.sin(i * i), 0]);
  const { data } = scoped(() =>
    toArray(trigonometricProduct(id, 32)(fromArray({ ...x, rows: 1, cols: 32 }))),
  );
  const product = dense(32, 1, (i) => [data[2 * i], 0]);
  expect(relativeError(product, times(TRANSFORMS[id].create(32, 0), x))).toBeLessThan(1e-14);
});

test('each baseline solves its own kind of matrix, and meets the known optimum on a unitary one', () => {
  const rivalsOf = (array, budget) => scoped(() => solveRivals(fromArray(array), budget));
  const lowRank = times(random(32, 2), random(2, 32, 2));
  const spiked = dense(32, 32, (i, j) => [
    at(lowRank, i, j)[0] + (j === (5 * i) % 32 ? 9 : 0),
    at(lowRank, i, j)[1],
  ]);
  expect(rivalsOf(lowRank, 128).lowRank.relativeError).toBeLessThan(1e-12);
  const mixed = rivalsOf(spiked, 256);
  expect(mixed.sparsePlusLowRank.relativeError).toBeLessThan((0.05 * size(lowRank)) / size(spiked));
  expect(mixed.sparsePlusLowRank.rmse).toBeLessThan(0.1 * Math.min(mixed.sparse.rmse, mixed.lowRank.rmse));
  const { sparse, lowRank: truncated } = rivalsOf(TRANSFORMS.dft.create(32, 0), 320);
  expect(sparse.relativeError).toBeCloseTo(Math.sqrt(1 - 320 / 1024), 10);
  expect(truncated.relativeError).toBeCloseTo(Math.sqrt(1 - 5 / 32), 10);
});
