// Reads MATLAB's version 7.3, which is HDF5, with the library h5wasm. That is large, so this module loads on demand.
import { Dataset, File, Group, ready } from 'h5wasm';
import { InputError } from '../errors';
import type { ComplexArray } from '../linalg/matrix';
import { type Archive, archiveOf, denseOfEntries, finite, refuseShape, twoAxes, zeroArray } from './arrays';

const PATH = 'opened.h5';
const MAX_DEPTH = 8;
const NUMERIC = /^(double|single|logical|u?int\d+)$/;
const SLAB_ENTRIES = 2 ** 20;

function classOf({ attrs }: Dataset | Group): string | undefined {
  const name = attrs.MATLAB_class?.value;
  return typeof name === 'string' ? name : undefined;
}

/** Real and imaginary parts in turn. The library gives a complex entry as a pair. */
function partsOf(values: unknown): Float64Array {
  const entries = (typeof values === 'object' ? values : [values]) as ArrayLike<number | bigint | number[]>;
  const parts = new Float64Array(2 * entries.length);
  for (let k = 0; k < entries.length; k++) {
    const entry = entries[k];
    if (Array.isArray(entry)) parts.set(entry.slice(0, 2).map(Number), 2 * k);
    else parts[2 * k] = Number(entry);
  }
  return parts;
}

/** MATLAB stores the transpose, so its columns lie one after another. Other programs' rows do. */
function denseOf(dataset: Dataset): ComplexArray {
  if (dataset.attrs.MATLAB_empty) throw new InputError('It is empty.');
  const shape = dataset.shape ?? [];
  const isMatlab = classOf(dataset) !== undefined;
  const array = zeroArray(...twoAxes(isMatlab ? shape.toReversed() : shape));
  const { rows, cols, data } = array;
  const [slabs = 1] = shape;
  const step = Math.ceil((SLAB_ENTRIES * slabs) / (rows * cols));
  for (let first = 0, k = 0; first < slabs; first += step) {
    const parts = partsOf(
      shape.length > 0 ? dataset.slice([[first, Math.min(slabs, first + step)]]) : dataset.value,
    );
    for (let at = 0; at < parts.length; at += 2, k++) {
      const place = isMatlab ? k : Math.floor(k / cols) + (k % cols) * rows;
      data[2 * place] = parts[at];
      data[2 * place + 1] = parts[at + 1];
    }
  }
  return finite(array);
}

function sparseOf(group: Group): ComplexArray {
  const member = (name: string): Float64Array => {
    const dataset = group.get(name);
    if (!(dataset instanceof Dataset)) return new Float64Array();
    refuseShape(1, (dataset.shape ?? []).reduce((count, side) => count * side, 1) - 1);
    return partsOf(dataset.value);
  };
  const rows = Number(group.attrs.MATLAB_sparse.value);
  const starts = member('jc');
  refuseShape(rows, starts.length / 2 - 1);
  const [indices, values] = ['ir', 'data'].map(member);
  let col = 0;
  return denseOfEntries(rows, starts.length / 2 - 1, starts.at(-2) ?? 0, (k) => {
    while (starts[2 * col + 2] <= k) col++;
    return [indices[2 * k], col, values[2 * k], values[2 * k + 1]];
  });
}

function collect(
  group: Group,
  prefix: string,
  depth: number,
  readers: Map<string, () => ComplexArray>,
): void {
  for (const key of group.keys().filter((name) => !name.startsWith('#'))) {
    const member = group.get(key);
    if (member instanceof Group && member.attrs.MATLAB_sparse)
      readers.set(prefix + key, () => sparseOf(member));
    else if (member instanceof Group && depth < MAX_DEPTH)
      collect(member, `${prefix}${key}.`, depth + 1, readers);
    else if (
      member instanceof Dataset &&
      NUMERIC.test(classOf(member) ?? ([0, 1, 6, 8].includes(member.metadata.type) ? 'double' : ''))
    )
      readers.set(prefix + key, () => denseOf(member));
  }
}

/** Lends the file's arrays for the length of a call. */
export async function withHdf5<Result>(
  bytes: Uint8Array,
  action: (archive: Archive) => Result,
): Promise<Result> {
  const library = await ready;
  library.activate_throwing_error_handler();
  library.FS.writeFile(PATH, bytes);
  let file: File | undefined;
  try {
    const readers = new Map<string, () => ComplexArray>();
    collect((file = new File(PATH, 'r')), '', 0, readers);
    return action(archiveOf(readers));
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError('It is an HDF5 file, as .mat is from version 7.3, that is damaged or cut short.');
  } finally {
    file?.close();
    library.FS.unlink(PATH);
  }
}
