// The readers of read.ts, and those that need a library loaded first.
import { InputError } from '../errors';
import { type DataFile, examineData, fromArchive, fromTexts, lazyFormatOf, withoutGzip } from './read';
import { decodeText } from './text';

export async function examineAnyData(given: Uint8Array, asked?: string): Promise<DataFile> {
  const bytes = withoutGzip(given);
  const format = lazyFormatOf(bytes);
  if (format === 'workbook')
    return fromTexts('Workbook', await (await import('./xlsx')).sheetsOf(bytes), asked);
  if (format === 'HDF5')
    return (await import('./mat-73')).withHdf5(bytes, (archive) => fromArchive('HDF5 file', archive, asked));
  return examineData(bytes, asked);
}

/** A text, or the one sheet of a workbook. */
export async function tableTextOf(given: Uint8Array): Promise<string> {
  const bytes = withoutGzip(given);
  if (lazyFormatOf(bytes) !== 'workbook') return decodeText(bytes);
  const sheets = await (await import('./xlsx')).sheetsOf(bytes);
  if (sheets.size > 1)
    throw new InputError(
      `It has several sheets: ${[...sheets.keys()].join(', ')}. Save the one with the series alone.`,
    );
  return [...sheets.values()][0]?.() ?? '';
}
