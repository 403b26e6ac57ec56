// Linear maps that can also take a gradient back. Their vectors are the rows of a matrix with no gaps.

import { Arena } from '../simd/arena';
import { machine, type Pointer } from '../simd/machine';
import { addProduct, addScaled, multiply, timesAdjoint } from './arithmetic';
import {
  adjoint,
  blank,
  clear,
  colRange,
  copy,
  entriesOf,
  entryAt,
  type Matrix,
  matrixAt,
  matrixIn,
  shareIndices,
} from './matrix';

/** Trainable numbers: a column of values, beside columns for their gradient and for Adam's two running means. */
export type Weights = Matrix;

/** `back` may overwrite its argument, which must not be y, and y too. It adds to the gradients of any weights. */
export type Layer = (x: Matrix) => { readonly y: Matrix; readonly back: (gradient: Matrix) => Matrix };

export function createWeights(arena: Arena, count: number): Weights {
  return clear(matrixIn(arena, count, 4));
}

export const valuesOf = (weights: Weights): Matrix => colRange(weights, 0, 1);
export const gradientOf = (weights: Weights): Matrix => colRange(weights, 1, 1);

/** A lone column of values is held fixed. */
const gradientPointer = (weights: Weights): Pointer => (weights.cols > 1 ? gradientOf(weights).pointer : 0);

/** In the order in which they act. */
export function chained(layers: readonly Layer[]): Layer {
  return (x) => {
    const backs = layers.map((layer) => {
      const { y, back } = layer(x);
      x = y;
      return back;
    });
    return { y: x, back: (gradient) => backs.reduceRight((later, back) => back(later), gradient) };
  };
}

export function summed(layers: readonly Layer[]): Layer {
  return (x) => {
    const results = layers.map((layer) => layer(x));
    const total = (parts: Matrix[]): Matrix =>
      parts.slice(1).reduce((sum, part) => addScaled(sum, 1, part), copy(parts[0]));
    return {
      y: total(results.map(({ y }) => y)),
      back: (gradient) => total(results.map(({ back }) => back(copy(gradient)))),
    };
  };
}

/** y may be x itself. There are four twiddles, a, b, c and d, for each pair of entries `half` apart, or only for the first group's if they are tied. */
export function applyTwiddles(twiddles: Weights, half: number, x: Matrix, y: Matrix): Matrix {
  machine().loops.twiddle(
    x.cols,
    half,
    Number(twiddles.rows < 2 * x.cols),
    x.rows,
    twiddles.pointer,
    x.pointer,
    y.pointer,
  );
  return y;
}

export function twiddleLayer(twiddles: Weights, half: number): Layer {
  return (x) => ({
    y: applyTwiddles(twiddles, half, x, blank(x.rows, x.cols)),
    back: (gradient) => {
      machine().loops.twiddleBackward(
        x.cols,
        half,
        Number(twiddles.rows < 2 * x.cols),
        x.rows,
        twiddles.pointer,
        x.pointer,
        gradient.pointer,
        gradientPointer(twiddles),
      );
      return gradient;
    },
  });
}

/** A permutation in the shared memory, with its inverse. */
export interface Shuffle {
  readonly order: Pointer;
  readonly inverse: Pointer;
}

export function shareShuffle(order: Int32Array): Shuffle {
  const inverse = new Int32Array(order.length);
  order.forEach((from, to) => (inverse[from] = to));
  return { order: shareIndices(order), inverse: shareIndices(inverse) };
}

/** Entry i of a single vector becomes its entry order[i]. */
export function shuffled(order: Pointer, x: Matrix, y: Matrix = blank(x.rows, x.cols)): Matrix {
  machine().loops.gatherRows(x.cols, 1, order, x.pointer, 0, y.pointer, 1, 0);
  return y;
}

export const sigmoid = (logit: number): number => 1 / (1 + Math.exp(-logit));

/** The permutation with probability σ(logit) and the identity otherwise, Learned (3); without a logit, the permutation. */
export function blendLayer({ order, inverse }: Shuffle, logit?: Weights): Layer {
  return (x) => {
    const y = blank(x.rows, x.cols);
    const p = logit ? sigmoid(entryAt(logit, 0, 0)[0]) : 1;
    machine().loops.blend(x.cols, x.rows, order, p, x.pointer, y.pointer);
    const back = (gradient: Matrix): Matrix => {
      // The output is no longer needed, so the result takes its room.
      const slope = machine().loops.blendBackward(
        x.cols,
        x.rows,
        inverse,
        p,
        x.pointer,
        gradient.pointer,
        y.pointer,
      );
      if (logit && logit.cols > 1) entriesOf(gradientOf(logit))[0] += slope * p * (1 - p);
      return y;
    };
    return { y, back };
  };
}

export function diagonalLayer(diagonal: Weights): Layer {
  return (x) => {
    const y = blank(x.rows, x.cols);
    machine().loops.scaleEntries(x.cols, x.rows, diagonal.pointer, 0, x.pointer, y.pointer, 0, 0);
    const back = (gradient: Matrix): Matrix => {
      machine().loops.scaleEntries(
        x.cols,
        x.rows,
        diagonal.pointer,
        1,
        gradient.pointer,
        gradient.pointer,
        x.pointer,
        gradientPointer(diagonal),
      );
      return gradient;
    };
    return { y, back };
  };
}

/** `isFirst`: no gradient is wanted for the input, which saves a third of the work. */
export function denseLayer(weights: Weights, inputs: number, isFirst = false): Layer {
  const shaped = ({ pointer }: Matrix): Matrix => matrixAt(pointer, inputs, weights.rows / inputs);
  return (x) => ({
    y: multiply(x, shaped(weights)),
    back: (gradient) => {
      addProduct(shaped(gradientOf(weights)), adjoint(x), gradient);
      return isFirst ? gradient : timesAdjoint(gradient, shaped(weights));
    },
  });
}
