import { powerAbove, sumBy } from '../numbers';
import { machine, type Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { realScratch, unitNumbers } from './arithmetic';
import { interleave } from './interleave';
import {
  blank,
  colRange,
  copyInto,
  entriesOf,
  fromArray,
  type Matrix,
  matrixAt,
  rowRange,
  zeros,
} from './matrix';
import { compose, type LinearOperator, permutation, scaledBy, twoWayOperator } from './operator';

/** Replaces each column x with Σⱼ x(j)·exp(sign·2πi jk/n). */
export type Fft = (x: Matrix, sign: 1 | -1) => Matrix;

function multiplyEntries(values: Float64Array, by: Float64Array, count: number, isConjugated: boolean): void {
  const sign = isConjugated ? -1 : 1;
  for (let k = 0; k < 2 * count; k += 2) {
    const re = values[k] * by[k] - sign * values[k + 1] * by[k + 1];
    values[k + 1] = sign * values[k] * by[k + 1] + values[k + 1] * by[k];
    values[k] = re;
  }
}

/** exp(−2πi k/size), with real and imaginary parts alternating. */
export function twiddlesOf(size: number): Float64Array {
  return scoped(() => {
    const turns = realScratch(size);
    for (let k = 0; k < size; k++) turns[k] = -k / size;
    return entriesOf(unitNumbers(turns, size, 1)).slice();
  });
}

/** In place, along every axis of a cube whose side is a power of two. `twiddles` points at those of the side. */
export function transformCube(
  cube: Matrix,
  side: number,
  dimension: number,
  sign: 1 | -1,
  twiddles: Pointer,
): void {
  scoped(() => {
    const work = blank(cube.rows, 1);
    for (let axis = 0; axis < dimension; axis++)
      machine().loops.fft(
        side,
        side ** (dimension - 1 - axis),
        side ** axis,
        sign,
        twiddles,
        cube.pointer,
        work.pointer,
      );
  });
}

const transformColumns = defineLoop(
  'fft.columns',
  ({ x, sign, twiddles }: { x: Matrix; sign: 1 | -1; twiddles: Pointer }, col) =>
    transformCube(colRange(x, col, 1), x.rows, 1, sign, twiddles),
);

function powerOfTwo(size: number): Fft {
  const twiddles = { rows: size, cols: 1, data: twiddlesOf(size) };
  return (x, sign) => {
    scoped(() => transformColumns({ x, sign, twiddles: fromArray(twiddles).pointer }, x.cols, 8 * size));
    return x;
  };
}

/** Bluestein's method: any length, as a convolution with a chirp. */
function byChirp(size: number): Fft {
  const padded = powerAbove(Math.max(2, 2 * size - 1));
  const transform = powerOfTwo(padded);
  const chirp = new Float64Array(2 * size);
  const filter = new Float64Array(2 * padded);
  for (let k = 0; k < size; k++) {
    const angle = (Math.PI * ((k * k) % (2 * size))) / size;
    chirp.set([Math.cos(angle), -Math.sin(angle)], 2 * k);
    for (const place of [k, (padded - k) % padded])
      filter.set([Math.cos(angle) / padded, Math.sin(angle) / padded], 2 * place);
  }
  const spectrum = scoped(() =>
    entriesOf(transform(fromArray({ rows: padded, cols: 1, data: filter }), -1)).slice(),
  );
  return (x, sign) => {
    for (let j = 0; j < x.cols; j++) {
      scoped(() => {
        const work = zeros(padded, 1);
        const head = copyInto(rowRange(work, 0, size), colRange(x, j, 1));
        multiplyEntries(entriesOf(head), chirp, size, sign > 0);
        // The filter is even, so the spectrum of its conjugate is the conjugate of its spectrum.
        multiplyEntries(entriesOf(transform(work, -1)), spectrum, padded, sign > 0);
        multiplyEntries(entriesOf(transform(work, 1)), chirp, size, sign > 0);
        copyInto(colRange(x, j, 1), head);
      });
    }
    return x;
  };
}

/**
 * Plans the discrete Fourier transform of any length from 1, in O(n log n): directly for a power of two, and
 * by Bluestein's method, a few times slower, for the rest. The plan overwrites each column, and is exact to
 * rounding. It does not normalise, so one sign after the other multiplies by `size`. Columns must have `size`
 * rows, which is not checked.
 */
export function planFft(size: number): Fft {
  return Number.isInteger(Math.log2(size)) ? powerOfTwo(size) : byChirp(size);
}

/** The transform with the minus sign along every axis of a grid, whose last axis runs fastest. It is not normalised. */
export function gridFourier(sides: readonly number[]): LinearOperator {
  const size = sides.reduce((product, side) => product * side);
  const plans = sides.map(planFft);
  return twoWayOperator(size, size, (isAdjoint, x, y) => {
    copyInto(y, x);
    for (let j = 0; j < y.cols; j++) {
      // A transpose brings the next axis to the front, and as many of them as there are axes restore the order.
      for (let axis = sides.length - 1; axis >= 0; axis--) {
        const fibres = matrixAt(colRange(y, j, 1).pointer, sides[axis], size / sides[axis]);
        plans[axis](fibres, isAdjoint ? 1 : -1);
        if (sides.length > 1) scoped(() => entriesOf(fibres).set(entriesOf(interleave(fibres))));
      }
    }
  });
}

export function unitaryFourier(sides: readonly number[]): LinearOperator {
  return scaledBy(1 / Math.sqrt(sides.reduce((size, side) => size * side)), gridFourier(sides));
}

/** F of Inverse (1.6), without its 1/N: from n points along each axis to the frequencies from −⌊n/2⌋ up. */
export function centredFourier(n: number, dimension: number): LinearOperator {
  const sides = Array<number>(dimension).fill(n);
  const wrapped = new Int32Array(n ** dimension).map((_, k) =>
    sumBy(sides, (__, axis) => ((Math.floor(k / n ** axis) + Math.ceil(n / 2)) % n) * n ** axis),
  );
  return compose(permutation(wrapped), gridFourier(sides));
}
