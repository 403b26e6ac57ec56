import type { ComplexArray } from '../linalg/matrix';

export type ColourMap = 'phase' | 'signed' | 'magnitude' | 'logarithm' | 'pattern' | 'grey';

/** A picture ready for a colour map, row by row. Making it in a worker leaves the page one lookup a pixel. */
export interface Shades {
  readonly rows: number;
  readonly cols: number;
  readonly map: ColourMap;
  /** The values at the two ends of the map. */
  readonly range: readonly [number, number];
  /** Places on the colour map, from 0 to 255. */
  readonly levels: Uint8Array;
  /** Opacities. */
  readonly strengths: Uint8Array;
}

type Measure = (re: number, im: number) => number;

const modulus: Measure = (re, im) => Math.sqrt(re * re + im * im);

function largestOf({ data }: ComplexArray, measure: Measure = modulus): number {
  let largest = 0;
  for (let k = 0; k < data.length; k += 2) largest = Math.max(largest, measure(data[k], data[k + 1]));
  return largest || 1;
}

/** `measure` gives shares of 1. */
function bytesOf({ rows, cols, data }: ComplexArray, measure: Measure): Uint8Array {
  const bytes = new Uint8ClampedArray(rows * cols);
  for (let j = 0, k = 0; j < cols; j++)
    for (let i = 0; i < rows; i++, k += 2) bytes[i * cols + j] = 255 * measure(data[k], data[k + 1]);
  return new Uint8Array(bytes.buffer);
}

function opaque(array: ComplexArray, map: ColourMap, range: Shades['range'], level: Measure): Shades {
  const { rows, cols } = array;
  return {
    rows,
    cols,
    map,
    range,
    levels: bytesOf(array, level),
    strengths: new Uint8Array(rows * cols).fill(255),
  };
}

/** Phase as level, and magnitude, relative to the largest, as strength. No nonzero is fainter than `faintest`. */
export function phaseShades(array: ComplexArray, faintest = 0): Shades {
  const largest = largestOf(array);
  return {
    ...opaque(array, 'phase', [0, 2 * Math.PI], (re, im) => (Math.atan2(im, re) / (2 * Math.PI) + 1) % 1),
    strengths: bytesOf(array, (re, im) =>
      re || im ? faintest + ((1 - faintest) * modulus(re, im)) / largest : 0,
    ),
  };
}

export function realShades(array: ComplexArray, largest: number = largestOf(array, Math.abs)): Shades {
  return opaque(array, 'signed', [-largest, largest], (re) => 0.5 + re / (2 * largest));
}

export function magnitudeShades(array: ComplexArray, largest: number = largestOf(array)): Shades {
  return opaque(array, 'magnitude', [0, largest], (re, im) => modulus(re, im) / largest);
}

/** Magnitudes over whole decades, down from the largest. Exact zeros stay blank. */
export function logarithmShades(
  array: ComplexArray,
  decades: number,
  largest: number = largestOf(array),
): Shades {
  const top = Math.ceil(Math.log10(largest) - 1e-6);
  return {
    ...opaque(
      array,
      'logarithm',
      [10 ** (top - decades), 10 ** top],
      (re, im) => 1 + (Math.log10(modulus(re, im)) - top) / decades,
    ),
    strengths: patternShades(array).strengths,
  };
}

/** Where the nonzeros are. */
export function patternShades(array: ComplexArray): Shades {
  return {
    ...opaque(array, 'pattern', [1, 1], () => 1),
    strengths: bytesOf(array, (re, im) => Number(re !== 0 || im !== 0)),
  };
}

export function greyShades(array: ComplexArray): Shades {
  return opaque(array, 'grey', [0, 1], (re) => re);
}

/** One plane of a grid's values, as a matrix whose rows are the first axis. A square is its own only slice. */
export function sliceOf(values: Float32Array, n: number, slice: number): ComplexArray {
  const depth = values.length / (n * n);
  const data = new Float64Array(2 * n * n);
  for (let i = 0; i < n; i++)
    for (let j = 0; j < n; j++)
      data[2 * (i + j * n)] = values[(i * n + j) * depth + Math.min(slice, depth - 1)];
  return { rows: n, cols: n, data };
}
