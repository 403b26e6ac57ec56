import { InputError } from '../errors';
import { lazyFormatOf, withoutGzip } from './read';
import { decodeText } from './text';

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
