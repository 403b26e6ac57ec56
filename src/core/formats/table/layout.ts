// Where the values of a table are: below its titles and headings, and above any footnote.
import { InputError } from '../../errors';
import { counted } from '../../units';
import { isCounting, isName } from './cells';
import { Ambiguity, type Choices } from './choices';
import { firstRowOf } from './first-row';
import { type Cell, cellsIn, quotedCell, SAMPLED_ROWS, sampleFrom, type Table, widthOf } from './table';

export interface Layout {
  readonly table: Table;
  /** The rows from `first` up to `end` hold the values, with any blank lines among them. */
  readonly first: number;
  readonly end: number;
  /** One for each column. A column without a heading has an empty one. */
  readonly headings: readonly string[];
  /** The first of those rows, and short runs of later ones, to tell what a column holds. */
  readonly sample: readonly (readonly Cell[])[];
  readonly notes: readonly string[];
}

const HEADING_LINES = 6;
const LATER_RUNS = 20;
const UNIT = /^([([].*[)\]]|°.*|deg\w*|[mkµnc]?[msgvaw]|%|ppm|hz|hpa|utc|sec|\w+\/\w+)$/i;

function areUnits(texts: readonly string[] = []): boolean {
  return texts.filter((text) => UNIT.test(text)).length >= texts.filter(Boolean).length / 2;
}

/** The nearest line above the values that has a cell for each column, unless that one holds their units. */
function headingsAbove(
  table: Table,
  first: number,
  head: readonly Cell[][],
  isGiven: boolean,
): readonly string[] {
  const width = widthOf(head);
  const lines = table.written
    .slice(Math.max(0, first - HEADING_LINES), first)
    .map((texts) => texts.slice(0, texts.findLastIndex(Boolean) + 1))
    .filter((texts) => texts.some((text) => /[\p{L}\d#%]/u.test(text)));
  // R leaves out the heading of its row names, and one heading may stand over both a date and its clock.
  const labels = head.map(([label]) => label);
  const mayLackFirst =
    width > (table.isSpaced ? 1 : 2) &&
    (labels.every(isName) ||
      isCounting(labels) ||
      (head[0][0].kind === 'date' && head[0][1]?.kind === 'time'));
  const fitting = lines
    .map((texts) => (mayLackFirst && texts.length === width - 1 ? ['', ...texts] : texts))
    .filter(({ length }) => length === width || (length > width && !table.isSpaced));
  const isUnderUnits = fitting.length > 1 && areUnits(fitting.at(-1)) && !areUnits(fitting.at(-2));
  const found =
    fitting.at(isUnderUnits ? -2 : -1) ?? (table.comment?.length === width ? table.comment : undefined);

  const count = lines.at(-1)?.length ?? 0;
  if (
    !found &&
    !isGiven &&
    !table.isSpaced &&
    count > Math.max(1, width / 2) &&
    table.widthOf(first - 1) < width
  )
    throw new Ambiguity(
      `Line ${table.lineOf(first - 1)} has ${count} headings, and the rows below have up to ${width} cells. A decimal or thousands mark may be splitting their numbers, unless that line is a title.`,
      [{ label: 'It is a title', value: `@${table.lineOf(first)}` }],
    );
  return found ?? Array<string>(width).fill('');
}

/** Blank lines and footnotes are. In a single column, a word or a cell of two quotation marks is a value at fault. */
function isBelow(table: Table, row: number, width: number): boolean {
  const cells = cellsIn(table, row);
  const isText = table.isSpaced !== undefined;
  if (width === 1) return cells.length === 0 && !(isText && table.widthOf(row) === 1);
  return cells.every(isName);
}

function withLaterRuns(table: Table, head: Cell[][], first: number): Cell[][] {
  const length = SAMPLED_ROWS / LATER_RUNS;
  const from = first + 2 * SAMPLED_ROWS;
  const stride = Math.max(2 * length, Math.ceil((table.rows - from) / LATER_RUNS));
  for (let row = from; head.length >= SAMPLED_ROWS && row < table.rows; row += stride)
    head.push(...sampleFrom(table, row, length));
  return head;
}

/** `isCounted` says that the number of rows will be checked against something else. */
export function layoutOf(table: Table, { line }: Choices, isCounted = false): Layout {
  const { array, notes = [] } = table;
  let first = array || line !== undefined ? 0 : firstRowOf(table, isCounted);
  while (first < table.rows && table.lineOf(first) < (line ?? 0)) first++;
  const head = sampleFrom(table, first);
  if (array) {
    const headings = array.headings ?? Array<string>(array.cols).fill('');
    return { table, first, end: table.rows, headings, sample: withLaterRuns(table, head, first), notes };
  }
  if (head.length === 0) {
    const text = table.written
      .find((texts) => texts.some(Boolean))
      ?.join(' ')
      .trim();
    throw new InputError(
      text
        ? `It holds no row of numbers. It starts with ${quotedCell({ kind: 'text', text })}.`
        : 'It holds no numbers.',
    );
  }
  const headings = headingsAbove(table, first, head, line !== undefined);
  // Empty cells right below the headings are a row that has lost its values.
  const isEmptied = (row: number): boolean => table.widthOf(row) > 0 && cellsIn(table, row).length === 0;
  while (line === undefined && first > 0 && headings.some(Boolean) && isEmptied(first - 1)) first--;
  let end = table.rows;
  while (end > first + 1 && isBelow(table, end - 1, headings.length)) end--;

  const skipped = (side: string, from: number, to: number): string[] => {
    const { length } = Array.from({ length: to - from }, (_, k) => cellsIn(table, from + k)).filter(
      (cells) => cells.length > 0,
    );
    return length > 0 ? [`Skipped ${counted(length, 'line')} ${side} the values.`] : [];
  };
  return {
    ...{ table, first, end, headings },
    sample: withLaterRuns(table, head, first),
    notes: [...notes, ...skipped('above', 0, first), ...skipped('below', end, table.rows)],
  };
}
