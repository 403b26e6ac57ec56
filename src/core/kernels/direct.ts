// Products with K itself by direct sums, one tile at a time: the reference for every error we report.
import { addProduct, addScaled, adjointTimes, multiply } from '../linalg/arithmetic';
import { colRange, copyInto, type Matrix, pickRows, rowRange, shareIndices, zeros } from '../linalg/matrix';
import { type LinearOperator, productWith, twoWayOperator } from '../linalg/operator';
import { integersAt, type Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { forStrips } from '../simd/strips';
import { indexRange } from '../trees/points';
import { kernelFor } from './catalogue';
import type { KernelSpec } from './kernel';

const TILE = 128;
const NANOSECONDS_PER_ENTRY = 4;

interface SumArgs {
  spec: KernelSpec;
  adjoint: boolean;
  wanted: Pointer;
  x: Matrix;
  y: Matrix;
}

const sumStrips = defineLoop('direct.sum', ({ spec, adjoint, wanted, x, y }: SumArgs, strip) => {
  const kernel = kernelFor(spec);
  const outputs = integersAt(wanted, y.rows).subarray(strip * TILE, (strip + 1) * TILE);
  const sums = zeros(outputs.length, x.cols);
  forStrips(x.rows, TILE, (inputs, first) => {
    const values = rowRange(x, first, inputs.length);
    if (adjoint) addScaled(sums, 1, adjointTimes(kernel.entries(inputs, outputs), values));
    else addProduct(sums, kernel.entries(outputs, inputs), values);
  });
  copyInto(rowRange(y, strip * TILE, outputs.length), sums);
});

/** Writes into y the rows `wanted` of K·x, or of K*·x. */
export function directSums(
  spec: KernelSpec,
  adjoint: boolean,
  wanted: Int32Array,
  x: Matrix,
  y: Matrix,
): Matrix {
  const { composition, product } = kernelFor(spec);
  if (product) return copyInto(y, pickRows(productWith(product, adjoint, x), wanted));
  if (composition) {
    const inner = directOperator(composition.outer);
    const before = productWith(composition.middle, adjoint, productWith(inner, adjoint, x));
    return directSums(composition.outer, adjoint, wanted, before, y);
  }
  const strips = Math.ceil(wanted.length / TILE);
  sumStrips(
    { spec, adjoint, wanted: shareIndices(wanted), x, y },
    strips,
    NANOSECONDS_PER_ENTRY * TILE * x.rows,
  );
  return y;
}

/** Each band of rows adds up its own part of K*·y, so that the sum does not depend on the threads. */
const MAX_BANDS = 32;
const MAX_BAND_ENTRIES = 2 ** 22;

interface BothWaysArgs {
  spec: KernelSpec;
  bands: number;
  x: Matrix;
  y: Matrix;
  forward: Matrix;
  /** Side by side, one for each band. */
  backward: Matrix;
}

const sumBands = defineLoop('direct.both', ({ spec, bands, x, y, forward, backward }: BothWaysArgs, band) => {
  const { entries } = kernelFor(spec);
  const ofBand = colRange(backward, band * y.cols, y.cols);
  for (let top = band * TILE; top < y.rows; top += bands * TILE) {
    const rows = indexRange(top, Math.min(TILE, y.rows - top));
    forStrips(x.rows, TILE, (cols, left) => {
      const tile = entries(rows, cols);
      addProduct(rowRange(forward, top, tile.rows), tile, rowRange(x, left, tile.cols));
      addScaled(rowRange(ofBand, left, tile.cols), 1, adjointTimes(tile, rowRange(y, top, tile.rows)));
    });
  }
});

/** All of K·x and of K*·y, for which each entry is computed once. */
export function directSumsBothWays(spec: KernelSpec, x: Matrix, y: Matrix): [Matrix, Matrix] {
  const { composition, product } = kernelFor(spec);
  if (composition ?? product) {
    const { apply, applyAdjoint } = directOperator(spec);
    return [apply(x), applyAdjoint(y)];
  }
  const bands = Math.min(
    MAX_BANDS,
    Math.ceil(y.rows / TILE),
    Math.ceil(MAX_BAND_ENTRIES / (x.rows * y.cols)),
  );
  const forward = zeros(y.rows, x.cols);
  const backward = zeros(x.rows, bands * y.cols);
  sumBands(
    { spec, bands, x, y, forward, backward },
    bands,
    (2 * NANOSECONDS_PER_ENTRY * x.rows * y.rows) / bands,
  );
  const sum = colRange(backward, 0, y.cols);
  for (let band = 1; band < bands; band++) addScaled(sum, 1, colRange(backward, band * y.cols, y.cols));
  return [forward, sum];
}

export function directOperator(spec: KernelSpec): LinearOperator {
  const { rows, cols } = kernelFor(spec);
  return twoWayOperator(rows.count, cols.count, (isAdjoint, x, y) =>
    directSums(spec, isAdjoint, indexRange(0, y.rows), x, y),
  );
}

const STRIP = 256;

/** Writes into y the product of some columns of K, or of K*, with their weights. */
export function mixLines(
  spec: KernelSpec,
  isAdjoint: boolean,
  lines: ArrayLike<number>,
  weights: Matrix,
  y: Matrix,
): Matrix {
  const { entries } = kernelFor(spec);
  forStrips(y.rows, STRIP, (strip, first) => {
    const target = rowRange(y, first, strip.length);
    if (isAdjoint) adjointTimes(entries(lines, strip), weights, target);
    else multiply(entries(strip, lines), weights, target);
  });
  return y;
}
