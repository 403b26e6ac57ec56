// Where the values of a table are: below its titles and headings, and above any footnote.
import { InputError } from '../../errors';
import { counted } from '../../units';
import { isWord } from './cells';
import { Ambiguity, type Choices } from './choices';
import { type Cell, cellsIn, isBlank, isValue, quotedCell, type Table, textOf } from './table';

export interface Layout {
  readonly table: Table;
  /** The rows from `first` up to `end` hold the values, with any blank lines among them. */
  readonly first: number;
  readonly end: number;
  /** One for each column. A column without a heading has an empty one. */
  readonly headings: readonly string[];
  /** Some of those rows, from the top on, to tell what a column holds. */
  readonly sample: readonly (readonly Cell[])[];
  readonly notes: readonly string[];
}

const SAMPLED_ROWS = 200;
export const INDEX_HEADING =
  /^(|unnamed: ?\d+(_level_\d+)?|\.{3}\d+|index|idx|id|row|rows?\.?names?|level_\d+|no\.?|nr\.?|#|i|j|k)$/i;
/** These stand for values, so a line of them is refused and not skipped. */
const SPELLED_VALUE = /^[-+]?(pi|π|infinity|∞|true|false|indeterminate|complexinfinity)$/i;
const UNIT = /^([([].*[)\]]|°.*|deg\w*|[mkµnc]?[msgvaw]|%|ppm|hz|hpa|utc|sec|\w+\/\w+)$/i;

export const isName = (cell: Cell | undefined): boolean =>
  cell?.kind === 'text' && isWord(cell.text) && !SPELLED_VALUE.test(cell.text);
export const isWhole = (cell: Cell | undefined): boolean =>
  cell?.kind === 'number' && Number.isInteger(cell.re) && cell.im === 0;

export function isCounting(cells: readonly (Cell | undefined)[], starts = [0, 1]): boolean {
  return (
    cells.length > 0 &&
    starts.some((start) =>
      cells.every((cell, k) => cell?.kind === 'number' && cell.re === start + k && !cell.im),
    )
  );
}

/** The next rows that hold a value. */
function sampleFrom(table: Table, first: number): Cell[][] {
  const sample: Cell[][] = [];
  for (
    let row = first, cells = 0;
    row < table.rows && sample.length < SAMPLED_ROWS && (cells < 1e5 || sample.length < 5);
    row++
  ) {
    const own = cellsIn(table, row);
    cells += own.length;
    if (own.some(isValue)) sample.push(own);
  }
  return sample;
}

const widthOf = (rows: readonly (readonly Cell[])[]): number =>
  rows.reduce((most, { length }) => Math.max(most, length), 0);

function askAboutHeading(table: Table, row: number, cause: string): Ambiguity {
  const line = table.lineOf(row);
  return new Ambiguity(`Line ${line} ${cause}`, [
    { label: 'The values start below it', value: `@${line + 1}` },
    { label: 'It is the first row of values', value: `@${line}` },
  ]);
}

/** pandas numbers the columns from 0 where they have no names, and writes that with no decimal points. */
function couldBeNumbering(table: Table, row: number, below: readonly Cell[][]): boolean {
  const cells = cellsIn(table, row);
  if (!isCounting(cells, [0]) || below.length < 2 || (table.isSpaced === true && cells.length > 1))
    return false;
  const rises = [cells, ...below].every(
    ([cell], k, rows) => k === 0 || Number(textOf(cell)) > Number(textOf(rows[k - 1][0])),
  );
  const isSquare = table.rows - row - Number(table.widthOf(table.rows - 1) === 0) === cells.length;
  const hasFractions = below.some((others) => !others.every(isWhole));
  const isBare = (text: string): boolean => /^-?\d+$/.test(text);
  const writesFloats = !table.written.slice(row + 1).some((others) => isBare(others[0] ?? ''));
  return (
    table.written[row]?.every(isBare) &&
    !rises &&
    !isSquare &&
    (cells.length > 2 || (hasFractions && writesFloats))
  );
}

/** Whether a row lies above the values. It asks about one that could be either. */
function isAbove(table: Table, row: number, below: readonly Cell[][], isCounted: boolean): boolean {
  const cells = cellsIn(table, row);
  const width = widthOf(below.slice(-3));
  const values = cells.filter(isValue);
  const isComplex = below.some((others) => others.some((cell) => cell.kind === 'number' && cell.im !== 0));
  const holdsValues = (col: number): boolean =>
    below.some((others) => col < others.length && isValue(others[col]));
  const names = cells.filter((cell) => isName(cell) && !(isComplex && /^[ij]$/i.test(textOf(cell))));
  const strays = names.filter((cell) => holdsValues(cells.indexOf(cell)));
  const slip = cells.length === width && strays.find((cell) => /\s[-+]?\d+[.,]\d+$/.test(textOf(cell)));
  if (slip && values.length === 0)
    throw askAboutHeading(table, row, `has ${quotedCell(slip)}, which is not a number.`);
  if (values.length === 0)
    return (
      strays.length > 0 ||
      cells.length !== width ||
      cells.every((cell) => isBlank(cell) || names.includes(cell))
    );
  if (below.length === 0) return false;

  const [corner, ...rest] = cells;
  const labels = below.map(([label]) => label);
  const areLabelled = isCounting(labels) || labels.every(({ kind }) => kind !== 'number' && kind !== 'empty');
  if (strays.length > 0) {
    const areHeadings =
      isName(corner) &&
      !/^\d/.test(textOf(corner)) &&
      values.every(isWhole) &&
      (isCounting(rest) ||
        below.every((others) => !others.slice(1).every(isWhole)) ||
        (table.isSpaced === true && below.some((others) => !others.every(isWhole))));
    const isTitle = cells.length !== width && (width > 1 || cells.length > 2 || values.every(isWhole));
    if (isTitle || strays.length > values.length || areHeadings) return true;
    throw askAboutHeading(
      table,
      row,
      `has ${quotedCell(strays[0])}, which is not a number, beside others that are.`,
    );
  }
  if (cells.length !== width && names.length > values.length && values.every(isWhole)) return true;
  // pandas and R write the columns' labels beside an empty corner, or leave the corner out.
  if (
    cells.length === width &&
    INDEX_HEADING.test(textOf(corner)) &&
    areLabelled &&
    (isBlank(corner) || isCounting(rest))
  )
    return true;
  if (cells.length === width - 1 && isCounting(cells) && areLabelled && width > 2) return true;
  if (
    cells.length === width &&
    isBlank(corner) &&
    isCounting(rest) &&
    (rest.length > 1 || areLabelled) &&
    below.every((others) => !others.some(isBlank))
  )
    throw askAboutHeading(table, row, 'starts with an empty cell, and then counts up as headings would.');
  if (!(isCounted && width === 1) && couldBeNumbering(table, row, below))
    throw askAboutHeading(table, row, 'counts up from 0, as pandas heads its columns.');
  return false;
}

function headingsAbove(table: Table, first: number, sample: readonly Cell[][], isGiven: boolean): string[] {
  const width = widthOf(sample);
  const above = table.written
    .slice(Math.max(0, first - 6), first)
    .map((texts) => texts.slice(0, texts.findLastIndex(Boolean) + 1));
  const lines = [table.comment ?? [], ...above].filter((texts) =>
    texts.some((text) => /[\p{L}\d#%]/u.test(text)),
  );
  // R leaves out the heading of its row names, and one heading may stand over both a date and its clock.
  const labels = sample.map(([label]) => label);
  const lacksFirst =
    width > 1 &&
    (labels.every(isName) ||
      isCounting(labels) ||
      (sample[0][0].kind === 'date' && sample[0][1]?.kind === 'time'));
  const fitting = lines.flatMap((texts) => {
    if (texts.length === width || (texts.length > width && !table.isSpaced && texts !== table.comment))
      return [texts];
    return lacksFirst &&
      texts.length === width - 1 &&
      (width > 2 || table.isSpaced) &&
      texts !== table.comment
      ? [['', ...texts]]
      : [];
  });
  const last = lines.at(-1) ?? [];
  if (
    fitting.length === 0 &&
    !isGiven &&
    !table.isSpaced &&
    last !== table.comment &&
    last.length > Math.max(1, width / 2) &&
    table.widthOf(first - 1) < width
  )
    throw new Ambiguity(
      `Line ${table.lineOf(first - 1)} has ${last.length} headings, and the rows below have up to ${width} cells. A decimal or thousands mark may be splitting their numbers, unless that line is a title.`,
      [{ label: 'It is a title', value: `@${table.lineOf(first)}` }],
    );
  const areUnits = (texts: readonly string[] = []): boolean =>
    texts.filter((text) => UNIT.test(text)).length >= texts.filter(Boolean).length / 2;
  const isUnits =
    fitting.length > 1 &&
    fitting.at(-2) !== table.comment &&
    areUnits(fitting.at(-1)) &&
    !areUnits(fitting.at(-2));
  return [...(fitting.at(isUnits ? -2 : -1) ?? Array<string>(width).fill(''))];
}

/** `isCounted` says that the number of rows will be checked against something else, so that a wrong guess of the first cannot pass. */
export function layoutOf(table: Table, { line }: Choices, isCounted = false): Layout {
  if (table.array) {
    const headings = table.array.headings ?? Array<string>(table.array.cols).fill('');
    return {
      table,
      first: 0,
      end: table.rows,
      headings,
      sample: sampleFrom(table, 0),
      notes: table.notes ?? [],
    };
  }
  let first = 0;
  let below: Cell[][] | undefined;
  for (; first < table.rows; first++) {
    // Only a row with a value changes what lies below.
    const hasValue = cellsIn(table, first).some(isValue);
    if (line === undefined && (hasValue || !below)) below = sampleFrom(table, first + 1);
    if (below ? !isAbove(table, first, below, isCounted) : table.lineOf(first) >= (line ?? 0)) break;
  }
  const sample = sampleFrom(table, first);
  if (sample.length === 0) {
    const top = table.written.find((texts) => texts.some(Boolean));
    throw new InputError(
      top
        ? `It holds no row of numbers. It starts with ${quotedCell({ kind: 'text', text: top.filter(Boolean).join(' ') })}.`
        : 'It holds no numbers.',
    );
  }
  const headings = headingsAbove(table, first, sample, line !== undefined);
  // Empty cells right below the headings are a row that has lost its values.
  const isEmptied = (row: number): boolean => table.widthOf(row) > 0 && cellsIn(table, row).length === 0;
  while (line === undefined && first > 0 && headings.some(Boolean) && isEmptied(first - 1)) first--;

  // A line of one empty cell is a missing value of a single column, and one of a few words below several columns is a footnote.
  const isBelow = (row: number): boolean => {
    const cells = cellsIn(table, row);
    if (headings.length === 1)
      return (
        table.widthOf(row) === 0 ||
        (cells.length === 0 && (table.widthOf(row) > 1 || table.isSpaced === undefined))
      );
    return (
      cells.length === 0 ||
      (isName(cells[0]) && !cells.some(isValue) && (cells.length === 1 || cells.every(isName)))
    );
  };
  let end = table.rows;
  while (end > first + 1 && isBelow(end - 1)) end--;
  const countIn = (from: number, to: number): number =>
    Array.from({ length: to - from }, (_, k) => cellsIn(table, from + k)).filter(({ length }) => length > 0)
      .length;
  const notes = Object.entries({ above: countIn(0, first), below: countIn(end, table.rows) }).flatMap(
    ([side, count]) => (count > 0 ? `Skipped ${counted(count, 'line')} ${side} the values.` : []),
  );
  return { table, first, end, headings, sample, notes: [...(table.notes ?? []), ...notes] };
}

/** The top left of a table as it was written, for the user to see and correct. */
export interface Preview {
  readonly rows: readonly { readonly line: number; readonly cells: readonly string[] }[];
  /** Of the first row of values, and the headings, once they are known. */
  readonly firstLine?: number;
  readonly headings?: readonly string[];
  /** It has rows, and no lines of text. */
  readonly isBinary: boolean;
}

const PREVIEWED_ROWS = 12;
const PREVIEWED_CELLS = 40;

export function previewOf(table: Table, layout?: Layout): Preview {
  const count = Math.min(
    table.rows,
    Math.max(table.written.length, PREVIEWED_ROWS),
    (layout?.first ?? 0) + PREVIEWED_ROWS,
  );
  const rows = Array.from({ length: count }, (_, row) => ({
    line: table.lineOf(row),
    cells:
      table.written[row]?.slice(0, PREVIEWED_CELLS) ??
      Array.from({ length: Math.min(table.widthOf(row), PREVIEWED_CELLS) }, (__, col) =>
        textOf(table.cellAt(row, col)),
      ),
  }));
  return {
    rows: rows.filter(({ cells }) => cells.some(Boolean)),
    firstLine: layout && table.lineOf(layout.first),
    headings: layout?.headings,
    isBinary: table.array !== undefined,
  };
}
