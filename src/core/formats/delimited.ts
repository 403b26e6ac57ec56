// A table of numbers as text, with whatever title, header and labels stand around it.

import { InputError } from '../errors';
import { zeroArray, type ReadArray } from './arrays';
import { cellsOf, cellValue, SEPARATOR_NAMES, sniffDialect, tableLines, type Dialect } from './dialect';
import { numberIn } from './number-text';
import type { TextLine } from './text';

const excerpt = (text: string): string =>
  `"${text.trim().slice(0, 30)}${text.trim().length > 30 ? '…' : ''}"`;

/** A line of words above the numbers. A row of numbers with one slip in it is not. */
function isHeading(cells: string[], width: number, dialect: Dialect): boolean {
  const words = cells.filter(
    (cell) =>
      !cellValue(cell, dialect) && !/^[-+.,\d(]*\d|^#|^N\/?A$|^null$/i.test(cell) && /[\p{L}=-]/u.test(cell),
  ).length;
  const numbers = cells.filter((cell) => cellValue(cell, dialect)).length;
  if (width > 1 && numbers >= width && words < numbers) return false;
  if (words === 0) return numbers === 0 && cells.length !== width;
  return numbers === 0 || cells.length !== width || (dialect.separator === ' ' && words > numbers);
}

/** Refuses commas that could be read in two ways, or gives a warning where one way is far likelier. */
function doubtAboutCommas(
  rows: readonly TextLine[],
  header: string[] | undefined,
  dialect: Dialect,
): string | undefined {
  const example = (line: TextLine): string => `Line ${line.line} has ${excerpt(line.content)}`;
  if (dialect.hasDecimalComma) {
    const isGrouped = ({ content }: TextLine): boolean =>
      cellsOf(content, dialect).every((cell) => /^-?(\d+|[1-9]\d{0,2},\d{3})$/.test(cell));
    if (dialect.separator !== ';' && rows.every(isGrouped))
      throw new InputError(
        `${example(rows[0])}: its commas could mark decimals or thousands. Write decimal points, and no thousands.`,
      );
    return undefined;
  }
  if (
    dialect.separator !== ',' ||
    header?.length === 2 ||
    !rows.every(({ content }) => /^\s*-?\d+(,\d+(e[+-]?\d+)?)?\s*$/i.test(content))
  )
    return undefined;
  const pair = rows.find(({ content }) => content.includes(','));
  // A leading zero or five digits after the comma, or −0 before it, is more like a decimal than a column.
  const likelyDecimal = rows.find(({ content }) => /,(0\d|\d{5})|-0,/.test(content));
  if (pair && (likelyDecimal || header?.length === 1 || !rows.every(({ content }) => content.includes(','))))
    throw new InputError(
      `${example(likelyDecimal ?? pair)}, which could be two columns or one number with a decimal comma. Write decimal points, or end each line with a semicolon.`,
    );
  return (
    pair &&
    `${example(pair)}, which was read as two columns. If the comma marks decimals, end each line with a semicolon.`
  );
}

function refuseCell(cell: string, line: number, row: number, col: number): never {
  const place = `Line ${line} (row ${row + 1}, column ${col + 1})`;
  if (cell === '') throw new InputError(`${place} has an empty cell. Write 0 if it is zero.`);
  const hint = /^(\.\.\.|…|⋮|⋱)$/.test(cell)
    ? ' This is a shortened print of an array; save the array to a file instead.'
    : /^-?\d[\d.,' ]*$/.test(cell)
      ? ' Use one decimal mark throughout, and no thousands separators.'
      : '';
  throw new InputError(
    `${place} has ${excerpt(cell)}, which is not a ${numberIn(cell) && !hint ? 'finite ' : ''}number.${hint}`,
  );
}

export function readDelimited(text: string): ReadArray {
  const lines = tableLines(text);
  if (lines.length === 0) throw new InputError('It holds no numbers.');
  const dialect = sniffDialect(lines);
  const cellsAt = (k: number): string[] => cellsOf(lines[k].content, dialect);
  const lastWidth = cellsAt(lines.length - 1).length;

  // An empty corner, as pandas and R write it, has the rows' labels under it and the columns' beside it.
  const hasCorner = (k: number): boolean =>
    k + 1 < lines.length &&
    cellsAt(k)[0] === '' &&
    cellsAt(k)
      .slice(1)
      .every((cell, col) => cell === String(col) || !cellValue(cell, dialect));
  let first = 0;
  while (
    first < lines.length &&
    !(first > 0 && hasCorner(first - 1)) &&
    (hasCorner(first) || isHeading(cellsAt(first), lastWidth, dialect))
  )
    first++;
  if (first === lines.length)
    throw new InputError(`It holds no row of numbers. Its first line is ${excerpt(lines[0].content)}.`);
  const rows = lines.slice(first);
  const header = first > 0 ? cellsAt(first - 1) : undefined;
  const labels = Number(first > 0 && hasCorner(first - 1));
  const warnings = [doubtAboutCommas(rows, header, dialect) ?? []].flat();

  const width = cellsAt(first).length - labels;
  const isPaired =
    header?.length === width + labels &&
    width % 2 === 0 &&
    header
      .slice(labels)
      .every((name, col) => (col % 2 ? /^im(ag(inary)?)?(\b|_|\d)/i : /^re(al)?(\b|_|\d)/i).test(name));
  const array = zeroArray(rows.length, isPaired ? width / 2 : width);
  rows.forEach(({ content, line }, row) => {
    const cells = cellsOf(content, dialect).slice(labels);
    cells.slice(0, width).forEach((cell, col) => {
      const value = cellValue(cell, dialect);
      if (!value || !Number.isFinite(value[0]) || !Number.isFinite(value[1]) || (isPaired && value[1] !== 0))
        refuseCell(cell, line, row, col);
      if (isPaired) array.data[2 * (row + (col >> 1) * rows.length) + (col % 2)] = value[0];
      else [array.data[2 * (row + col * rows.length)], array.data[2 * (row + col * rows.length) + 1]] = value;
    });
    if (cells.length !== width)
      throw new InputError(`Line ${line} has ${cells.length} cells, and line ${rows[0].line} has ${width}.`);
  });
  if (
    !header &&
    rows.length > 1 &&
    cellsAt(first).every((cell, col) => cell === String(col)) &&
    cellsAt(first + 1).some((cell) => /[.,]/.test(cell))
  )
    warnings.push(
      `Line ${rows[0].line} counts up from 0, and was read as a row. If it is a header, remove it or start it with #.`,
    );

  if (header && !labels && header.some((cell) => /[.,]/.test(cell) && cellValue(cell, dialect)))
    warnings.push(
      `Line ${lines[first - 1].line} has a number among its words, and was skipped as a heading.`,
    );
  if (header && dialect.separator !== ' ' && header.length > width + labels && width > 1)
    warnings.push(`The header names ${header.length} columns, and only ${width + labels} hold numbers.`);

  const notes = [
    width > 1 && `Cells are parted by ${SEPARATOR_NAMES[dialect.separator]}.`,
    dialect.hasDecimalComma && 'Commas mark decimals.',
    first > 0 &&
      `${first === 1 ? 'One line' : `${first} lines`} of heading, from ${excerpt(lines[0].content)}, ${first === 1 ? 'was' : 'were'} skipped.`,
    labels > 0 && 'The first column holds labels, and was skipped.',
    isPaired && 'Columns were paired as real and imaginary parts.',
  ];
  return { ...array, isVector: array.cols === 1, notes: notes.filter((note) => note !== false), warnings };
}
