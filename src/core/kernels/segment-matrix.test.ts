import { expect, test } from 'vitest';
import { at, dense, relativeError } from '../../../test/naive';
import { run, specOf } from '../../../test/run';
import { toArray } from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import { byMiller, hankelOfOrderZero } from '../special/hankel-function';
import { indexRange } from '../trees/points';
import { kernelFor } from './catalogue';
import { obstacleOf } from './curves';
import { segmentsOf } from './segments';

/** The mean of a complex function on [0, 1] by the tanh-sinh rule, which allows singular ends. */
function mean(f, steps = 40) {
  const sum = [0, 0];
  for (let k = -steps; k <= steps; k++) {
    const t = (3 * k) / steps;
    const share = 1 / (1 + Math.exp(Math.PI * Math.sinh(t)));
    const weight = (3 / steps) * Math.PI * Math.cosh(t) * share * (1 - share);
    f(share).forEach((part, p) => (sum[p] += weight * part));
  }
  return sum;
}

function kernelOf(curve, n, ppw, more = '') {
  const spec = specOf(`curve=${curve}&n=${n}&param=ppw=${ppw}${more}`);
  const obstacle = obstacleOf(curve);
  const wavelength = (ppw * obstacle.length) / n;
  const { midpoints, tangents, lengths, sides } = segmentsOf(obstacle, n, wavelength, spec.params.grading);
  const k = (2 * Math.PI) / wavelength;
  const pointOf = (j, share) =>
    [0, 1].map((axis) => midpoints[2 * j + axis] + share * lengths[j] * tangents[2 * j + axis]);
  /** Over segment j, of a function of the offset from it to x. It is split where it is nearest to x. */
  const integral = (j, x, f, steps) => {
    const offset = [x[0] - midpoints[2 * j], x[1] - midpoints[2 * j + 1]];
    const along = (offset[0] * tangents[2 * j] + offset[1] * tangents[2 * j + 1]) / lengths[j];
    const foot = Math.max(-0.5, Math.min(0.5, along));
    const [ahead, behind] = [0.5 - foot, -0.5 - foot].map((reach) =>
      mean(
        (share) =>
          f(offset.map((part, axis) => part - (foot + share * reach) * lengths[j] * tangents[2 * j + axis])),
        steps,
      ).map((part) => part * Math.abs(reach) * lengths[j]),
    );
    return [ahead[0] + behind[0], ahead[1] + behind[1]];
  };
  const wave = (i, j) =>
    integral(j, pointOf(i, 0), (offset) => hankelOfOrderZero(k * Math.hypot(...offset)), 100);
  /** i/k times the derivative along segment i's outward normal. */
  const derivative = (i, j, share) =>
    integral(j, pointOf(i, share), ([dx, dy]) => {
      const distance = Math.hypot(dx, dy);
      const cosine = (sides[i] * (dx * tangents[2 * i + 1] - dy * tangents[2 * i])) / distance;
      const [re, im] = byMiller(k * distance)[1];
      return [cosine * im, -cosine * re];
    });
  const all = indexRange(0, n);
  return { k, lengths, wave, derivative, matrix: scoped(() => toArray(kernelFor(spec).entries(all, all))) };
}

const distanceOf = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

test.each([
  ['semicircle', 400, 15, ''],
  ['spiral', 90, 2, ''],
  ['dish', 40, 1e6, ''],
  ['0,0_1,0_0.2,0.01', 80, 15, '&param=grading=1'],
])('on the open curve %s, an entry is the integral of H₀ over a segment', (curve, n, ppw, more) => {
  const { matrix, wave } = kernelOf(curve, n, ppw, more);
  for (const j of [0, 11])
    for (const i of [0, 1, 2, 9, 10, 11, 12, 13, 14, 20, n >> 1, n - 8, n - 7, n - 1]) {
      const exact = wave(i, j);
      expect(distanceOf(at(matrix, i, j), exact) / Math.hypot(...exact), `${i}, ${j}`).toBeLessThan(1e-9);
    }
});

test('on a closed curve, it adds the normal derivative from inside', () => {
  const { matrix, wave, derivative, k, lengths } = kernelOf(
    '0,0_0,0.6_1,0.1_1,0_0,0',
    90,
    15,
    '&param=grading=1',
  );
  const withDerivative = (i, j, slope) => wave(i, j).map((part, p) => part + 0.3 * slope[p]);
  const errorOf = (i, j, slope) => distanceOf(at(matrix, i, j), withDerivative(i, j, slope));
  expect(errorOf(5, 5, [2 / k, 0])).toBeLessThan(1e-10);
  for (const [i, j] of [
    [10, 40],
    [80, 12],
    [35, 75],
  ])
    expect(errorOf(i, j, derivative(i, j, 0))).toBeLessThan(1e-10);
  // Between close segments, such as the two at the first corner, it is the mean over the row's segment.
  for (const [i, j] of [
    [0, 89],
    [89, 0],
    [1, 88],
  ]) {
    const slope = mean((share) => derivative(i, j, 0.999999 * (share - 0.5)), 12);
    expect(errorOf(i, j, slope) / Math.hypot(...slope)).toBeLessThan(k * lengths[i] * 0.01 + 1e-3);
  }
});

// For the incoming wave J₀(k·r), which is zero on the circle at this k, the series gives the density −1/(2π·H₀(k)).
test('a run on the circle has the density of the series where the inside resonates', () => {
  const n = 256;
  const k = 8.653727912911013;
  const [hankel, [slope]] = byMiller(k);
  const vectors = dense(n, 1, () => [0, 0.3 * slope]);
  const found = run(`curve=circle&n=${n}&param=ppw=${n / k}&until=solve`, {
    input: { action: 'solve', vectors },
  });
  const exact = dense(n, 1, () => [0, 1 / (2 * Math.PI * hankel[1])]);
  expect(relativeError(found.vectors, exact)).toBeLessThan(0.01);
  expect(found.solves.triangular.condition).toBeLessThan(30);
});
