// The formats of open.ts, and those that need a library loaded first.
import { fromArchive, lazyFormatOf, type OpenFile, openFile, withoutGzip } from './open';

/** Lends the file for the length of a call. */
export async function withAnyFile<Result>(
  given: Uint8Array,
  action: (file: OpenFile) => Result,
): Promise<Result> {
  const bytes = withoutGzip(given);
  const format = lazyFormatOf(bytes);
  if (format === 'workbook')
    return action({ format: 'Workbook', members: (await import('./table/workbook')).sheetsOf(bytes) });
  if (format === 'HDF5')
    return (await import('./hdf5')).withHdf5(bytes, (archive) => action(fromArchive('HDF5 file', archive)));
  return action(openFile(bytes));
}
