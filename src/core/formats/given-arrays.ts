// An array as the user's code may give it. It is apart from plain-arrays.ts, so that workers load no reader of files.
import { InputError } from '../errors';
import type { ReadArray } from './arrays';
import { arrayOfRows, columnOf, named, type VectorLike } from './plain-arrays';
import { readData } from './read';
import { purposeOf } from './table/choices';

/** A vector, the rows of a matrix, or the bytes of a file. */
export type GivenArray = ArrayLike<number> | readonly VectorLike[] | Uint8Array;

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
