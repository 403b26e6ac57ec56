// A value for each point, which a formula uses by its name. A setting lists them as NAME=FILE, with commas between.
import { InputError } from '../errors';
import { entriesOf } from '../linalg/matrix';
import { describeFile, fileAt, type FileReference } from './files';

export function pointDataIn(list: string | undefined): [name: string, file: FileReference][] {
  return list ? list.split(',').map((item) => item.split('=') as [string, string]) : [];
}

/** How many points its first file has values for. */
export function pointCountOf(list: string | undefined): number | undefined {
  const [[, file] = []] = pointDataIn(list);
  return file === undefined ? undefined : describeFile(file).rows * describeFile(file).cols;
}

/** A square array is taken row by row, as a grid's points are. `pointAt` gives the point behind each of `count` that are kept. */
export function valuesOfFile(
  file: FileReference,
  count: number,
  pointAt: (k: number) => number,
): Float64Array {
  const { name, rows, cols } = describeFile(file);
  const parts = entriesOf(fileAt(file));
  return new Float64Array(count).map((_, k) => {
    const point = pointAt(k);
    const at = 2 * (Math.floor(point / cols) + (point % cols) * rows);
    if (parts[at + 1] !== 0)
      throw new InputError(
        `${name} is complex. Give its real and imaginary parts two names, and write a + i b.`,
      );
    return parts[at];
  });
}
