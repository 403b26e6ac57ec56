// Any file of numbers, told apart by its contents and not by its name.

import { InputError } from '../errors';
import type { ComplexArray } from '../linalg/matrix';
import { type Archive, type ReadArray, refuseLarge, zeroArray } from './arrays';
import { picksNamed } from './column-roles';
import { readDelimited, type TableReading } from './delimited';
import { factorsIn } from './factors';
import { refuseLongText, unpacked } from './limits';
import { openMat } from './mat';
import { isMat4, openMat4 } from './mat-4';
import { isMatrixMarket, readMatrixMarket, refuseLargeMatrixMarket } from './matrix-market';
import { isNpy, readNpy, refuseLargeNpy } from './npy';
import { isWorkbook, openNpz } from './npz';
import { readListedEntries } from './printed';
import { decodeText } from './text';
import { variablesIn } from './variables';

export interface DataFile {
  readonly format: string;
  /** Of the arrays in an archive. */
  readonly names: readonly string[];
  readonly name?: string;
  /** Absent where an archive holds several, and none was named. */
  readonly array?: ReadArray;
  /** Then the array's data are packed factors. */
  readonly holdsFactors?: boolean;
  /** Of a text or a sheet: how its cells were taken. */
  readonly table?: TableReading;
  /** In place of the array, where a table was found and its cells are at fault. */
  readonly fault?: string;
}

/** `asked` is NAME, COLUMNS or NAME:COLUMNS. */
function choose(names: readonly string[], asked: string | undefined): { name?: string; columns?: string } {
  if (names.length === 0) throw new InputError('It holds no array of numbers. Cells are not looked into.');
  if (asked === undefined) return { name: names.length === 1 ? names[0] : undefined };
  const name = names.find((one) => one === asked) ?? names.find((one) => asked.startsWith(`${one}:`));
  if (name !== undefined) return { name, columns: asked.slice(name.length + 1) || undefined };
  if (names.length === 1) return { name: names[0], columns: asked };
  throw new InputError(`It has no array ${asked}. It has ${names.slice(0, 20).join(', ')}.`);
}

function withColumns(array: ReadArray, columns: string | undefined): ReadArray {
  if (columns === undefined) return array;
  const { rows, cols, data } = array;
  const picks = picksNamed(Array<string>(cols).fill(''), columns);
  const picked: ComplexArray = zeroArray(rows, picks.length);
  picks.forEach(([value, imaginary], k) => {
    picked.data.set(data.subarray(2 * rows * value, 2 * rows * (value + 1)), 2 * rows * k);
    for (let row = 0; imaginary !== undefined && row < rows; row++)
      picked.data[2 * (row + rows * k) + 1] = data[2 * (row + rows * imaginary)];
  });
  return { ...array, ...picked, isVector: picks.length === 1 };
}

export function fromArchive(format: string, archive: Archive, asked: string | undefined): DataFile {
  const { names } = archive;
  const factors = asked === undefined ? factorsIn(archive) : undefined;
  if (factors) return { format, names: [], array: factors, holdsFactors: true };
  const arrays = names.filter((one) => !(one.includes('.') && archive.isScalar?.(one)));
  const { name, columns } = choose(asked === undefined && arrays.length > 0 ? arrays : names, asked);
  if (columns === asked && /[a-z]/i.test(asked ?? ''))
    throw new InputError(`It has no array ${asked}. It has ${name}.`);
  return {
    format,
    names,
    name,
    array: name === undefined ? undefined : withColumns(archive.read(name), columns),
  };
}

function fromText(format: string, text: string, columns: string | undefined): DataFile {
  const isMarket = isMatrixMarket(text.trimStart());
  const array = isMarket ? readMatrixMarket(text.trimStart()) : readListedEntries(text);
  if (array)
    return { format: isMarket ? 'MatrixMarket' : format, names: [], array: withColumns(array, columns) };
  return { format, names: [], ...readDelimited(text, columns) };
}

