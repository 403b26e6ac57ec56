// Plain loops over plain arrays: the oracle that the tuned code is tested against.
import { fromArray, toArray } from '../src/core/linalg/matrix';
import { scoped } from '../src/core/simd/scratch';

export function dense(rows, cols, entry) {
  const data = new Float64Array(2 * rows * cols);
  for (let j = 0, k = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++, k += 2) {
      const value = entry(i, j);
      data[k] = value[0];
      data[k + 1] = value[1];
    }
  }
  return { rows, cols, data };
}

export const at = ({ rows, data }, i, j) => [data[2 * (i + j * rows)], data[2 * (i + j * rows) + 1]];
export const eye = (size) => dense(size, size, (i, j) => [Number(i === j), 0]);

export function star({ rows, cols, data }) {
  const flipped = new Float64Array(data.length);
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) {
      flipped[2 * (j + i * cols)] = data[2 * (i + j * rows)];
      flipped[2 * (j + i * cols) + 1] = -data[2 * (i + j * rows) + 1];
    }
  }
  return { rows: cols, cols: rows, data: flipped };
}

export function size({ data }) {
  let sum = 0;
  for (let k = 0; k < data.length; k++) sum += data[k] * data[k];
  return Math.sqrt(sum);
}

export function times({ rows, cols: inner, data: a }, { rows: bRows, cols, data: b }) {
  const data = new Float64Array(2 * rows * cols);
  for (let j = 0; j < cols; j++) {
    for (let k = 0; k < inner; k++) {
      const re = b[2 * (k + j * bRows)];
      const im = b[2 * (k + j * bRows) + 1];
      for (let i = 0, p = 2 * k * rows, q = 2 * j * rows; i < rows; i++, p += 2, q += 2) {
        data[q] += a[p] * re - a[p + 1] * im;
        data[q + 1] += a[p] * im + a[p + 1] * re;
      }
    }
  }
  return { rows, cols, data };
}

export function distance(a, b) {
  if (a.rows !== b.rows || a.cols !== b.cols)
    throw new Error(`${a.rows}×${a.cols} against ${b.rows}×${b.cols}`);
  return size({ data: a.data.map((part, k) => part - b.data[k]) });
}

export const relativeError = (a, exact) => distance(a, exact) / size(exact);

export function random(rows, cols, seed = 1) {
  let state = ((Math.imul(seed, 2654435761) >>> 1) % 2147483646) + 1;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5;
  return dense(rows, cols, () => [next(), next()]);
}

/** Runs tuned code on plain arrays. */
export const through = (action, ...arrays) => scoped(() => toArray(action(...arrays.map(fromArray))));

/** The slope of `loss` in values[k]. */
export function centralDifference(values, k, loss) {
  const kept = values[k];
  const step = 1e-6;
  const ends = [1, -1].map((sign) => ((values[k] = kept + sign * step), loss()));
  values[k] = kept;
  return (ends[0] - ends[1]) / (2 * step);
}
