// Where a table's titles and headings end, and its values begin.
import { isCounting, isName, isWhole } from './cells';
import { Ambiguity } from './choices';
import { INDEX_HEADING } from './column-roles';
import {
  type Cell,
  cellsIn,
  isBlank,
  isValue,
  quotedCell,
  sampleFrom,
  type Table,
  textOf,
  widthOf,
} from './table';

/** A row, beside the rows with values that follow it. */
interface Candidate {
  readonly table: Table;
  readonly row: number;
  readonly cells: readonly Cell[];
  readonly below: readonly (readonly Cell[])[];
  /** It is as wide as they are. */
  readonly fits: boolean;
}

function ask({ table, row }: Candidate, cause: string): never {
  const line = table.lineOf(row);
  throw new Ambiguity(`Line ${line} ${cause}`, [
    { label: 'The values start below it', value: `@${line + 1}` },
    { label: 'It is the first row of values', value: `@${line}` },
  ]);
}

/** For a row with words above columns of values, the `strays`. It may still be a row of values with a slip in it. */
function isHeadingInWords(candidate: Candidate, strays: readonly Cell[]): boolean {
  const { table, cells, below, fits } = candidate;
  const values = cells.filter(isValue);
  const areWhole = values.every(isWhole);
  // As in "about 1.5".
  const isSlip = fits
    ? values.length === 0 && strays.some((cell) => /\s[-+]?\d+[.,]\d+$/.test(textOf(cell)))
    : widthOf(below) === 1 && cells.length === 2 && !areWhole;
  if (!isSlip && (!fits || strays.length > values.length)) return true;
  // As in "t, 400, 500" or "NACA 0012": a name, and then whole numbers above others that are not.
  const [corner, ...rest] = cells;
  const hasFractions = (others: readonly Cell[]): boolean => !others.every(isWhole);
  const standApart =
    isCounting(rest) ||
    below.every((others) => hasFractions(others.slice(1))) ||
    (table.isSpaced && below.some(hasFractions));
  if (!isSlip && isName(corner) && !/^\d/.test(textOf(corner)) && areWhole && standApart) return true;
  return ask(
    candidate,
    `has ${quotedCell(strays[0])}, which is not a number, where the lines below have values.`,
  );
}

/** pandas numbers the columns from 0 where they have no names, and writes that with no decimal points. */
function couldBeNumbering({ table, row, cells, below }: Candidate): boolean {
  if (!isCounting(cells, [0]) || below.length < 2 || (table.isSpaced && cells.length > 1)) return false;
  const firsts = [cells, ...below].map(([cell]) => Number(textOf(cell)));
  const startsAnAxis = firsts.every((first, k) => k === 0 || first > firsts[k - 1]);
  const isSquare = table.rows - row - Number(table.widthOf(table.rows - 1) === 0) === cells.length;
  const [top = [], ...others] = table.written.slice(row);
  const isBare = (text: string): boolean => /^-?\d+$/.test(text);
  return (
    top.every(isBare) &&
    !startsAnAxis &&
    !isSquare &&
    (cells.length > 2 || !others.some(([text]) => isBare(text)))
  );
}

/** For a row of numbers, which pandas and R write as the labels of columns, beside an empty corner or none. */
function isHeadingInNumbers(candidate: Candidate, isCounted: boolean): boolean {
  const { cells, below, fits } = candidate;
  const [corner, ...rest] = cells;
  const width = widthOf(below);
  const labels = below.map(([label]) => label);
  const areLabelled = isCounting(labels) || labels.every(({ kind }) => kind !== 'number' && kind !== 'empty');
  if (areLabelled && fits && (isBlank(corner) || (INDEX_HEADING.test(textOf(corner)) && isCounting(rest))))
    return true;
  if (areLabelled && width > 2 && cells.length === width - 1 && isCounting(cells)) return true;
  if (
    fits &&
    isBlank(corner) &&
    rest.length > 1 &&
    isCounting(rest) &&
    !below.some((others) => others.some(isBlank))
  )
    ask(candidate, 'starts with an empty cell, and then counts up as headings would.');
  if (!(isCounted && width === 1) && couldBeNumbering(candidate))
    ask(candidate, 'counts up from 0, as pandas heads its columns.');
  return false;
}

function isAbove(candidate: Candidate, isCounted: boolean): boolean {
  const { cells, below, fits } = candidate;
  const values = cells.filter(isValue);
  if (below.length === 0) return values.length === 0;
  // A lone i is a number only among imaginary ones.
  const isComplex = below.some((others) => others.some((cell) => cell.kind === 'number' && cell.im !== 0));
  const isWord = (cell: Cell): boolean => isName(cell) && !(isComplex && /^[ij]$/i.test(textOf(cell)));
  const strays = cells.filter(
    (cell, col) => isWord(cell) && below.some((others) => col < others.length && isValue(others[col])),
  );
  if (strays.length > 0) return isHeadingInWords(candidate, strays);
  if (values.length === 0) return !fits || cells.every((cell) => isBlank(cell) || isWord(cell));
  const isTitle = !fits && cells.filter(isWord).length > values.length && values.every(isWhole);
  return isTitle || isHeadingInNumbers(candidate, isCounted);
}

/**
 * It asks about a row that could be either. `isCounted` says that the number of rows will be checked against something else, so
 * that taking the heading 0 of a single column for a value cannot pass.
 */
export function firstRowOf(table: Table, isCounted: boolean): number {
  let below = sampleFrom(table, 0);
  for (let row = 0; row < table.rows; row++) {
    const cells = cellsIn(table, row);
    if (cells.some(isValue)) below = sampleFrom(table, row + 1);
    if (!isAbove({ table, row, cells, below, fits: cells.length === widthOf(below.slice(-3)) }, isCounted))
      return row;
  }
  return table.rows;
}
