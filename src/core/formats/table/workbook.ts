// The sheets of a workbook as tables, by SheetJS. That is large, so this module loads on demand.
import { type CellObject, read, SSF, type WorkBook } from '@e965/xlsx';
import { InputError } from '../../errors';
import { refuseShape } from '../arrays';
import { cellReader, plainCharacters, styleOf, sureStyle } from './cells';
import type { Choices } from './choices';
import { DAY_SECONDS } from './dates';
import { BLANK, type Cell, numberCell, type Table, TableBuilder } from './table';

/** The serial number of 1 January 1970, in workbooks that count from 1900 and from 1904. */
const EPOCHS = { 1900: 25569, 1904: 24107 };
const ERRORS: Record<number, string | undefined> = {
  0: '#NULL!',
  7: '#DIV/0!',
  15: '#VALUE!',
  23: '#REF!',
  29: '#NAME?',
  36: '#NUM!',
};
const SAMPLED_ROWS = 100;
const formats = SSF as { is_date: (format: string) => boolean };

/** Dates come as serial numbers, which keep microseconds and know no time zone. */
function dateCell(serial: number, format: string, epoch: number): Cell {
  const isDate = /[dy]|mmm/i.test(format.replace(/"[^"]*"|\[[^\]]*\]|\\./g, ''));
  // A serial number of today is good to under a microsecond.
  const seconds = isDate ? Math.round((serial - epoch) * DAY_SECONDS * 1e5) / 1e5 : serial * DAY_SECONDS;
  const text =
    new Date(Math.round(1000 * seconds)).toJSON()?.replace(/(T00:00:00)?\.000Z|Z/, '') ?? String(serial);
  return isDate
    ? { kind: 'date', text: text.replace('T', ' '), dayFirst: seconds, monthFirst: seconds, hasYear: true }
    : { kind: 'time', text: text.split('T')[1] ?? '00:00:00', seconds };
}

function tableOfSheet(sheet: (CellObject | undefined)[][], epoch: number, choices: Choices): Table {
  const rows = Array.from(sheet, (row = []) => row);
  const isFilled = (cell: CellObject | undefined): boolean =>
    cell !== undefined && (cell.t !== 'z' || cell.f !== undefined);
  const margin = rows.reduce((least, row) => Math.min(least, row.findIndex(isFilled) >>> 0), Infinity);
  const width = rows.reduce((most, row) => Math.max(most, row.findLastIndex(isFilled) + 1), 0) - margin;
  refuseShape(rows.length, Math.floor(width / 2));
  const textIn = (cell: CellObject | undefined): string =>
    cell?.t === 's' ? plainCharacters(String(cell.v)).replace(/\s+/g, ' ') : '';
  const sample = rows
    .filter((_, k) => k % Math.ceil(rows.length / SAMPLED_ROWS) === 0)
    .map((row) => Array.from(row.slice(0, 100), textIn));
  const readText = cellReader(sureStyle(styleOf(sample, choices), sample));
  const typed = (cell: CellObject | undefined, row: number): Cell => {
    if (cell?.f !== undefined && (cell.t === 'z' || cell.v === undefined))
      throw new InputError(
        `Row ${row + 1} holds formulas with no stored values. Open the workbook in a spreadsheet program, and save it again.`,
      );
    if (cell?.t === 'e') return { kind: 'empty', text: ERRORS[Number(cell.v)] ?? '#N/A' };
    if (cell?.t === 's') return readText(textIn(cell));
    if (!cell || cell.t === 'z') return BLANK;
    return typeof cell.z === 'string' && formats.is_date(cell.z)
      ? dateCell(Number(cell.v), cell.z, epoch)
      : numberCell(Number(cell.v));
  };
  const table = new TableBuilder();
  rows.forEach((cells, row) =>
    table.add(
      row + 1,
      Array.from({ length: width }, (_, col) => typed(cells[margin + col], row)),
    ),
  );
  return table;
}

const couldBeValue = ({ t, v, f }: CellObject): boolean =>
  t === 's' ? /^[\s(+-]*\.?\d/.test(String(v)) : t !== 'z' || f !== undefined;

/** By name, without charts and empty sheets. A sheet that is hidden, or holds only words, is read only when it is named. */
export function sheetsOf(
  bytes: Uint8Array,
): Map<string, { isAside: boolean; read: (choices: Choices) => Table }> {
  let book: WorkBook;
  try {
    book = read(bytes, {
      dense: true,
      cellNF: true,
      sheetStubs: true,
      cellText: false,
      cellHTML: false,
      WTF: false,
    });
  } catch {
    throw new InputError('It is a workbook that is damaged, cut short or locked.');
  }
  const epoch = EPOCHS[book.Workbook?.WBProps?.date1904 ? 1904 : 1900];
  return new Map(
    book.SheetNames.flatMap((name, k) => {
      const sheet = book.Sheets[name] as WorkBook['Sheets'][string] | undefined;
      if (!sheet) throw new InputError(`Its sheet ${name} is damaged.`);
      const rows = sheet['!data'];
      if (sheet['!type'] === 'chart' || !rows?.some((row) => row.some((cell) => cell.t !== 'z' || cell.f)))
        return [];
      return [
        [
          name,
          {
            isAside:
              Boolean(book.Workbook?.Sheets?.[k].Hidden) || !rows.some((row) => row.some(couldBeValue)),
            read: (choices: Choices) => tableOfSheet(rows, epoch, choices),
          },
        ],
      ];
    }),
  );
}
