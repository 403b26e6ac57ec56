// Reads MATLAB's level 5 format, which its -v6 and -v7 write. A file is a list of tagged elements.

import { Unzlib } from 'fflate';
import { InputError } from '../errors';
import type { ComplexArray } from '../linalg/matrix';
import type { Csr } from '../linalg/sparse-chain';
import { checkedCsr, denseOf, finite, MAX_ENTRIES, refuseLarge, zeroArray, type Archive } from './arrays';
import { listedCsr, transposeOf } from './csr';
import { SCALAR_READERS } from './npy';

export const MAT = {
  headerBytes: 128,
  matrix: 14,
  compressed: 15,
  sparseClass: 5,
  doubleClass: 6,
  complexFlag: 0x800,
};
const TYPES: Record<number, string | undefined> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
};
const LAST_NUMERIC_CLASS = 15;
/** Deflate expands at most about a thousand times, so no piece of this size gets far past the limit. */
const PIECE_BYTES = 1 << 14;

interface Element {
  readonly type: number;
  readonly body: Uint8Array;
  readonly isLittle: boolean;
}

const viewOf = ({ buffer, byteOffset, byteLength }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, byteLength);
const damaged = (): InputError => new InputError('It is a .mat file that is damaged or cut short.');

function* elementsOf({ body: bytes, isLittle }: Omit<Element, 'type'>): Generator<Element, undefined> {
  const view = viewOf(bytes);
  for (let at = 0; at + 8 <= bytes.length;) {
    const tag = view.getUint32(at, isLittle);
    // Four bytes or fewer share their eight with a short tag.
    const [type, length, start] =
      tag >>> 16 ? [tag & 0xffff, tag >>> 16, at + 4] : [tag, view.getUint32(at + 4, isLittle), at + 8];
    if (start + length > bytes.length) throw damaged();
    yield { type, body: bytes.subarray(start, start + length), isLittle };
    at = type === MAT.compressed ? start + length : at + 8 * Math.ceil((start - at + length) / 8);
  }
}

function inflated({ body, isLittle }: Element, onSize: (bytes: number) => void): Element {
  let whole = new Uint8Array();
  let filled = 0;
  const stream = new Unzlib((piece) => {
    if (filled === 0 && piece.length > 0) {
      const size = 8 + viewOf(piece).getUint32(4, isLittle);
      onSize(size);
      whole = new Uint8Array(size + 7);
    }
    whole.set(piece, filled);
    filled += piece.length;
  });
  try {
    for (let at = 0; at < body.length; at += PIECE_BYTES)
      stream.push(body.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= body.length);
  } catch (error) {
    throw error instanceof InputError ? error : damaged();
  }
  const [element] = elementsOf({ body: whole.subarray(0, filled), isLittle });
  if (!element) throw damaged();
  return element;
}

function numbersOf(element: Element | undefined): Float64Array {
  const name = element && TYPES[element.type];
  const read = name && SCALAR_READERS[name];
  if (!read) throw damaged();
  const view = viewOf(element.body);
  const size = Number(name[1]);
  if (view.byteLength / size > MAX_ENTRIES + 1)
    throw new InputError(`An array in it has more than ${MAX_ENTRIES} entries, which is the limit.`);
  return new Float64Array(Math.floor(view.byteLength / size)).map((_, k) =>
    read(view, k * size, element.isLittle),
  );
}

interface Variable {
  readonly isSparse: boolean;
  readonly isComplex: boolean;
  readonly shape: number[];
  readonly parts: Element[];
}

function entriesIn(
  { isComplex }: Variable,
  parts: Element[],
  count: number,
  data: Float64Array = new Float64Array(2 * count),
): Float64Array {
  for (const part of isComplex ? [0, 1] : [0]) {
    const values = numbersOf(parts[part]);
    if (values.length < count) throw damaged();
    for (let k = 0; k < count; k++) data[2 * k + part] = values[k];
  }
  return data;
}

function sparseOf(variable: Variable): Csr {
  const {
    shape: [rows, cols],
    parts,
  } = variable;
  const indptr = Int32Array.from(numbersOf(parts[1]));
  const indices = Int32Array.from(numbersOf(parts[0]).subarray(0, indptr.at(-1)));
  return transposeOf(
    listedCsr(
      checkedCsr({
        rows: cols,
        cols: rows,
        indptr,
        indices,
        data: entriesIn(variable, parts.slice(2), indices.length),
      }),
    ),
  );
}

function denseVariable(variable: Variable): ComplexArray {
  if (variable.isSparse) return denseOf(sparseOf(variable));
  const axes = variable.shape.length > 2 ? variable.shape.filter((length) => length !== 1) : variable.shape;
  if (axes.length > 2) throw new InputError(`It has ${axes.length} axes; a vector or a matrix is needed.`);
  const array = zeroArray(axes[0] ?? 1, axes[1] ?? 1);
  entriesIn(variable, variable.parts, array.rows * array.cols, array.data);
  return finite(array);
}

export function openMat(bytes: Uint8Array): Archive {
  if (bytes.length < MAT.headerBytes) throw damaged();
  const isLittle = bytes[126] === 'I'.charCodeAt(0);
  if (viewOf(bytes).getUint16(124, isLittle) !== 0x100)
    throw new InputError("It is a version 7.3 .mat file, which is HDF5. Save it again with save(…, '-v7').");
  const variables = new Map<string, Variable>();
  let unpacked = 0;
  for (const stored of elementsOf({ body: bytes.subarray(MAT.headerBytes), isLittle })) {
    const element =
      stored.type === MAT.compressed
        ? inflated(stored, (size) => refuseLarge((unpacked += size), 'unpacks to'))
        : stored;
    if (element.type !== MAT.matrix) continue;
    const fields = elementsOf(element);
    const [flags] = numbersOf(fields.next().value);
    if (!((flags & 0xff) >= MAT.sparseClass && (flags & 0xff) <= LAST_NUMERIC_CLASS)) continue;
    const shape = [...numbersOf(fields.next().value).subarray(0, 32)];
    const name = new TextDecoder().decode(fields.next().value?.body.subarray(0, 64));
    const parts = Array.from({ length: 4 }).flatMap(() => fields.next().value ?? []);
    if (!shape.every(Number.isInteger)) throw damaged();
    if (name)
      variables.set(name, {
        isSparse: (flags & 0xff) === MAT.sparseClass,
        isComplex: (flags & MAT.complexFlag) !== 0,
        shape,
        parts,
      });
  }
  return {
    names: [...variables.keys()],
    read: (name) => denseVariable(variables.get(name) as Variable),
    readSparse: (name) =>
      variables.get(name)?.isSparse ? sparseOf(variables.get(name) as Variable) : undefined,
  };
}
