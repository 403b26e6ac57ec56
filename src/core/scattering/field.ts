// The field of a curve's sources on a grid of pixels, by a precorrected FFT (Phillips and White, 1997).
import type { Segments } from '../kernels/segments';
import { maxOf, minOf } from '../numbers';
import { writeHankel } from '../special/hankel-envelope';
import { addScaled, realScratch } from '../linalg/arithmetic';
import {
  colRange,
  copy,
  copyInto,
  entriesOf,
  type Matrix,
  matrixAt,
  matrixIn,
  zeros,
} from '../linalg/matrix';
import { alongAxis, blockOfWaves, type RealMatrix } from '../linalg/tensor';
import type { Arena } from '../simd/arena';
import { checkpoint } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { byAxis } from '../trees/points';
import { planConvolution } from './convolution';
import type { FieldView } from './view';

/** A source is spread over the pixels up to this far from its own, and the field is corrected a little further. */
const SPREAD = 4;
const CORRECTED = 5;
const WINDOW = 2 * SPREAD + 1;
const PATCH = 2 * CORRECTED + 1;
const REACH = SPREAD + CORRECTED;
/** A segment counts as a point source, from which no pixel is nearer than this share of its length. */
const NEAREST = 0.25;

/** H₀(k·r) on a grid of offsets. No r counts as less than `nearest`. */
function greensOn(
  across: ArrayLike<number>,
  along: ArrayLike<number>,
  wavenumber: number,
  nearest: number,
): Matrix {
  return blockOfWaves(across.length, along.length, ({ slow, turns }) => {
    for (let j = 0, k = 0; j < along.length; j++)
      for (let i = 0; i < across.length; i++, k++) {
        const distance = Math.max(nearest, Math.sqrt(across[i] ** 2 + along[j] ** 2));
        turns[k] = writeHankel(0, wavenumber * distance, slow, 2 * k);
      }
  });
}

function offsetsAround(radius: number, shift = 0): Float64Array {
  return new Float64Array(2 * radius + 1).map((_, k) => k - radius - shift);
}

/** From the Green's function around a source's pixel to the field of its window on the patch, along one axis. */
function slidingWindow(weights: Float64Array): RealMatrix {
  const values = realScratch(PATCH * (2 * REACH + 1)).fill(0);
  for (let pixel = 0; pixel < PATCH; pixel++)
    for (let node = 0; node < WINDOW; node++)
      values[pixel + PATCH * (pixel - node + 2 * SPREAD)] = weights[node];
  return { values, rows: PATCH, cols: 2 * REACH + 1 };
}

/** The pixels' centres, row by row from the bottom. */
export function pixelCentres({ left, bottom, width }: FieldView, cols: number, rows: number): Float64Array {
  const points = new Float64Array(2 * rows * cols);
  for (let j = 0, k = 0; j < rows; j++)
    for (let i = 0; i < cols; i++, k += 2) {
      points[k] = left + ((i + 0.5) * width) / cols;
      points[k + 1] = bottom + ((j + 0.5) * width) / cols;
    }
  return points;
}

/**
 * Plans Σ strength·H₀(k·|x − p|) at the pixels of a view, with x along the result's rows. Away from itself, a round
 * Gaussian of sources radiates as a point does, times a constant. So each source is spread over a few pixels, the grid is
 * convolved with H₀, and the pixels next to the curve are put right. With 3.5 pixels a wavelength or more, the error
 * is about 10⁻³, and a product takes no longer for more sources.
 */
export function planField(
  arena: Arena,
  { count, midpoints, lengths }: Segments,
  wavenumber: number,
  view: FieldView,
  [width, height]: readonly [number, number],
): (strengths: Matrix) => Matrix {
  const pixel = view.width / width;
  const turn = wavenumber * pixel;
  const places = midpoints.map((at, k) => (at - (k % 2 ? view.bottom : view.left)) / pixel - 0.5);
  const cells = Int32Array.from(places, Math.round);
  const onAxes = byAxis(Float64Array.from(cells), 2);
  const [first, last] = [minOf, maxOf].map((end) => onAxes.map(end));
  const sourceSize = [last[0] - first[0] + WINDOW, last[1] - first[1] + WINDOW] as const;
  const convolve = planConvolution(arena, sourceSize, [width, height], (across, along) =>
    greensOn(
      across.map((at) => at - first[0] + SPREAD),
      [along - first[1] + SPREAD],
      turn,
      0.5,
    ),
  );

  // The Gaussian is one pixel wide, and is divided by its transform at k.
  const weights = new Float64Array(2 * count * WINDOW).map((_, k) => {
    const at = Math.floor(k / WINDOW);
    return (
      Math.exp(turn ** 2 / 4 - (cells[at] + (k % WINDOW) - SPREAD - places[at]) ** 2 / 2) /
      Math.sqrt(2 * Math.PI)
    );
  });
  const corrections = matrixIn(arena, PATCH ** 2, count);
  scoped(() => {
    const around = greensOn(offsetsAround(REACH), offsetsAround(REACH), turn, 0.5);
    const flat = ({ pointer, rows, cols }: Matrix): Matrix => matrixAt(pointer, rows * cols, 1);
    for (let j = 0; j < count; j++)
      scoped(() => {
        checkpoint();
        const axes = [2 * j, 2 * j + 1];
        const [inX, inY] = axes.map((at) => slidingWindow(weights.subarray(at * WINDOW)));
        const [across, along] = axes.map((at) => offsetsAround(CORRECTED, places[at] - cells[at]));
        const exact = flat(greensOn(across, along, turn, (NEAREST * lengths[j]) / pixel));
        copyInto(
          colRange(corrections, j, 1),
          addScaled(exact, -1, alongAxis(inY, PATCH, alongAxis(inX, 1, flat(around)))),
        );
      });
  });

  return (strengths) => {
    const spread = zeros(...sourceSize);
    const sources = entriesOf(spread);
    const given = entriesOf(strengths);
    for (let j = 0; j < count; j++)
      for (let b = 0; b < WINDOW; b++) {
        let to = 2 * (cells[2 * j] - first[0] + spread.rows * (cells[2 * j + 1] - first[1] + b));
        for (let a = 0; a < WINDOW; a++, to += 2) {
          const weight = weights[2 * j * WINDOW + a] * weights[(2 * j + 1) * WINDOW + b];
          sources[to] += weight * given[2 * j];
          sources[to + 1] += weight * given[2 * j + 1];
        }
      }
    const field = copy(convolve(spread));
    const values = entriesOf(field);
    const missing = entriesOf(corrections);
    for (let j = 0, k = 0; j < count; j++)
      for (let y = cells[2 * j + 1] - CORRECTED; y <= cells[2 * j + 1] + CORRECTED; y++)
        for (let x = cells[2 * j] - CORRECTED; x <= cells[2 * j] + CORRECTED; x++, k += 2) {
          if (x < 0 || y < 0 || x >= width || y >= height) continue;
          values[2 * (x + width * y)] += missing[k] * given[2 * j] - missing[k + 1] * given[2 * j + 1];
          values[2 * (x + width * y) + 1] += missing[k] * given[2 * j + 1] + missing[k + 1] * given[2 * j];
        }
    return field;
  };
}
