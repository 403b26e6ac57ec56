// Plain loops over plain arrays: the oracle that the tuned code is tested against.
import { fromArray, toArray } from '../src/core/linalg/matrix';
import { scoped } from '../src/core/simd/scratch';

export function dense(rows, cols, entry) {
  const data = new Float64Array(2 * rows * cols);
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) data.set(entry(i, j), 2 * (i + j * rows));
  return { rows, cols, data };
}

export const at = ({ rows, data }, i, j) => [data[2 * (i + j * rows)], data[2 * (i + j * rows) + 1]];
export const eye = (size) => dense(size, size, (i, j) => [Number(i === j), 0]);
export const star = (a) => dense(a.cols, a.rows, (i, j) => [at(a, j, i)[0], -at(a, j, i)[1]]);
export const size = ({ data }) => Math.sqrt(data.reduce((sum, part) => sum + part * part, 0));

export function times(a, b) {
  return dense(a.rows, b.cols, (i, j) => {
    let re = 0;
    let im = 0;
    for (let k = 0; k < a.cols; k++) {
      const p = 2 * (i + k * a.rows);
      const q = 2 * (k + j * b.rows);
      re += a.data[p] * b.data[q] - a.data[p + 1] * b.data[q + 1];
      im += a.data[p] * b.data[q + 1] + a.data[p + 1] * b.data[q];
    }
    return [re, im];
  });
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
