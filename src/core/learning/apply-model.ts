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
  sigmoid,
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

export function isRealMatrix(a: Matrix): boolean {
  return entriesOf(a).every((part, k) => k % 2 === 0 || part === 0);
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

export interface NamedFactor extends Listed {
  readonly name: string;
}

/** Dense blocks, row by row, each joining `block` entries that are `gap` apart. Fewer blocks than needed repeat. */
export interface BlockFactor {
  readonly block: number;
  readonly gap: number;
  readonly values: Float64Array;
}

function listedBlocks(size: number, { block, gap, values }: BlockFactor): NamedFactor {
  const forEach: Listed['forEach'] = (visit) => {
    for (let k = 0; k < block * size; k++) {
      const joint = Math.floor(k / block ** 2);
      const at = (2 * k) % values.length;
      const first = (joint % gap) + block * gap * Math.floor(joint / gap);
      if (values[at] !== 0 || values[at + 1] !== 0)
        visit(
          first + (Math.floor(k / block) % block) * gap,
          first + (k % block) * gap,
          values[at],
          values[at + 1],
        );
    }
  };
  return { name: `B${block * gap}`, rows: size, cols: size, forEach };
}

/** A permutation with the weight `share`, and the identity with the rest. */
interface Blend {
  readonly order: Int32Array;
  readonly share: number;
}

function listedBlend({ order, share }: Blend): NamedFactor {
  const forEach: Listed['forEach'] = (visit) =>
    order.forEach((col, row) => {
      if (col !== row && share < 1) visit(row, row, 1 - share, 0);
      visit(row, col, col === row ? 1 : share, 0);
    });
  return { name: 'P', rows: order.length, cols: order.length, forEach };
}

/** Takes modules and their factors in the order in which they act, and gives factors from left to right. The outer ones are cut to `shape`. */
export function factorsOfBlocks(
  shape: Pick<ModelShape, 'rows' | 'cols'>,
  modules: readonly {
    readonly order: Int32Array;
    readonly blends?: readonly Blend[];
    readonly factors: readonly BlockFactor[];
  }[],
): NamedFactor[] {
  const size = modules[0].order.length;
  const factors = modules.flatMap(
    ({ order, blends = [{ order, share: 1 }], factors: blocks }): NamedFactor[] => [
      ...blends.map(listedBlend),
      ...blocks.map((factor) => listedBlocks(size, factor)),
    ],
  );
  return factors.reverse().map((factor, k) => {
    const rows = k === 0 ? shape.rows : size;
    const cols = k === factors.length - 1 ? shape.cols : size;
    return {
      ...factor,
      rows,
      cols,
      forEach: (visit) =>
        factor.forEach((row, col, re, im) => row < rows && col < cols && visit(row, col, re, im)),
    };
  });
}

/** From left to right. A permutation that is not rounded takes a factor for each of its choices. */
export function factorsOfModel(model: Model, isRounded = true): NamedFactor[] {
  const orders = likeliestOrders(model);
  return factorsOfBlocks(
    model,
    modelLayout(model).modules.map(({ choices, factors }, module) => ({
      order: orders[module],
      blends: isRounded
        ? undefined
        : choices.map((choice) => ({
            order: choiceOrder(model.size, choice),
            share: sigmoid(model.values[2 * choice.logit]),
          })),
      factors: factors.map(({ half, start, count }) => ({
        block: 2,
        gap: half,
        values: model.values.subarray(2 * start, 2 * (start + count)),
      })),
    })),
  );
}
