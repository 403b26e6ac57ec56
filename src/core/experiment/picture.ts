// Pictures of K in tree order, at a cost that follows the pixels and not N.
import { kernelFor } from '../kernels/catalogue';
import { evaluate } from '../kernels/evaluate';
import type { Kernel, KernelSpec } from '../kernels/kernel';
import { type ComplexArray, entriesOf } from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import { coordinatesOf, type PointSet } from '../trees/points';
import { buildTree, intervalOf } from '../trees/tree';

export interface PictureRequest {
  readonly spec: KernelSpec;
  /** The most pixels along a side. A smaller matrix gets one for each entry. */
  readonly pixels: number;
  /** If given, each block on these levels has its oscillation divided out, IBF (9)–(10). */
  readonly cut?: readonly [rowLevel: number, colLevel: number];
}

/** Entries averaged along each side of a pixel, at most. */
const MAX_SAMPLES = 4;

interface Axis {
  readonly pixels: number;
  readonly pixelOf: Int32Array;
  readonly points: Float64Array;
  /** The box of each point, and the centres of all boxes. */
  readonly boxOf: Int32Array;
  readonly centres: Float64Array;
}

/** Every point if there are few enough; otherwise a few spread across each pixel. */
function sampleAxis(points: PointSet, maxPixels: number, level: number): Axis {
  const { order } = buildTree(points, Math.ceil(Math.log2(points.count)));
  const pixels = Math.min(maxPixels, points.count);
  const [chosen, pixelOf]: number[][] = [[], []];
  for (let pixel = 0; pixel < pixels; pixel++) {
    const [start, end] = [pixel, pixel + 1].map((edge) => Math.floor((edge * points.count) / pixels));
    const count = Math.min(MAX_SAMPLES, end - start);
    for (let k = 0; k < count; k++) {
      chosen.push(order[start + Math.floor(((k + 0.5) * (end - start)) / count)]);
      pixelOf.push(pixel);
    }
  }
  const coordinates = coordinatesOf(points, chosen);
  return {
    pixels,
    pixelOf: Int32Array.from(pixelOf),
    points: coordinates,
    boxOf: Int32Array.from(coordinates, (point) =>
      Math.floor(((point - points.low) / points.width) * 2 ** level),
    ),
    centres: Float64Array.from({ length: 2 ** level }, (_, box) => intervalOf(points, level, box).centre),
  };
}

/** The kernel with Φ replaced by the residual phase R of each block, for columns that all lie in one box. */
function withoutOscillation({ oscillation }: Kernel, rows: Axis, colCentre: number): Kernel['oscillation'] {
  const phasesAt = (rowPoints: Float64Array, colPoints: Float64Array): Float64Array => {
    const phases = new Float64Array(rowPoints.length * colPoints.length);
    oscillation.phase(rowPoints, colPoints, phases);
    return phases;
  };
  const alongRows = phasesAt(rows.points, Float64Array.of(colCentre));
  const atCentres = phasesAt(rows.centres, Float64Array.of(colCentre));
  return {
    amplitude: oscillation.amplitude,
    phase: (rowPoints, colPoints, out) => {
      oscillation.phase(rowPoints, colPoints, out);
      const alongCols = phasesAt(rows.centres, colPoints);
      for (let j = 0, k = 0; j < colPoints.length; j++) {
        for (let i = 0; i < rowPoints.length; i++) {
          const box = rows.boxOf[i];
          out[k++] += atCentres[box] - alongRows[i] - alongCols[box + j * rows.centres.length];
        }
      }
    },
  };
}

/** Each pixel is the mean of the entries under it, so what oscillates too fast to draw fades instead of aliasing. */
export function kernelPicture({ spec, pixels, cut }: PictureRequest): ComplexArray {
  const kernel = kernelFor(spec);
  const [rows, cols] = [
    sampleAxis(kernel.rows, pixels, cut?.[0] ?? 0),
    sampleAxis(kernel.cols, pixels, cut?.[1] ?? 0),
  ];
  const data = new Float64Array(2 * rows.pixels * cols.pixels);
  const counts = new Uint16Array(rows.pixels * cols.pixels);
  const maxStrip = 64;
  for (let first = 0, end = 1; first < cols.points.length; first = end++) {
    while (end < cols.points.length && end - first < maxStrip && cols.boxOf[end] === cols.boxOf[first]) end++;
    const oscillation = cut
      ? withoutOscillation(kernel, rows, cols.centres[cols.boxOf[first]])
      : kernel.oscillation;
    scoped(() => {
      const entries = entriesOf(evaluate(oscillation, rows.points, cols.points.subarray(first, end)));
      for (let j = first, k = 0; j < end; j++) {
        for (let i = 0; i < rows.points.length; i++) {
          const pixel = rows.pixelOf[i] + cols.pixelOf[j] * rows.pixels;
          data[2 * pixel] += entries[k++];
          data[2 * pixel + 1] += entries[k++];
          counts[pixel]++;
        }
      }
    });
  }
  return { rows: rows.pixels, cols: cols.pixels, data: data.map((sum, k) => sum / counts[k >> 1]) };
}
