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
  const listed = (valueAt) => Array.from({ length: n ** dimension }, (_, index) => valueAt(index));
  const given = (side) => {
    const { coordinates } = kernelFor(spec)[side];
    return listed((index) => [coordinates[2 * index], coordinates[2 * index + 1]]);
  };
  const dot = (a, b) => a.reduce((sum, part, axis) => sum + part * b[axis], 0);
  const positions = listed((index) => digits(index).map((digit) => digit / n));
  const frequencies = listed((index) => digits(index).map((digit) => digit - (n >> 1)));
  if (id === 'nufft2d') {
    const points = given('cols');
    return (i, j) => wave(-dot(frequencies[i], points[j]));
  }
  if (id === 'radial2d')
    return (i, j) => {
      const angle = (PI * Math.floor(i / (2 * n))) / params.spokes;
      const radius = ((i % (2 * n)) - n) / 2;
      return wave(-radius * dot([cos(angle), sin(angle)], positions[j]));
    };
  if (id === 'hyperbolic')
    return (i, j) => {
      const [time, slowness] = positions[i];
      const [frequency, offset] = positions[j];
      return wave(
        params.cycles *
          frequency *
          hypot(params.delay + time, params.slope * slowness * (params.near + offset)),
      );
    };
  if (id === 'curves2d') {
    const rows = given('rows');
    const cols = given('cols');
    return (i, j) => wave(dot(rows[i], cols[j]));
  }
  const sinesAt = positions.map((x) => x.reduce((product, part) => product * sin(2 * PI * part), 1));
  return (i, j) => {
    const x = positions[i];
    const k = frequencies[j];
    const sines = sinesAt[i];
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
