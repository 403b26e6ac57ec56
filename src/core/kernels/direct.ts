// Products with K itself by direct sums, one tile at a time: the reference for every error we report.
import { addProduct, addScaled, adjointTimes } from '../linalg/arithmetic';
import { copyInto, type Matrix, pickRows, rowRange, shareIndices, zeros } from '../linalg/matrix';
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

export function directOperator(spec: KernelSpec): LinearOperator {
  const { rows, cols } = kernelFor(spec);
  return operatorOf(
    rows.count,
    cols.count,
    (x, y) => directSums(spec, false, indexRange(0, rows.count), x, y),
    (x, y) => directSums(spec, true, indexRange(0, cols.count), x, y),
  );
}
