import FFT from 'fft.js';
import { scoped } from '../simd/scratch';
import { interleave } from './interleave';
import { colRange, copyInto, entriesOf, type Matrix } from './matrix';
import { operatorOf, type LinearOperator } from './operator';

/** Replaces each column x with Σⱼ x(j)·exp(sign·2πi jk/n). */
export type Fft = (x: Matrix, sign: 1 | -1) => Matrix;

/** The transform with the minus sign, on real and imaginary parts that alternate. */
type Forward = (values: Float64Array) => void;

function conjugate(values: Float64Array): void {
  for (let k = 1; k < values.length; k += 2) values[k] = -values[k];
}

function multiplyEntries(values: Float64Array, by: Float64Array, count: number): void {
  for (let k = 0; k < 2 * count; k += 2) {
    const re = values[k] * by[k] - values[k + 1] * by[k + 1];
    values[k + 1] = values[k] * by[k + 1] + values[k + 1] * by[k];
    values[k] = re;
  }
}

function powerOfTwo(size: number): Forward {
  const plan = new FFT(size);
  const output = new Float64Array(2 * size);
  return (values) => {
    plan.transform(output, values);
    values.set(output);
  };
}

/** Bluestein's method: any length, as a convolution with a chirp. */
function byChirp(size: number): Forward {
  const padded = 2 ** Math.ceil(Math.log2(Math.max(2, 2 * size - 1)));
  const forward = powerOfTwo(padded);
  const chirp = new Float64Array(2 * size);
  const filter = new Float64Array(2 * padded);
  const work = new Float64Array(2 * padded);
  for (let k = 0; k < size; k++) {
    const angle = (Math.PI * ((k * k) % (2 * size))) / size;
    chirp.set([Math.cos(angle), -Math.sin(angle)], 2 * k);
    for (const place of [k, (padded - k) % padded])
      filter.set([Math.cos(angle) / padded, Math.sin(angle) / padded], 2 * place);
  }
  forward(filter);
  return (values) => {
    work.fill(0).set(values);
    multiplyEntries(work, chirp, size);
    forward(work);
    multiplyEntries(work, filter, padded);
    conjugate(work);
    forward(work);
    conjugate(work);
    multiplyEntries(work, chirp, size);
    values.set(work.subarray(0, 2 * size));
  };
}

/**
 * Plans the discrete Fourier transform of any length from 1, in O(n log n): directly for a power of two, and
 * by Bluestein's method, a few times slower, for the rest. The plan overwrites each column, and is exact to
 * rounding. It does not normalise, so one sign after the other multiplies by `size`. Columns must have `size`
 * rows, which is not checked.
 */
export function planFft(size: number): Fft {
  const forward = size > 1 && Number.isInteger(Math.log2(size)) ? powerOfTwo(size) : byChirp(size);
  return (x, sign) => {
    for (let j = 0; j < x.cols; j++) {
      const values = entriesOf(colRange(x, j, 1));
      if (sign > 0) conjugate(values);
      forward(values);
      if (sign > 0) conjugate(values);
    }
    return x;
  };
}

/** The transform with the minus sign along every axis of a grid, whose last axis runs fastest. It is not normalised. */
export function gridFourier(sides: readonly number[]): LinearOperator {
  const size = sides.reduce((product, side) => product * side);
  const plans = sides.map(planFft);
  const transform =
    (sign: 1 | -1) =>
    (x: Matrix, y: Matrix): void => {
      copyInto(y, x);
      for (let j = 0; j < y.cols; j++) {
        // A transpose brings the next axis to the front, and as many of them as there are axes restore the order.
        for (let axis = sides.length - 1; axis >= 0; axis--) {
          const fibres = {
            pointer: colRange(y, j, 1).pointer,
            rows: sides[axis],
            cols: size / sides[axis],
            stride: sides[axis],
          };
          plans[axis](fibres, sign);
          if (sides.length > 1) scoped(() => entriesOf(fibres).set(entriesOf(interleave(fibres))));
        }
      }
    };
  return operatorOf(size, size, transform(-1), transform(1));
}
