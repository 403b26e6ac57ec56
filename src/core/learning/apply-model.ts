// Products with a model. What these functions return lasts as long as the enclosing scope.

import type { Listed } from '../formats/csr';
import { addScaled, norm } from '../linalg/arithmetic';
import {
  applyTwiddles,
  blendLayer,
  chained,
  type Layer,
  shareShuffle,
  shuffled,
  twiddleLayer,
  valuesOf,
  type Weights,
} from '../linalg/differentiable';
import { deinterleave, interleave, MAX_WIDTH } from '../linalg/interleave';
import {
  blank,
  colRange,
  entriesOf,
  fromArray,
  type Matrix,
  rowRange,
  shareIndices,
  unitVectors,
} from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import { indexRange } from '../trees/points';
import { choiceOrder, likeliestOrders, type Model, modelLayout, type ModelShape } from './model';

/** Each module's permutation and butterfly. With `isRounded`, the permutation is the likeliest one. */
export function modelLayers(
  shape: ModelShape,
  weights: Weights,
  isRounded: boolean,
): { permute: Layer; butterfly: Layer }[] {
  const orders = isRounded ? likeliestOrders({ ...shape, values: entriesOf(valuesOf(weights)) }) : [];
  return modelLayout(shape).modules.map(({ choices, factors }, module) => ({
    permute: isRounded
      ? blendLayer(shareShuffle(orders[module]))
      : chained(
          choices.map((choice) =>
            blendLayer(shareShuffle(choiceOrder(shape.size, choice)), rowRange(weights, choice.logit, 1)),
          ),
        ),
    butterfly: chained(
      factors.map(({ half, start, count }) => twiddleLayer(rowRange(weights, start, count), half)),
    ),
  }));
}

export function modelLayer(shape: ModelShape, weights: Weights, isRounded: boolean): Layer {
  return chained(
    modelLayers(shape, weights, isRounded).flatMap(({ permute, butterfly }) => [permute, butterfly]),
  );
}

export function sharedValues({ values }: Model): Matrix {
  return fromArray({ rows: values.length / 2, cols: 1, data: values });
}

export function dropImaginary(a: Matrix): Matrix {
  const entries = entriesOf(a);
  for (let k = 1; k < entries.length; k += 2) entries[k] = 0;
  return a;
}

/** The first columns of the matrix that a model stands for. */
export function columnsOfModel(model: Model, isRounded: boolean, cols: number = model.cols): Matrix {
  const layer = modelLayer(model, sharedValues(model), isRounded);
  const result = blank(model.rows, cols);
  for (let first = 0; first < cols; first += MAX_WIDTH) {
    const places = indexRange(first, Math.min(MAX_WIDTH, cols - first));
    scoped(() =>
      deinterleave(
        colRange(result, first, places.length),
        layer(interleave(unitVectors(model.size, places))).y,
      ),
    );
  }
  return model.realPart ? dropImaginary(result) : result;
}

export interface Fit {
  /** Learned (4), without its square. */
  readonly rmse: number;
  readonly relativeError: number;
}

export function fitOf(target: Matrix, missed: number): Fit {
  return {
    rmse: missed / Math.sqrt(target.rows * target.cols),
    relativeError: missed && missed / (norm(target) || 1),
  };
}

/** Over every entry, with the permutations rounded. */
export function measureFit(model: Model, target: Matrix): Fit {
  return scoped(() => fitOf(target, norm(addScaled(columnsOfModel(model, true), -1, target))));
}

/** The fast algorithm itself: one gather and log N passes in place for each module. It overwrites its result on each call. */
export function fastProduct(model: Model): (x: Matrix) => Matrix {
  const weights = sharedValues(model);
  const orders = likeliestOrders(model).map(shareIndices);
  const modules = modelLayout(model).modules.map(({ factors }) => ({
    buffer: blank(1, model.size),
    factors: factors.map(({ half, start, count }) => ({ half, twiddles: rowRange(weights, start, count) })),
  }));
  return (x) =>
    modules.reduce((input, { buffer, factors }, module) => {
      shuffled(orders[module], input, buffer);
      for (const { half, twiddles } of factors) applyTwiddles(twiddles, half, buffer, buffer);
      return buffer;
    }, x);
}

export interface NamedFactor extends Listed {
  readonly name: string;
}

/** From left to right, with the permutations rounded. The outer ones are cut to the matrix's own shape. */
export function factorsOfModel(model: Model): NamedFactor[] {
  const { size, values } = model;
  const orders = likeliestOrders(model);
  const factors = modelLayout(model).modules.flatMap(({ factors: own }, module): NamedFactor[] => [
    {
      name: 'P',
      rows: size,
      cols: size,
      forEach: (visit) => orders[module].forEach((col, row) => visit(row, col, 1, 0)),
    },
    ...own.map(({ half, start, count }): NamedFactor => ({
      name: `B${2 * half}`,
      rows: size,
      cols: size,
      forEach: (visit) => {
        for (let k = 0; k < 2 * size; k++) {
          const pair = k >> 2;
          const at = 2 * (start + (k % count));
          const first = pair + half * Math.floor(pair / half);
          if (values[at] !== 0 || values[at + 1] !== 0)
            visit(first + (k & 2 ? half : 0), first + (k & 1 ? half : 0), values[at], values[at + 1]);
        }
      },
    })),
  ]);
  return factors.reverse().map((factor, k) => {
    const rows = k === 0 ? model.rows : size;
    const cols = k === factors.length - 1 ? model.cols : size;
    return {
      ...factor,
      rows,
      cols,
      forEach: (visit) =>
        factor.forEach((row, col, re, im) => row < rows && col < cols && visit(row, col, re, im)),
    };
  });
}
