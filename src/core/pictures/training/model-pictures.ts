// A model as the Train page draws it.

import type { Listed } from '../../formats/csr';
import { columnsOfModel, modelLayers, sharedValues } from '../../learning/apply-model';
import { type Model, modelLayout, type TwiddlePlace } from '../../learning/model';
import {
  factorsOfModel,
  type NamedFactor,
  nonzerosOf,
  productOfFactors,
} from '../../learning/listed-factors';
import type { BestSoFar } from '../../learning/trainer';
import { sigmoid } from '../../linalg/differentiable';
import {
  adjoint,
  colRange,
  type Complex,
  type ComplexArray,
  complexProduct,
  copy,
  identity,
  isRealArray,
  type Matrix,
  rowRange,
  setEntry,
  toArray,
  zeros,
} from '../../linalg/matrix';
import { scoped } from '../../simd/scratch';
import { pooledByStrips } from '../pooling';
import { logarithmShades, magnitudeShades, phaseShades, realShades, type Shades } from '../shades';

export interface ModelPictures {
  /** The top left corner of each, where the matrix is larger than these. */
  readonly target: Shades;
  readonly product: Shades;
  readonly difference: Shades;
  /** From left to right. */
  readonly factors: readonly { readonly name: string; readonly nonzeros: number; readonly shades: Shades }[];
  /** Of the module that acts first. Absent for factors that are no model. */
  readonly first?: {
    readonly permutation: Shades;
    /** For each step: what it spans, and the probabilities of its three choices. */
    readonly steps: readonly { readonly label: string; readonly probabilities: readonly number[] }[];
    /** For each factor, b/a and d/c of its blocks. Unlike the twiddles, these do not change as scale moves between factors. */
    readonly ratios: readonly { readonly size: number; readonly values: readonly Complex[] }[];
  };
}

export const PICTURED = 64;
const MAX_RATIOS = 128;
const FAINTEST = 0.3;
/** An entry is an outlier if it is this many times as large as that share of all entries. */
const OUTLIER = 8;
const USUAL_SHARE = 0.75;

function cornerOf(a: Matrix): Matrix {
  return rowRange(colRange(a, 0, Math.min(PICTURED, a.cols)), 0, Math.min(PICTURED, a.rows));
}

/** Where entries share a pixel, one of them stands for all. */
function sparseShades({ rows, cols, forEach }: Listed): Shades {
  const shrink = Math.max(1, Math.max(rows, cols) / PICTURED);
  const [height, width] = [rows, cols].map((count) => Math.ceil(count / shrink));
  const picture = { rows: height, cols: width, data: new Float64Array(2 * height * width) };
  forEach((row, col, re, im) => {
    const at = 2 * (Math.floor(row / shrink) + picture.rows * Math.floor(col / shrink));
    picture.data[at] = re;
    picture.data[at + 1] = im;
  });
  return phaseShades(picture, FAINTEST);
}

/** The largest entry of a real matrix, unless a few are so large that they would wash out all others. */
function usualSize({ data }: ComplexArray): number {
  const sizes = data
    .filter((_, k) => k % 2 === 0)
    .map(Math.abs)
    .sort();
  return Math.min(sizes[sizes.length - 1], OUTLIER * sizes[Math.floor(USUAL_SHARE * sizes.length)]);
}

function picturesOfFactors(target: Matrix, product: Matrix, factors: readonly NamedFactor[]): ModelPictures {
  const wanted = toArray(cornerOf(target));
  const got = toArray(cornerOf(product));
  const isReal = isRealArray(wanted);
  const largest = magnitudeShades(wanted).range[1];
  const shade = (array: ComplexArray): Shades =>
    isReal ? realShades(array, usualSize(wanted) || largest) : phaseShades(array);
  return {
    target: shade(wanted),
    product: shade(got),
    difference: logarithmShades(
      { ...got, data: got.data.map((part, k) => part - wanted.data[k] || 1e-300) },
      5,
      largest,
    ),
    factors: factors.map((factor) => ({
      name: factor.name,
      nonzeros: nonzerosOf(factor),
      shades: sparseShades(factor),
    })),
  };
}

function ratiosOf({ values }: Model, { half, start }: TwiddlePlace): Complex[] {
  const stride = Math.ceil((2 * half) / MAX_RATIOS);
  return Array.from({ length: (2 * half) / stride }, (_, k): Complex => {
    const row = k * stride;
    const [a, b, c, d] = values.subarray(2 * start + 8 * (row % half) + (row < half ? 0 : 4));
    return complexProduct([c, d], [a / (a * a + b * b), -b / (a * a + b * b)]);
  }).filter((ratio) => ratio.every(Number.isFinite));
}

/** The permutation is drawn as it is, however undecided. */
function picturesOfModel(target: Matrix, model: Model): ModelPictures {
  return scoped(() => {
    const [{ choices, factors }] = modelLayout(model).modules;
    const [{ permute }] = modelLayers(model, sharedValues(model), false);
    const pixels = Math.min(PICTURED, model.size);
    const probes = zeros(pixels, model.size);
    for (let col = 0; col < model.size; col++)
      setEntry(probes, Math.floor((col * pixels) / model.size), col, [1, 0]);
    const permutation = pooledByStrips(pixels, pixels, 'mean', (first, count) =>
      adjoint(permute(copy(rowRange(probes, first, count))).y),
    );
    const firsts = choices.filter(
      ({ kind, logit }, k) => kind === 0 && choices.findIndex((other) => other.logit === logit) === k,
    );
    const steps = firsts.map(({ span, logit }, k) => ({
      label:
        model.extraStep && k === 0 ? 'beforehand' : model.sharedLogits ? 'every level' : `runs of ${span}`,
      probabilities: [0, 1, 2].map((kind) => sigmoid(model.values[2 * (logit + kind)])),
    }));
    return {
      ...picturesOfFactors(
        target,
        columnsOfModel(model, false, Math.min(PICTURED, model.cols)),
        factorsOfModel(model),
      ),
      first: {
        permutation: magnitudeShades(permutation),
        steps,
        ratios: factors.map((place) => ({ size: 2 * place.half, values: ratiosOf(model, place) })),
      },
    };
  });
}

export function picturesOfTraining({ target, model, factors }: BestSoFar): ModelPictures {
  if (model) return picturesOfModel(target, model);
  return scoped(() =>
    picturesOfFactors(
      target,
      productOfFactors(factors, identity(target.cols, Math.min(PICTURED, target.cols))),
      factors,
    ),
  );
}
