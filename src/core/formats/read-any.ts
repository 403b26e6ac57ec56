// The readers of read.ts, and those that need a library loaded first.
import { type DataFile, examineData, fromArchive, fromTexts, lazyFormatOf, withoutGzip } from './read';

export async function examineAnyData(given: Uint8Array, asked?: string): Promise<DataFile> {
  const bytes = withoutGzip(given);
  const format = lazyFormatOf(bytes);
  if (format === 'workbook')
    return fromTexts('Workbook', await (await import('./xlsx')).sheetsOf(bytes), asked);
  if (format === 'HDF5')
    return (await import('./mat-73')).withHdf5(bytes, (archive) => fromArchive('HDF5 file', archive, asked));
  return examineData(bytes, asked);
}
