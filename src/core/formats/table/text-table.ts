// A text as a table.
import { InputError } from '../../errors';
import { plainRows } from '../printed';
import { cellReader, plainCharacters } from './cells';
import type { Choices } from './choices';
import { dialectOf } from './dialect';
import { COMMENT, fieldsOf, linesOf, SEPARATORS, splitLines } from './lines';
import { type Cell, isBlank, numberCell, type Table, TableBuilder } from './table';

/** `needsColumns` says that one column alone would be of no use. */
export function tableOfText(given: string, choices: Choices, needsColumns = false): Table {
  const { text, factor, warning, isList = false } = plainRows(plainCharacters(given), choices);
  const { lines, comment } = linesOf(text);
  const { separator, style } = dialectOf(lines, choices, needsColumns || isList);
  const read = cellReader(style);
  const readScaled = (field: string): Cell => {
    const cell = read(field);
    return factor && cell.kind === 'number' ? numberCell(factor * cell.re, factor * cell.im) : cell;
  };

  const table = new TableBuilder();
  let isParted = false;
  splitLines(lines, separator, (fields, index, isSound) => {
    if (!isSound)
      throw new InputError(`Line ${index + 1} has a quotation mark that is not closed where its cell ends.`);
    if (lines[index] === COMMENT) return;
    const cells = fields.length === 1 && !lines[index]?.trim() ? [] : fields.map(readScaled);
    isParted ||= cells.slice(1).some((cell) => cell.kind !== 'text' && !isBlank(cell));
    table.add(index + 1, cells, fields);
  });
  const notes = [
    isParted && `Cells are parted by ${SEPARATORS[separator]}.`,
    style.decimal === ',' && 'Commas mark decimals.',
    style.isGrouped && `${style.decimal === ',' ? 'Points' : 'Commas'} part thousands.`,
  ];
  const commentSeparator = ([',', separator] as const).find((mark) => comment?.includes(mark)) ?? ' ';
  return Object.assign(table, {
    comment: comment === undefined ? undefined : fieldsOf(comment, commentSeparator).map((one) => one.trim()),
    isSpaced: separator === ' ',
    notes: notes.filter((note) => typeof note === 'string'),
    warnings: warning === undefined ? [] : [warning],
  });
}
