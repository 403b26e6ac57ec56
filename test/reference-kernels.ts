// The kernels again, entry by entry from their definitions, sharing no code with the product.
import { kernelFor } from '../src/core/kernels/catalogue';
import { dense } from './naive';

const wave = (turns, amplitude = 1) => {
  const angle = 2 * Math.PI * (turns - Math.round(turns));
  return [amplitude * Math.cos(angle), amplitude * Math.sin(angle)];
};

const BUMPS = [
  [0.5, 0],
  [0.6, 0.4],
  [0.9, 0.3],
  [-0.2, -0.3],
];

export function entryFunction(spec) {
  const { id, n, params } = spec;
  const frequency = (j) => j - Math.floor(n / 2);
  const speeds = Array.from({ length: n }, (_, i) => (2 + Math.sin((2 * Math.PI * i) / n)) / 8);
  const phase = (i, j) => (i / n) * frequency(j) + speeds[i] * Math.abs(frequency(j));
  if (id === 'fourier') return (i, j) => wave(((i * frequency(j)) % n) / n);
  if (id === 'fio') return (i, j) => wave(phase(i, j));
  if (id === 'nufft') {
    const points = kernelFor(spec).cols.coordinates;
    return (i, j) => wave(-frequency(i) * points[j]);
  }
  const bell = (t) => Math.exp(-(t * t) / params.sigma2);
  const alongX = speeds.map((_, i) =>
    BUMPS.map(([x]) => bell(i / n - x - 1) + bell(i / n - x) + bell(i / n - x + 1)),
  );
  const alongXi = speeds.map((_, j) => BUMPS.map(([, xi]) => bell(frequency(j) / n - xi)));
  return (i, j) =>
    wave(
      phase(i, j),
      alongX[i].reduce((sum, value, k) => sum + value * alongXi[j][k], 0),
    );
}

export const denseKernel = (spec) => dense(spec.n, spec.n, entryFunction(spec));

/** K·x and K*·x, every entry, without storing K. */
export function directProducts(spec, { data: x }) {
  const { n } = spec;
  const entry = entryFunction(spec);
  const forward = new Float64Array(2 * n);
  const backward = new Float64Array(2 * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      const [re, im] = entry(i, j);
      forward[2 * i] += re * x[2 * j] - im * x[2 * j + 1];
      forward[2 * i + 1] += re * x[2 * j + 1] + im * x[2 * j];
      backward[2 * j] += re * x[2 * i] + im * x[2 * i + 1];
      backward[2 * j + 1] += re * x[2 * i + 1] - im * x[2 * i];
    }
  }
  return { forward: { rows: n, cols: 1, data: forward }, backward: { rows: n, cols: 1, data: backward } };
}
