// Between the plain arrays of the user's own code and the core's.

import { InputError } from '../errors';
import type { ComplexArray } from '../linalg/matrix';
import { finite, type ReadArray, zeroArray } from './arrays';
import { readData } from './read';
import { purposeOf } from './table/choices';

export interface Vector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export type VectorLike =
  ArrayLike<number> | { readonly re: ArrayLike<number>; readonly im?: ArrayLike<number> };

/** A vector, the rows of a matrix, or the bytes of a file. */
export type GivenArray = ArrayLike<number> | readonly VectorLike[] | Uint8Array;

export function partsOf(name: string, vector: VectorLike): { re: ArrayLike<number>; im?: ArrayLike<number> } {
  const parts =
    typeof vector === 'object' && vector !== null && 're' in vector ? vector : { re: vector, im: undefined };
  if (typeof parts.re !== 'object' || typeof parts.re?.length !== 'number')
    throw new InputError(`${name} must be an array of numbers, or { re, im }.`);
  if (parts.im && parts.im.length !== parts.re.length)
    throw new InputError(`${name} has ${parts.re.length} real parts and ${parts.im.length} imaginary ones.`);
  return parts;
}

function named<Result>(name: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

/** Anything else, such as null or text, would pass for a number in a typed array. */
const strictly = (value: unknown): number => (typeof value === 'number' ? value : NaN);

function arrayOfRows(rows: readonly VectorLike[]): ComplexArray {
  const parts = rows.map((row, k) => partsOf(`Row ${k + 1}`, row));
  const array = zeroArray(parts.length, parts[0]?.re.length);
  parts.forEach(({ re, im }, row) => {
    if (re.length !== array.cols)
      throw new InputError(`Row ${row + 1} has ${re.length} entries, and row 1 has ${array.cols}.`);
    for (let col = 0, at = 2 * row; col < re.length; col++, at += 2 * array.rows)
      [array.data[at], array.data[at + 1]] = [strictly(re[col]), im ? strictly(im[col]) : 0];
  });
  return finite(array);
}

export function columnOf(name: string, vector: VectorLike): ComplexArray {
  const { re, im } = partsOf(name, vector);
  const data = new Float64Array(2 * re.length).map((_, k) =>
    k % 2 ? (im ? strictly(im[k >> 1]) : 0) : strictly(re[k >> 1]),
  );
  return named(name, () => finite({ rows: re.length, cols: 1, data }));
}

export function vectorOf({ rows, data }: ComplexArray): Vector {
  const [re, im] = [0, 1].map((part) => new Float64Array(rows).map((_, k) => data[2 * k + part]));
  return { re, im };
}

export function contentsOf(name: string, given: GivenArray): ReadArray {
  if (given instanceof Uint8Array) {
    const {
      array,
      names,
      holdsFactors = false,
    } = named(name, () => readData(given, undefined, purposeOf(name)));
    if (!array) throw new InputError(`${name} holds several arrays: ${names.join(', ')}. Save one alone.`);
    if (holdsFactors !== (name === 'factors'))
      throw new InputError(`${name} holds ${holdsFactors ? '' : 'no '}exported factors.`);
    return array;
  }
  if (name === 'factors' || typeof given !== 'object' || !(given?.length > 0))
    throw new InputError(
      `${name} must be ${name === 'factors' ? '' : 'an array that is not empty, or '}the bytes of a file.`,
    );
  return typeof given[0] === 'object'
    ? named(name, () => arrayOfRows(given as readonly VectorLike[]))
    : columnOf(name, given as ArrayLike<number>);
}
