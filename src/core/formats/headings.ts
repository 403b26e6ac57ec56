// Where the numbers of a table start: below its headings, and to the right of its labels.
import { cellValue, type Dialect, isMissing } from './dialect';

export interface Margins {
  /** The first row of numbers, among the lines that are not empty. */
  readonly first: number;
  /** One for each column, with an empty one where there is none. */
  readonly headings: readonly string[];
  /** Columns of labels. */
  readonly labels: readonly number[];
  readonly doubts: readonly string[];
}

/** The rows of a table, split only when they are asked for. */
export interface Cells {
  readonly count: number;
  readonly at: (row: number) => string[];
  readonly lineAt: (row: number) => number;
  /** Whether a row's first cell is in quotes. */
  readonly isQuoted: (row: number) => boolean;
  readonly dialect: Dialect;
}

/** Labels are told from so many rows. */
const SAMPLED_ROWS = 200;
const INDEX_HEADING =
  /^(|unnamed: ?\d+(_level_\d+)?|\.{3}\d+|index|idx|id|row|rows?\.?names?|level_\d+|no\.?|nr\.?|#|i|j|k)$/i;
/** These stand for values, so a line of them is refused and not skipped. */
const SPELLED_VALUE = /^[-+]?(pi|π|infinity|∞|true|false|indeterminate|complexinfinity)$/i;

export function isCounting(cells: readonly string[], starts = [0, 1]): boolean {
  return starts.some((start) => cells.every((cell, k) => cell === String(start + k)));
}

function isWord(cell: string, dialect: Dialect): boolean {
  return (
    !cellValue(cell, dialect) &&
    !isMissing(cell) &&
    !SPELLED_VALUE.test(cell) &&
    !/^[-+.,\d(]*\d/.test(cell) &&
    /[\p{L}=-]|^\[\d*,\d*\]$/u.test(cell)
  );
}

function sampleBelow({ count, at }: Cells, row: number): string[][] {
  return Array.from({ length: Math.min(SAMPLED_ROWS, count - row - 1) }, (_, k) => at(row + 1 + k));
}

/** A line above the numbers. A row of numbers with one slip in it is none. */
function isHeading(table: Cells, row: number, width: number): boolean {
  const { dialect } = table;
  const cells = table.at(row);
  const below = sampleBelow(table, row);
  const column = below.map(([label]) => label ?? '');
  const isNamed = (cell: string): boolean => isWord(cell, dialect);
  const hasNames = column.length > 0 && column.every(isNamed);
  // A lone i is a number only among imaginary ones.
  const isComplex = below.some((others) => others.some((cell) => cellValue(cell, dialect)?.[1]));
  const isLetter = (cell: string): boolean => /^[ij]$/i.test(cell) && !isComplex && below.length > 0;
  const words = cells.filter((cell) => isNamed(cell) || isLetter(cell)).length;
  const numbers = cells.filter((cell) => cellValue(cell, dialect) && !isLetter(cell)).length;

  const [corner, ...rest] = cells;
  const areNumbered = rest.length > 0 && isCounting(rest);
  const areLabelled = column.length > 0 && (isCounting(column) || hasNames);
  if (cells.length === width && below.length > 0) {
    // An empty corner, as pandas and R write it, has the rows' labels under it and the columns' beside it.
    if (corner === '' && (areNumbered || numbers === 0 || areLabelled) && !rest.every(isMissing)) return true;
    if (
      words === 1 &&
      !isMissing(corner) &&
      areNumbered &&
      (isCounting(column) || (hasNames && INDEX_HEADING.test(corner)))
    )
      return true;
    if (words === 1 && isNamed(corner) && numbers > 0 && hasNames) return false;
  }
  if (cells.length === width - 1 && isCounting(cells) && areLabelled && (width > 2 || table.isQuoted(row)))
    return true;
  if (isNamed(corner) && words === 1 && numbers > 0 && below.length === 0) return false;
  if (width > 1 && numbers >= width && words < numbers) return false;
  if (words === 0)
    return (
      numbers === 0 &&
      cells.length !== width &&
      !cells.some((cell) => cell && isMissing(cell) && !/^[-.*?]{3,}$/.test(cell))
    );
  return numbers === 0 || cells.length !== width || (dialect.separator === ' ' && words > numbers);
}

/** `given` is the first row of numbers, if the user has said so. `comment` has the cells of a comment above them. */
export function marginsOf(table: Cells, comment: readonly string[] | undefined, given?: number): Margins {
  const { count, dialect } = table;
  const lastWidth = Math.max(table.at(count - 1).length, count > 2 ? table.at(count - 2).length : 0);
  let first = given ?? 0;
  while (given === undefined && first < count && isHeading(table, first, lastWidth)) first++;
  const rows = sampleBelow(table, first - 1);
  const above = Array.from({ length: Math.min(first, 3) }, (_, k) => table.at(first - 1 - k));
  const fullest = rows.reduce((most, { length }) => Math.max(most, length), 0);
  const header = above.find(({ length }) => length >= fullest - 1 && length > Number(fullest > 2));
  const labelsIn = (column: number): string[] => rows.map((cells) => cells[column] ?? '');
  const areNames = (column: number): boolean =>
    rows.length > 0 && labelsIn(column).every((cell) => isWord(cell, dialect));

  // R leaves out the heading of its row names.
  const isShort =
    header?.length === fullest - 1 && (table.isQuoted(first) || areNames(0) || isCounting(labelsIn(0)));
  const named = isShort ? ['', ...header] : (header ?? (comment?.length === fullest ? comment : undefined));
  const headings = Array.from({ length: fullest }, (_, column) =>
    named && named.length >= fullest ? named[column] : '',
  );
  const isLabel = (column: number): boolean => {
    if (areNames(column)) return true;
    if (!named || named.length < fullest) return false;
    if (/^(|unnamed.*)$/i.test(headings[column])) return true;
    const isCounted = isCounting(labelsIn(column));
    return (
      isCounted && (INDEX_HEADING.test(headings[column]) || (column === 0 && isCounting(headings.slice(1))))
    );
  };
  const labels: number[] = [];
  while (labels.length < fullest - 1 && isLabel(labels.length)) labels.push(labels.length);

  const hasFractions = rows.some((cells) => cells.some((cell) => /[.,]/.test(cell)));
  const isGuessed = given === undefined && rows.length > 1;
  const unnamedCounter = headings.findIndex(
    (heading, column) => heading === '' && !labels.includes(column) && isCounting(labelsIn(column)),
  );
  const doubts = [
    isGuessed &&
      !named &&
      isCounting(rows[0], [0]) &&
      (fullest > 2 || hasFractions) &&
      `Line ${table.lineAt(first)} counts up from 0, and was read as a row. If it is a heading, say that the numbers start on the next line, as FILE:@${table.lineAt(first + 1)} does.`,
    labels.length === 0 &&
      fullest > 1 &&
      rows.length > 2 &&
      isCounting(labelsIn(0)) &&
      !/^[xt]$/i.test(headings[0]) &&
      'Column 1 counts the rows, and was read as values. If it is an index, leave it out.',
    header &&
      rows.length > 2 &&
      unnamedCounter > 0 &&
      `Column ${unnamedCounter + 1} has no heading and counts the rows, and was read as values. If it is an index, leave it out.`,
    isGuessed &&
      header?.some((cell) => /[.,]/.test(cell) && cellValue(cell, dialect)) &&
      `Line ${table.lineAt(first - 1)} has numbers in it, and was skipped as a heading.`,
    header &&
      dialect.separator !== ' ' &&
      header.length > fullest &&
      fullest > 1 &&
      `The header names ${header.length} columns, and only ${fullest} hold numbers.`,
  ];
  return { first, headings, labels, doubts: doubts.filter((doubt) => typeof doubt === 'string') };
}
