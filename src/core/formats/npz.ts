import { type UnzipFileInfo, type Unzipped, unzipSync } from 'fflate';
import { InputError } from '../errors';
import type { ComplexArray } from '../linalg/matrix';
import type { Csr } from '../linalg/sparse-chain';
import { type Archive, checkedCsr, denseOf, realPartsOf, refuseLarge } from './arrays';
import { listedCsr, transposeOf } from './csr';
import { readNpy } from './npy';
// NumPy's .npz: a zip of .npy files. SciPy keeps a sparse matrix as several of them.

const SPARSE_NAME = 'sparse matrix';

export function openNpz(bytes: Uint8Array): Archive {
  const unzip = (filter: (file: UnzipFileInfo) => boolean): Unzipped => {
    try {
      return unzipSync(bytes, { filter });
    } catch {
      throw new InputError('It is a zip archive that is damaged or cut short.');
    }
  };
  const listed: UnzipFileInfo[] = [];
  // A damaged directory can claim billions of entries.
  unzip((file) => {
    if (listed.push(file) > 1e4) throw new Error('Too many entries.');
    return false;
  });
  if (listed.some(({ name }) => name.startsWith('xl/') || name === 'content.xml'))
    throw new InputError('It is a spreadsheet. Save it as CSV, or copy its cells and paste them.');
  refuseLarge(
    listed.reduce((total, { originalSize }) => total + originalSize, 0),
    'unpacks to',
  );
  const members = listed.flatMap(({ name }) => (name.endsWith('.npy') ? name.slice(0, -4) : []));
  const member = (name: string): Uint8Array => {
    if (!members.includes(name)) throw new InputError(`It lacks the array ${name}.`);
    return unzip((file) => file.name === `${name}.npy`)[`${name}.npy`];
  };
  const integers = (name: string): Int32Array => Int32Array.from(realPartsOf(readNpy(member(name), true)));
  const compressed = (prefix: string, isByColumn = false): Csr => {
    const [rows, cols] = isByColumn ? integers(`${prefix}shape`).reverse() : integers(`${prefix}shape`);
    const csr = checkedCsr({
      rows,
      cols,
      data: readNpy(member(`${prefix}data`), true).data,
      indices: integers(`${prefix}indices`),
      indptr: integers(`${prefix}indptr`),
    });
    return isByColumn ? transposeOf(listedCsr(csr)) : csr;
  };
  const readScipy = (): ComplexArray => {
    const format = new TextDecoder().decode(member('format').subarray(-12)).replaceAll('\0', '').slice(-3);
    if (format !== 'csr' && format !== 'csc')
      throw new InputError('Its sparse matrix is in neither CSR nor CSC form. Save it with .tocsr().');
    return denseOf(compressed('', format === 'csc'));
  };
  const isScipy = ['format', 'shape', 'data'].every((name) => members.includes(name));
  return {
    names: isScipy ? [SPARSE_NAME] : members,
    read: (name) => (isScipy ? readScipy() : readNpy(member(name))),
    readSparse: (name) => (members.includes(`${name}_indptr`) ? compressed(`${name}_`) : undefined),
  };
}
