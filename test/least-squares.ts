// Least squares of least norm by a plain one-sided Jacobi SVD, and matrices with chosen singular values.
import { at, dense, random, size, star, times } from './naive';

/** a·v has orthogonal columns, and v is unitary. */
function orthogonalized(a) {
  const w = a.data.slice();
  const v = dense(a.cols, a.cols, (i, j) => [Number(i === j), 0]).data;
  const rotate = (data, length, p, q, cosine, sine, re, im) => {
    for (let i = 2 * p * length, j = 2 * q * length, k = 0; k < length; k++, i += 2, j += 2) {
      const turnedRe = data[j] * re + data[j + 1] * im;
      const turnedIm = data[j + 1] * re - data[j] * im;
      data[j] = sine * data[i] + cosine * turnedRe;
      data[j + 1] = sine * data[i + 1] + cosine * turnedIm;
      data[i] = cosine * data[i] - sine * turnedRe;
      data[i + 1] = cosine * data[i + 1] - sine * turnedIm;
    }
  };
  for (let sweep = 0, rotated = true; rotated && sweep < 60; sweep++) {
    rotated = false;
    for (let p = 0; p < a.cols; p++) {
      for (let q = p + 1; q < a.cols; q++) {
        let left = 0;
        let right = 0;
        let re = 0;
        let im = 0;
        for (let i = 2 * p * a.rows, j = 2 * q * a.rows, k = 0; k < a.rows; k++, i += 2, j += 2) {
          left += w[i] ** 2 + w[i + 1] ** 2;
          right += w[j] ** 2 + w[j + 1] ** 2;
          re += w[i] * w[j] + w[i + 1] * w[j + 1];
          im += w[i] * w[j + 1] - w[i + 1] * w[j];
        }
        const overlap = Math.hypot(re, im);
        if (!(overlap > 1e-15 * Math.sqrt(left * right))) continue;
        rotated = true;
        const angle = Math.atan((2 * overlap) / (right - left)) / 2;
        const turn = [Math.cos(angle), Math.sin(angle), re / overlap, im / overlap];
        rotate(w, a.rows, p, q, ...turn);
        rotate(v, a.cols, p, q, ...turn);
      }
    }
  }
  return { w: { ...a, data: w }, v: { rows: a.cols, cols: a.cols, data: v } };
}

const lengthsOf = (a) =>
  Array.from({ length: a.cols }, (_, j) =>
    size({ data: a.data.subarray(2 * j * a.rows, 2 * (j + 1) * a.rows) }),
  );

export const scaled = (a, factorAt) =>
  dense(a.rows, a.cols, (i, j) => at(a, i, j).map((part) => part * factorAt(i, j)));

/** As NumPy's lstsq, with its cutoff. `condition` is over the singular values that are kept. */
export function leastNorm(a, u) {
  const isWide = a.rows < a.cols;
  const { w, v } = orthogonalized(isWide ? star(a) : a);
  const values = lengthsOf(w);
  const cutoff = Number.EPSILON * Math.max(a.rows, a.cols) * Math.max(...values);
  const kept = values.filter((value) => value > cutoff);
  const [left, right] = isWide ? [v, w] : [w, v];
  const weights = scaled(times(star(left), u), (k) => (values[k] > cutoff ? values[k] ** -2 : 0));
  return { x: times(right, weights), condition: Math.max(...kept) / Math.min(...kept) };
}

function orthonormalColumns(rows, cols, seed) {
  const { w } = orthogonalized(random(rows, cols, seed));
  const lengths = lengthsOf(w);
  return scaled(w, (_, j) => 1 / lengths[j]);
}

export function withSingularValues(rows, cols, values, seed) {
  const left = scaled(orthonormalColumns(rows, values.length, seed), (_, j) => values[j]);
  return times(left, star(orthonormalColumns(cols, values.length, seed + 1)));
}

/** The noise is relative to u. */
export function withNoise(u, noise, seed = 99) {
  const draw = random(u.rows, 1, seed);
  const factor = (noise * size(u)) / size(draw);
  return { ...u, data: u.data.map((part, k) => part + factor * draw.data[k]) };
}
