// A text file as rows of cells, before anything is made of them.
import { InputError } from '../errors';
import { isDate } from './dates';
import {
  cellsOf,
  cellValue,
  commentAbove,
  type Dialect,
  isMissing,
  plainCharacters,
  sniffDialect,
  tableLines,
} from './dialect';
import { plainRows } from './printed';

export interface Row {
  readonly cells: readonly string[];
  /** From 1. */
  readonly line: number;
}

export interface Table {
  /** One for each column. A column without a heading has an empty one. */
  readonly headings: readonly string[];
  readonly rows: readonly Row[];
  readonly dialect: Dialect;
}

/** A table whose columns may hold numbers, dates or words. */
export function readTable(text: string): Table {
  const { lines } = tableLines(plainRows(plainCharacters(text)).text);
  const dialect = sniffDialect(lines, isDate);
  const all = lines.map(({ content, line }) => ({ cells: cellsOf(content, dialect), line }));
  const isValue = (cell: string): boolean => cellValue(cell, dialect) !== undefined || isDate(cell);
  const first = all.findIndex(
    ({ cells }) => cells.filter(isValue).length >= Math.min(2, all[all.length - 1].cells.length),
  );
  const start = first >= 0 ? first : all.findIndex(({ cells }) => cells.some(isValue));
  if (start < 0) throw new InputError('It holds no numbers.');
  const rows = all.slice(start);
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  // A first row with a time and no value is no heading.
  const heading = all
    .slice(0, start)
    .findLastIndex(
      ({ cells }) =>
        !cells.some(isValue) || (cells.length === width && !isValue(cells[0]) && !cells.some(isMissing)),
    );
  const given = all[heading]?.cells ?? commentAbove(text, all[0].line, dialect) ?? [];
  // R leaves out the heading of its row names.
  const named = given.length === width - 1 && heading >= 0 ? ['', ...given] : given;
  const headings = Array.from({ length: width }, (_, column) => (named.length >= width ? named[column] : ''));
  return { headings, rows: all.slice(heading + 1), dialect };
}

export function columnTitle(headings: readonly string[], column: number): string {
  return headings[column] || `column ${column + 1}`;
}
