// A table of numbers as text, with whatever title, header and labels stand around it.

import { InputError } from '../errors';
import { counted } from '../units';
import { type ReadArray, zeroArray } from './arrays';
import { guessPicks, type Pick, picksNamed } from './column-roles';
import {
  cellsOf,
  cellValue,
  commentAbove,
  type Dialect,
  type Gap,
  isMissing,
  plainCharacters,
  SEPARATOR_NAMES,
  sniffDialect,
  tableLines,
} from './dialect';
import { type Cells, marginsOf } from './headings';
import { numberIn } from './number-text';
import { plainRows } from './printed';
import type { Row } from './table';
import type { TextLine } from './text';

/** How a table was taken, for the user to see and correct. */
export interface TableReading {
  /** The first few, from the top of the file. */
  readonly rows: readonly Row[];
  /** The line of the first row of numbers. */
  readonly firstLine: number;
  readonly headings: readonly string[];
  readonly picks: readonly Pick[];
}

const SHOWN_ROWS = 12;
const SHOWN_CELLS = 40;

const excerpt = (text: string): string =>
  `"${text.trim().slice(0, 30)}${text.trim().length > 30 ? '…' : ''}"`;

/** Refuses commas that could be read in two ways, or gives a warning where one way is far likelier. */
function doubtAboutCommas(
  rows: readonly TextLine[],
  header: string[] | undefined,
  dialect: Dialect,
  areColumnsNamed: boolean,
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
    areColumnsNamed ||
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

const MISSING_ADVICE = 'Fill it in, or take that row out of all the files that go with this one.';

function refuseCell(cell: string | undefined, line: number, row: number, col: number): never {
  const place = `Line ${line} (row ${row + 1}, column ${col + 1})`;
  if (!cell && row + col === 0)
    throw new InputError(
      `${place} has an empty cell. If that line holds headings, say that the numbers start on the next, as FILE:@${line + 1} does.`,
    );
  if (!cell) throw new InputError(`${place} has an empty cell. ${MISSING_ADVICE}`);
  const hint = /^(\.\.\.|…|⋮|⋱)$/.test(cell)
    ? ' This is a shortened print of an array; save the array to a file instead.'
    : isMissing(cell)
      ? ` The value is missing. ${MISSING_ADVICE}`
      : /^-?\d[\d.,' ]*$/.test(cell)
        ? ' Use one decimal mark throughout, and no thousands separators.'
        : '';
  const isNumber = numberIn(cell) && (!hint || isMissing(cell));
  throw new InputError(
    `${place} has ${excerpt(cell)}, which is not a ${isNumber ? 'finite ' : ''}number.${hint}`,
  );
}

/** A row with no values is refused where it must be one. Where it may be a margin, the result is a warning. */
function doubtAboutGaps(
  gaps: readonly Gap[],
  first: number,
  count: number,
  width: number,
  hasHeading: boolean,
): string | undefined {
  const inside = gaps.filter(({ after }) => after > first && after < count);
  const isDoubleSpaced =
    new Set(inside.map(({ after }) => after)).size === count - first - 1 && count - first > 2;
  const hasCells = ({ content }: Gap): boolean => /[,;|"\t]/.test(content);
  const isRow = (gap: Gap): boolean =>
    inside.includes(gap)
      ? hasCells(gap) || (width === 1 && !isDoubleSpaced)
      : gap.after >= first &&
        hasCells(gap) &&
        (gap.after === first ? hasHeading || width === 1 : width === 1 && gap.content.includes('"'));
  const missing = (isDoubleSpaced ? gaps.filter(hasCells) : gaps).find(isRow);
  if (missing)
    throw new InputError(
      `Line ${missing.line} (row ${missing.after - first + 1}) has no value. ${MISSING_ADVICE}`,
    );
  const skipped =
    gaps.find((gap) => gap.after >= first && hasCells(gap)) ?? (isDoubleSpaced ? undefined : inside[0]);
  return skipped && `Line ${skipped.line} is empty, and was not counted as a row.`;
}

function fill(
  rows: readonly TextLine[],
  width: number,
  picks: readonly Pick[],
  dialect: Dialect,
  factor: number,
): ReadArray {
  const array = zeroArray(rows.length, picks.length);
  const firstWidth = cellsOf(rows[0].content, dialect).length;
  rows.forEach(({ content, line }, row) => {
    const cells = cellsOf(content, dialect);
    // Empty cells at the end of a line were dropped, and its separators show whether there were any.
    const isShort =
      cells.length < width && (dialect.separator === ' ' || content.split(dialect.separator).length < width);
    if (cells.length > width || (isShort && picks.length + 1 >= width))
      throw new InputError(
        `Line ${line} has ${counted(cells.length, 'cell')}, and ${cells.length === firstWidth ? `other lines have ${width}` : `line ${rows[0].line} has ${firstWidth}`}.`,
      );
    picks.forEach((pick, k) =>
      pick.forEach((col = 0, part) => {
        const value = cellValue(cells[col] ?? '', dialect);
        if (
          !value ||
          !Number.isFinite(factor * value[0]) ||
          !Number.isFinite(factor * value[1]) ||
          (pick.length > 1 && value[1] !== 0)
        )
          refuseCell(cells[col], line, row, col);
        const at = 2 * (row + k * rows.length);
        array.data[at + part] = factor * value[0];
        if (pick.length === 1) array.data[at + 1] = factor * value[1];
      }),
    );
  });
  return array;
}

/** `asked` is COLUMNS, COLUMNS@LINE or @LINE, with the line on which the numbers start. What it leaves open is guessed, and the notes say how. */
export function readDelimited(
  given: string,
  asked?: string,
): { table: TableReading; array?: ReadArray; fault?: string } {
  const [, columns, firstLine] = /^(.*?)(?:@(\d+))?$/s.exec(asked ?? '') ?? [];
  const { text, factor = 1, warning } = plainRows(plainCharacters(given));
  const { lines, gaps } = tableLines(text);
  if (lines.length === 0) throw new InputError('It holds no numbers.');
  const dialect = sniffDialect(lines);
  const cells: Cells = {
    count: lines.length,
    at: (row) => cellsOf(lines[row].content, dialect),
    lineAt: (row) => lines[row].line,
    isQuoted: (row) => lines[row]?.content.trimStart().startsWith('"'),
    dialect,
  };
  const start =
    firstLine === undefined ? undefined : lines.filter(({ line }) => line < Number(firstLine)).length;
  const { first, headings, labels, doubts } = marginsOf(
    cells,
    commentAbove(text, lines[0].line, dialect),
    start,
  );
  if (first === lines.length)
    throw new InputError(`It holds no row of numbers. Its first line is ${excerpt(lines[0].content)}.`);
  const { picks, note } = columns
    ? { picks: picksNamed(headings, columns), note: undefined }
    : guessPicks(headings, labels);
  const shown = lines
    .slice(0, Math.min(first, 3 * SHOWN_ROWS) + SHOWN_ROWS)
    .map(({ line }, row) => ({ line, cells: cells.at(row).slice(0, SHOWN_CELLS) }));
  const table = { rows: shown, firstLine: lines[first].line, headings, picks };
  try {
    const rows = lines.slice(first);
    const warnings = [
      doubtAboutCommas(rows, first > 0 ? cells.at(first - 1) : undefined, dialect, Boolean(columns)),
      doubtAboutGaps(gaps, first, lines.length, headings.length, first > 0),
      ...doubts.filter((doubt) => !(columns && doubt.startsWith('Column'))),
      warning,
    ].filter((doubt) => doubt !== undefined);
    const array = fill(rows, headings.length, picks, dialect, factor);
    const notes = [
      headings.length > 1 && `Cells are parted by ${SEPARATOR_NAMES[dialect.separator]}.`,
      dialect.hasDecimalComma && 'Commas mark decimals.',
      first > 0 &&
        `${first === 1 ? 'One line' : `${first} lines`} of heading, from ${excerpt(lines[0].content)}, ${first === 1 ? 'was' : 'were'} skipped.`,
      !columns &&
        labels.length > 0 &&
        (labels.length > 1
          ? `The first ${labels.length} columns hold labels, and were skipped.`
          : 'The first column holds labels, and was skipped.'),
      note,
    ].filter((one) => typeof one === 'string');
    return { table, array: { ...array, isVector: array.cols === 1, notes, warnings } };
  } catch (error) {
    if (error instanceof InputError) return { table, fault: error.message };
    throw error;
  }
}
