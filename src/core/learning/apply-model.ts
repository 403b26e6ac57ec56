// Products with a model. What these functions return lasts as long as the enclosing scope.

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
  dropImaginary,
  entriesOf,
  fromArray,
  type Matrix,
  rowRange,
  shareIndices,
  unitVectors,
} from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import { forStrips } from '../simd/strips';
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

/** The first columns of the matrix that a model stands for. */
export function columnsOfModel(model: Model, isRounded: boolean, cols: number = model.cols): Matrix {
  const layer = modelLayer(model, sharedValues(model), isRounded);
  const result = blank(model.rows, cols);
  forStrips(cols, MAX_WIDTH, (places, first) =>
    deinterleave(
      colRange(result, first, places.length),
      layer(interleave(unitVectors(model.size, places))).y,
    ),
  );
  return model.realPart ? dropImaginary(result) : result;
}

export interface ModelError {
  /** Learned (4), without its square. */
  readonly rmse: number;
  readonly relativeError: number;
}

export function modelErrorOf(target: Matrix, missed: number): ModelError {
  return {
    rmse: missed / Math.sqrt(target.rows * target.cols),
    relativeError: missed && missed / (norm(target) || 1),
  };
}

/** Over every entry, with the permutations rounded. */
export function measureModelError(model: Model, target: Matrix): ModelError {
  return scoped(() => modelErrorOf(target, norm(addScaled(columnsOfModel(model, true), -1, target))));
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
