// Reads the sheets of a workbook as text, with the library read-excel-file. This module loads on demand.
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError } from '../errors';

function cellText(cell: unknown): string {
  if (cell instanceof Date) return cell.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
  if (typeof cell === 'string') return `"${cell.replace(/["\s]+/g, ' ')}"`;
  return typeof cell === 'number' || typeof cell === 'boolean' ? String(Number(cell)) : '';
}

/** The library takes an error cell for an empty one, and would drop a last row of them. */
function withErrorsAsText(bytes: Uint8Array): ArrayBuffer {
  const files = unzipSync(bytes);
  for (const name of Object.keys(files).filter((one) => /^xl\/worksheets\/.*\.xml$/.test(one)))
    files[name] = strToU8(strFromU8(files[name]).replace(/(<(?:\w+:)?c [^>]*\bt=["'])e(["'])/g, '$1str$2'));
  return zipSync(files, { level: 0 }).buffer;
}

/** By name, with a line for each row and tabs between its cells. Empty sheets, and empty columns on the left, are left out. */
export async function sheetsOf(bytes: Uint8Array): Promise<Map<string, () => string>> {
  const sheets = await (async () => readWorkbook(withErrorsAsText(bytes)))().catch(() => {
    throw new InputError('It is a workbook that is damaged, cut short or locked.');
  });
  const textOf = (rows: readonly (readonly unknown[])[]): string => {
    const margin = rows.reduce(
      (least, row) => Math.min(least, row.findIndex((cell) => cell !== null) >>> 0),
      Infinity,
    );
    return rows.map((row) => row.slice(margin).map(cellText).join('\t') || '""').join('\n');
  };
  return new Map(
    sheets.filter(({ data }) => data.length > 0).map(({ sheet, data }) => [sheet, () => textOf(data)]),
  );
}