export function fromTexts(
  format: string,
  texts: ReadonlyMap<string, () => string>,
  asked: string | undefined,
): DataFile {
  const names = [...texts.keys()];
  const { name, columns } = choose(names, asked);
  const text = name === undefined ? undefined : texts.get(name)?.();
  return { ...(text !== undefined && fromText(format, text, columns)), format, names, name };
}

const startOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 128));
const HEAD_BYTES = 4000;

/** The same bytes, if they are not compressed. */
export function withoutGzip(bytes: Uint8Array): Uint8Array {
  refuseLarge(bytes.length);
  if (!startOf(bytes).startsWith('\x1f\x8b')) return bytes;
  const damaged = 'It is a gzip file that is damaged or cut short.';
  const head = unpacked(bytes, 'gzip', damaged, HEAD_BYTES);
  if (isNpy(head)) refuseLargeNpy(head);
  else refuseLargeMatrixMarket(decodeText(head.subarray(0, 1 << 16)));
  return unpacked(bytes, 'gzip', damaged);
}

/** These need a library that loads on demand. */
export function lazyFormatOf(bytes: Uint8Array): 'workbook' | 'HDF5' | undefined {
  const start = startOf(bytes);
  if (start.startsWith('MATLAB 7.3') || start.startsWith('\x89HDF')) return 'HDF5';
  return start.startsWith('PK\x03\x04') && isWorkbook(bytes) ? 'workbook' : undefined;
}

function widthOfHead(head: Uint8Array): number {
  try {
    const text = decodeText(head);
    return isMatrixMarket(text) ? 0 : (readDelimited(text.slice(0, text.lastIndexOf('\n'))).array?.cols ?? 1);
  } catch {
    return 1;
  }
}

/** Like `readData`, but a fault in a table's cells is returned beside the table, so that the user can correct the reading. */
export function examineData(given: Uint8Array, asked?: string): DataFile {
  const bytes = withoutGzip(given);
  const start = startOf(bytes);
  const lazy = lazyFormatOf(bytes);
  if (lazy)
    throw new InputError(
      `It is ${lazy === 'HDF5' ? "HDF5, as .mat is from version 7.3. Save it with '-v7'" : 'a workbook. Save it as CSV'}, or use the command line or the page, which read it.`,
    );
  if (start.startsWith('PK\x03\x04') || start.startsWith('PK\x05\x06'))
    return fromArchive('NumPy archive', openNpz(bytes), asked);
  if (/^MATLAB \d\.\d MAT-file/.test(start)) return fromArchive('MATLAB file', openMat(bytes), asked);
  if (isMat4(bytes)) return fromArchive('MATLAB file of version 4', openMat4(bytes), asked);
  if (isNpy(bytes)) return { format: 'NumPy array', names: [], array: withColumns(readNpy(bytes), asked) };
  if (start.startsWith('\xd0\xcf\x11\xe0'))
    throw new InputError('It is an old .xls workbook, or a locked one. Save it as .xlsx or as CSV.');

  refuseLongText(bytes, widthOfHead);
  const text = decodeText(bytes);
  // eslint-disable-next-line no-control-regex -- These are what tell a binary file from text.
  if (/[\0-\x08]/.test(text.slice(0, 1000)))
    throw new InputError('It is none of .npy, .npz, .mat, .xlsx, MatrixMarket, and text in UTF-8 or UTF-16.');
  const variables = variablesIn(text);
  return variables ? fromTexts('Text', variables, asked) : fromText('Text', text, asked);
}

export function withoutFault(data: DataFile): DataFile {
  if (data.fault) throw new InputError(data.fault);
  return data;
}

/** `asked` picks an array of an archive, columns of a table, or both, as FILE:… does on the command line. */
export function readData(bytes: Uint8Array, asked?: string): DataFile {
  return withoutFault(examineData(bytes, asked));
}
