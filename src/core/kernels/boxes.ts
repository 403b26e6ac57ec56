// Other ways to deal K's rows and columns into boxes. Each lends the points one another's coordinates, so K stays the same.
import { RandomStream } from '../linalg/stream';
import { coordinatesOf, indexRange, type PointSet } from '../trees/points';
import { reversedDigits } from '../numbers';
import type { Kernel, KernelSpec } from './kernel';

/** Point k takes the place of point `places[k]`. */
function moved(points: PointSet, places: Int32Array): PointSet {
  return { ...points, coordinates: coordinatesOf(points, places) };
}

/** Even points go before odd ones, and so on in each half, as in the FFT. */
function strided(points: PointSet): PointSet {
  const bits = Math.ceil(Math.log2(points.count));
  const places = new Int32Array(points.count);
  for (let k = 0, place = 0; place < points.count; k++) {
    const point = reversedDigits(k, 2, bits);
    if (point < points.count) places[point] = place++;
  }
  return moved(points, places);
}

/** No formula holds between such points, so only the entries are left. */
export function withBoxes(kernel: Kernel, { boxes, seed, n }: KernelSpec): Kernel {
  if (!boxes) return kernel;
  const { rows, cols, typicalTurns = n / 4 } = kernel;
  const dealt =
    boxes === 'strided'
      ? { rows: strided(rows), cols: strided(cols) }
      : { cols: moved(cols, new RandomStream(seed, 'shuffle').shuffled(indexRange(0, cols.count))) };
  const unplaced = { oscillation: undefined, branches: undefined, switches: undefined, nearRows: undefined };
  return { ...kernel, ...dealt, ...unplaced, typicalTurns, conical: false };
}
