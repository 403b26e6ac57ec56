// Products with K itself by direct sums, one tile at a time: the reference for every error we report.
import { addProduct, addScaled, adjointTimes } from '../linalg/arithmetic';
import { colRange, copyInto, type Matrix, pickRows, rowRange, shareIndices, zeros } from '../linalg/matrix';
import { type LinearOperator, operatorOf } from '../linalg/operator';
import { integersAt, type Pointer } from '../simd/machine';
import { checkpoint, defineLoop } from '../simd/parallel';
import { scoped } from '../simd/scratch';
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
  for (let first = 0; first < x.rows; first += TILE) {
    checkpoint();
    scoped(() => {
      const inputs = indexRange(first, Math.min(TILE, x.rows - first));
      const values = rowRange(x, first, inputs.length);
      if (adjoint) addScaled(sums, 1, adjointTimes(kernel.entries(inputs, outputs), values));
      else addProduct(sums, kernel.entries(outputs, inputs), values);
    });
  }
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
  if (product) return copyInto(y, pickRows(adjoint ? product.applyAdjoint(x) : product.apply(x), wanted));
  if (composition) {
    const inner = directOperator(composition.outer);
    const before = adjoint
      ? composition.middle.applyAdjoint(inner.applyAdjoint(x))
      : composition.middle.apply(inner.apply(x));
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
  const own = colRange(backward, band * y.cols, y.cols);
  for (let top = band * TILE; top < y.rows; top += bands * TILE) {
    const rows = indexRange(top, Math.min(TILE, y.rows - top));
    for (let left = 0; left < x.rows; left += TILE) {
      checkpoint();
      scoped(() => {
        const tile = entries(rows, indexRange(left, Math.min(TILE, x.rows - left)));
        addProduct(rowRange(forward, top, tile.rows), tile, rowRange(x, left, tile.cols));
        addScaled(rowRange(own, left, tile.cols), 1, adjointTimes(tile, rowRange(y, top, tile.rows)));
      });
    }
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
  return operatorOf(
    rows.count,
    cols.count,
    (x, y) => directSums(spec, false, indexRange(0, rows.count), x, y),
    (x, y) => directSums(spec, true, indexRange(0, cols.count), x, y),
  );
}
