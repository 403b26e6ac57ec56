// The kernels beyond one dimension again, from their definitions.

import { kernelFor } from '../src/core/kernels/catalogue';
import { at, dense, random, relativeError, star, through, times } from './naive';

const { sin, cos, hypot, PI } = Math;
const wave = (turns, size = 1) => [size * cos(2 * PI * turns), size * sin(2 * PI * turns)];

/** The mean of cos(z·cos θ), which the trapezoidal rule gets to rounding. */
function besselJ0(z) {
  const steps = Math.ceil(z / 2) + 30;
  let sum = 0;
  for (let k = 0; k < steps; k++) sum += cos(z * cos((PI * (k + 0.5)) / steps));
  return sum / steps;
}

export function planeEntry(spec) {
  const { id, n, params } = spec;
  const dimension = id === 'sphere3d' ? 3 : 2;
  const digits = (index) =>
    Array.from({ length: dimension }, (_, axis) => Math.floor(index / n ** (dimension - 1 - axis)) % n);
  const given = (side, index) => [...kernelFor(spec)[side].coordinates.subarray(2 * index, 2 * index + 2)];
  const dot = (a, b) => a.reduce((sum, part, axis) => sum + part * b[axis], 0);
  return (i, j) => {
    const x = digits(i).map((digit) => digit / n);
    const k = digits(j).map((digit) => digit - (n >> 1));
    const sines = x.reduce((product, part) => product * sin(2 * PI * part), 1);
    if (id === 'nufft2d')
      return wave(
        -dot(
          digits(i).map((digit) => digit - (n >> 1)),
          given('cols', j),
        ),
      );
    if (id === 'curves2d') return wave(dot(given('rows', i), given('cols', j)));
    if (id === 'wave2d') return wave(dot(x, k) + params.t * hypot(...k));
    if (id === 'sphere3d') return wave(dot(x, k) + ((3 + sines) / 4) * hypot(...k));
    if (id === 'circle2d') return wave(dot(x, k), 2 * besselJ0(((2 * PI * (3 + sines)) / 4) * hypot(...k)));
    return wave(
      dot(x, k) + hypot((2 + sines) * k[0], (2 + cos(2 * PI * x[0]) * cos(2 * PI * x[1])) * k[1]) / params.s,
    );
  };
}

/** The errors of an operator and its adjoint against those entries, on some rows and columns. */
export function planeErrors(spec, { rows, cols, apply, applyAdjoint }) {
  const entry = planeEntry(spec);
  const x = random(cols, 1);
  const picked = (k) => (k * 389) % rows;
  const strips = [
    dense(24, cols, (k, j) => entry(picked(k), j)),
    star(dense(rows, 24, (i, k) => entry(i, picked(k)))),
  ];
  return [apply, applyAdjoint].map((product, side) => {
    const y = through(product, x);
    return relativeError(
      dense(24, 1, (k) => at(y, picked(k), 0)),
      times(strips[side], x),
    );
  });
}
