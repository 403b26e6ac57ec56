// Any file of numbers, told apart by its contents and not by its name.

import { InputError } from '../errors';
import { refuseLarge, type Archive, type ReadArray } from './arrays';
import { readDelimited } from './delimited';
import { factorsIn } from './factors';
import { openMat } from './mat';
import { isMatrixMarket, readMatrixMarket } from './matrix-market';
import { isNpy, readNpy } from './npy';
import { openNpz } from './npz';
import { decodeText } from './text';

export interface DataFile {
  readonly format: string;
  /** Of the arrays in an archive. */
  readonly names: readonly string[];
  readonly name?: string;
  /** Absent where an archive holds several, and none was named. */
  readonly array?: ReadArray;
  /** Then the array's data are packed factors. */
  readonly holdsFactors?: boolean;
}

function fromArchive(format: string, archive: Archive, asked: string | undefined): DataFile {
  const { names } = archive;
  const factors = asked === undefined ? factorsIn(archive) : undefined;
  if (factors) return { format, names: [], array: factors, holdsFactors: true };
  if (names.length === 0)
    throw new InputError('It holds no array of numbers. Cells and structs are not looked into.');
  if (asked !== undefined && !names.includes(asked))
    throw new InputError(`It has no array ${asked}. It has ${names.slice(0, 20).join(', ')}.`);
  const name = asked ?? (names.length === 1 ? names[0] : undefined);
  return { format, names, name, array: name === undefined ? undefined : archive.read(name) };
}

/** `name` picks an array from a .npz or a .mat. */
export function readData(bytes: Uint8Array, name?: string): DataFile {
  refuseLarge(bytes.length);
  const start = String.fromCharCode(...bytes.subarray(0, 128));
  if (start.startsWith('PK\x03\x04') || start.startsWith('PK\x05\x06'))
    return fromArchive('NumPy archive', openNpz(bytes), name);
  if (/^MATLAB \d\.\d MAT-file/.test(start)) return fromArchive('MATLAB file', openMat(bytes), name);
  if (name !== undefined) throw new InputError('It is no .npz or .mat file, so it has no named arrays.');
  if (isNpy(bytes)) return { format: 'NumPy array', names: [], array: readNpy(bytes) };
  if (start.startsWith('\x1f\x8b')) throw new InputError('It is compressed with gzip. Unpack it first.');

  const text = decodeText(bytes);
  // eslint-disable-next-line no-control-regex -- These are what tell a binary file from text.
  if (/[\0-\x08]/.test(text.slice(0, 1000)))
    throw new InputError(
      'It is none of .npy, .npz, .mat of version 5 to 7, MatrixMarket, and text in UTF-8 or UTF-16.',
    );
  return isMatrixMarket(text)
    ? { format: 'MatrixMarket', names: [], array: readMatrixMarket(text) }
    : { format: 'Text', names: [], array: readDelimited(text) };
}
