// The trees for CDY's algorithm. Its square boxes in (p₁, p₂) are far too wide in angle, so each polar coordinate is
// stretched until the phase's mixed derivative along it is about the same.

import { kernelFor } from '../kernels/catalogue';
import { oscillationOf, phasesAt } from '../kernels/evaluate';
import type { KernelSpec } from '../kernels/kernel';
import { fromPolar, toPolar } from '../kernels/polar';
import { RandomStream } from '../linalg/stream';
import { clamp, sumBy } from '../numbers';
import { coordinatesOf, indexRange } from '../trees/points';
import { leafOf } from '../trees/tree';
import type { Depths } from './shapes';

const SAMPLES = 64;
const STEP = 1e-4;
/** The error of interpolation goes with a high power of that derivative, so its large values count most. */
const POWER = 8;
/**
 * In two and three dimensions: boxes for each turn of that derivative, and the most of a turn that a box of the last
 * level spans, past which the angle itself is hard to interpolate in. These give the errors in CDY's tables.
 */
const FINENESS: Record<number, { refinement: number; widestAngle: number }> = {
  2: { refinement: 0.8, widestAngle: 1 / 24 },
  3: { refinement: 0.5, widestAngle: 1 / 5 },
};
/** For each node along an axis, a step from level to level costs about as much as this many points of a leaf. */
const POINTS_PER_STEP = 8;

/** Units of a polar coordinate for each unit of radius and each turn, such that unit boxes pair with the rows' root. */
export function polarScales(spec: KernelSpec): number[] {
  const kernel = kernelFor(spec);
  const { dimension } = kernel.rows;
  const stream = new RandomStream(0, 'polar');
  const unscaled = Array<number>(dimension).fill(1);
  const withSteps = (point: Float64Array, step: number): Float64Array =>
    Float64Array.from(
      { length: dimension * (dimension + 1) },
      (_, k) => point[k % dimension] + (Math.floor(k / dimension) === (k % dimension) + 1 ? step : 0),
    );
  const sums = new Float64Array(dimension);
  for (let sample = 0; sample < SAMPLES; sample++) {
    const x = coordinatesOf(kernel.rows, stream.sample(kernel.rows.count, 1));
    const frequency = coordinatesOf(kernel.cols, stream.sample(kernel.cols.count, 1));
    const values = phasesAt(
      oscillationOf(kernel),
      withSteps(x, STEP * kernel.rows.width),
      fromPolar(withSteps(toPolar(frequency, unscaled), STEP), unscaled),
    );
    for (let axis = 1; axis <= dimension; axis++) {
      const moved = values.slice(axis * (dimension + 1));
      const mixed =
        sumBy(unscaled, (_, k) => Math.abs(moved[k + 1] - moved[0] - values[k + 1] + values[0])) / STEP ** 2;
      sums[axis - 1] += mixed ** POWER / SAMPLES;
    }
  }
  const { widestAngle, refinement } = FINENESS[dimension];
  return Array.from(sums, (moment, axis) =>
    Number(Math.max(axis > 0 ? 2 / widestAngle : 0.1, refinement * moment ** (1 / POWER)).toPrecision(3)),
  );
}

/**
 * Starting late and stopping early, each at the level where one more step would cost more than it saves. The switch
 * comes last of all, where a box of rows has fewer points than nodes. `spec` is in polar coordinates.
 */
export function polarDepths(spec: KernelSpec, order: number): Depths {
  const { rows, cols } = kernelFor(spec);
  const arity = 2 ** rows.dimension;
  const total = Math.log2(cols.width);
  const finest = Math.floor(Math.log2((spec.part?.polar?.[1] ?? 1) * FINENESS[rows.dimension].widestAngle));
  const last = Math.max(0, Math.min(finest, Math.ceil(Math.log2(rows.count / (4 * arity)) / rows.dimension)));
  const pairs =
    new Set(indexRange(0, cols.count).map((col) => leafOf(cols, col, total - last))).size * arity ** last;
  const cheapest = Math.round(Math.log2((POINTS_PER_STEP * order * pairs) / cols.count) / rows.dimension);
  const first = clamp(cheapest, 0, last);
  return { middle: [last, total - last], row: last, col: total - first };
}
