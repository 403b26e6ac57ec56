// The kernels again, entry by entry from their definitions, sharing no code with the product.
import { kernelFor } from '../src/core/kernels/catalogue';
import { dense } from './naive';

const BUMPS = [
  [0.5, 0],
  [0.6, 0.4],
  [0.9, 0.3],
  [-0.2, -0.3],
];

function phaseOf(spec) {
  const { id, n } = spec;
  const middle = Math.floor(n / 2);
  if (id === 'fourier') return (i, j) => ((i * (j - middle)) % n) / n;
  if (id === 'nufft') {
    const points = kernelFor(spec).cols.coordinates;
    return (i, j) => -(i - middle) * points[j];
  }
  const speeds = Float64Array.from({ length: n }, (_, i) => (2 + Math.sin((2 * Math.PI * i) / n)) / 8);
  const mass = id === 'dispersive' ? n / 4 : 0;
  return (i, j) => (i / n) * (j - middle) + speeds[i] * Math.sqrt((j - middle) ** 2 + mass ** 2);
}

/** The amplitude is a sum of products, one for each bump, of a function of the row and one of the column. */
function amplitudeTerms({ id, n, params }) {
  const sampled = (valueAt) => Float64Array.from({ length: n }, (_, k) => valueAt(k));
  if (['fourier', 'fio', 'dispersive', 'nufft'].includes(id)) return [[sampled(() => 1), sampled(() => 1)]];
  const bell = (t) => Math.exp(-(t * t) / params.sigma2);
  return BUMPS.map(([x, xi]) => [
    sampled((i) => bell(i / n - x - 1) + bell(i / n - x) + bell(i / n - x + 1)),
    sampled((j) => bell((j - Math.floor(n / 2)) / n - xi)),
  ]);
}

function amplitudeAt(terms, i, j) {
  let sum = 0;
  for (let k = 0; k < terms.length; k++) sum += terms[k][0][i] * terms[k][1][j];
  return sum;
}

const angleOf = (turns) => 2 * Math.PI * (turns - Math.floor(turns + 0.5));

export function entryFunction(spec) {
  const phase = phaseOf(spec);
  const terms = amplitudeTerms(spec);
  return (i, j) => {
    const angle = angleOf(phase(i, j));
    const amplitude = amplitudeAt(terms, i, j);
    return [amplitude * Math.cos(angle), amplitude * Math.sin(angle)];
  };
}

export const denseKernel = (spec) => dense(spec.n, spec.n, entryFunction(spec));

/** K·x and K*·x, every entry, without storing K. */
export function directProducts(spec, { data: x }) {
  const { n } = spec;
  const phase = phaseOf(spec);
  const terms = amplitudeTerms(spec);
  const forward = new Float64Array(2 * n);
  const backward = new Float64Array(2 * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      const angle = angleOf(phase(i, j));
      const amplitude = amplitudeAt(terms, i, j);
      const re = amplitude * Math.cos(angle);
      const im = amplitude * Math.sin(angle);
      forward[2 * i] += re * x[2 * j] - im * x[2 * j + 1];
      forward[2 * i + 1] += re * x[2 * j + 1] + im * x[2 * j];
      backward[2 * j] += re * x[2 * i] + im * x[2 * i + 1];
      backward[2 * j + 1] += re * x[2 * i + 1] - im * x[2 * i];
    }
  }
  return { forward: { rows: n, cols: 1, data: forward }, backward: { rows: n, cols: 1, data: backward } };
}
