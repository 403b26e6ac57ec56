// A text as a table. Papa Parse splits the fields, at the separator with which a sample of lines reads best.
import Papa from 'papaparse';
import { InputError } from '../../errors';
import { plainRows } from '../printed';
import {
  askAboutCommas,
  cellReader,
  DECIMALS,
  plainCharacters,
  styleOf,
  sureStyle,
  THOUSANDS,
} from './cells';
import type { Answer, Choices } from './choices';
import { withWholeNumbers } from './numbers';
import { numberCell, type Table, TableBuilder } from './table';

/** In order of preference. A space stands for any run of white space. */
const SEPARATORS = { ';': 'semicolons', '\t': 'tabs', '|': 'bars', ',': 'commas', ' ': 'spaces' };
type Separator = keyof typeof SEPARATORS;

const SAMPLED_LINES = 100;
const SAMPLED_LENGTH = 600;
/** Stands for a comment, so that the lines keep their numbers. */
const COMMENT = '\x01';
/** A spreadsheet's error cell is # and capitals. Most end in ! or ?, and the others are what some languages write for #N/A. */
const NO_ERROR = String.raw`(?![^\s,;|]*[!?](?![^\s,;|])|\p{L}/\p{L}\b|(?:NV|YOK|BRAK|PUUTTUU|HIÁNYZIK|NENÍ|NEDOSTUPNÝ|SPILL|GETTING_DATA))`;
/** Among the numbers any such cell is taken for one, as a dropped row does more harm than a refused comment. */
const ANY_ERROR = /^\s*#(?!END|EOF)\p{Lu}{2,}(?![^\t,;|]|[,;] \p{L})/u;
const WHOLE_COMMENT = new RegExp(String.raw`^\s*(?:#${NO_ERROR}|%|//|\x60{3}|"?sep=)+\s*`, 'u');
/** It follows a number, and a per cent sign that is only a unit starts none. */
const LATE_COMMENT = new RegExp(
  String.raw`(?<=(?:^|[\s,;|])[-+(]?[\d.][^\s,;|"]*[,;]?)[ \t]+(?:#${NO_ERROR}|%(?= *[\p{L}%][^,;|]*$)|//)[^\t"]*$`,
  'u',
);
const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
/** What stays one field between spaces: anything in quotes, a date with a month's name, a clock with its half of the day, and a heading with its unit. */
const SPACED_FIELD = new RegExp(
  String.raw`"[^"]*"|(?:\d\d? ${MONTH}(?: \d{4})?|${MONTH} +\d\d?(?:,? \d{4})?)(?!\S)|[\d:.]+ [ap]m(?!\S)|\p{L}\S* (?:%|\(.*?\)|\[.*?\])(?!\S)|\S+`,
  'giu',
);

/** With one space between fields, and quotes around those that hold any. */
function singleSpaced(line: string): string {
  if (!/[^\d\s.,eEj+-]/.test(line))
    return /\s\s|[^\S ]/.test(line) ? line.trim().replace(/\s+/g, ' ') : line.trim();
  return (line.match(SPACED_FIELD) ?? [])
    .map((field) => (/^[^"].* /.test(field) ? `"${field}"` : field))
    .join(' ');
}

function split(
  lines: readonly string[],
  separator: Separator,
  onRow: (fields: string[], row: number) => void,
): void {
  const prepared = lines.map((line) =>
    separator === ' '
      ? singleSpaced(line)
      : line.includes(' "')
        ? line.replace(/(^|[,;|\t]) +"/g, '$1"')
        : line,
  );
  let row = 0;
  Papa.parse<string[]>(prepared.join('\n'), {
    delimiter: separator,
    newline: '\n',
    step: ({ data, errors }) => {
      if (errors.length > 0 && onRow.length > 1)
        throw new InputError(`Line ${row + 1} has a quotation mark that is not closed where its cell ends.`);
      onRow(data, row);
      row += prepared[row]?.includes('"') ? data.join().split('\n').length : 1;
    },
  });
}

function fieldsOf(line: string, separator: Separator): string[] {
  const fields: string[] = [];
  split([line], separator, (own) => fields.push(...own));
  return fields;
}

/** Tabs that only line the columns up start the nth field of every line at one place. Those around an empty cell do not. */
function areAligning(lines: readonly string[]): boolean {
  const startsOf = (line: string, stop: number): string => {
    let place = 0;
    return line
      .trimEnd()
      .split('\t')
      .flatMap((field) => {
        const start = place;
        place += stop * (1 + Math.floor(field.length / stop));
        return field.trim() ? start : [];
      })
      .join();
  };
  return (
    lines.length > 1 && [8, 4].some((stop) => new Set(lines.map((line) => startsOf(line, stop))).size === 1)
  );
}

/** `needsColumns` says that one column alone would be of no use, which settles what the comma in 1,5 is. */
export function tableOfText(given: string, choices: Choices, needsColumns = false): Table {
  const { text, factor = 1, warning, isList } = plainRows(plainCharacters(given), choices);
  const comments: string[] = [];
  let hasStarted = false;
  const lines = text.split(/\r*\n|\r/).map((line) => {
    const mark = /[#%/=`]/.test(line)
      ? hasStarted && ANY_ERROR.test(line)
        ? null
        : WHOLE_COMMENT.exec(line)
      : undefined;
    if (mark && !hasStarted) comments.push(line.slice(mark[0].length));
    hasStarted ||= !mark && line.trim() !== '';
    return mark
      ? COMMENT
      : withWholeNumbers(mark === null && /\s[#%/]/.test(line) ? line.replace(LATE_COMMENT, '') : line);
  });
  const withDigits = lines.filter((line) => /\d/.test(line));
  // Titles and headings may hold numbers too, and say nothing of the separator.
  const start = withDigits.findIndex((line) => !/^[\s"]*\p{L}/u.test(line));
  const filled = withDigits.slice(
    start >= 0 && start <= withDigits.length / 2 + 1 ? start : withDigits.length >> 1,
  );
  const sample = filled
    .filter((_, k) => k % Math.ceil(filled.length / SAMPLED_LINES) === 0)
    .map((line) =>
      line.length > SAMPLED_LENGTH ? line.slice(0, SAMPLED_LENGTH).replace(/[^\s;|]{0,40}$/, '') : line,
    );
  const isAligned = sample.some((line) => /\t\t/.test(line.trim())) && areAligning(sample);
  const isCommaInNumbers = choices.words.includes('comma') || choices.words.includes('thousands');
  const readings = (Object.keys(SEPARATORS) as Separator[])
    .filter((separator) => separator === ' ' || sample.some((line) => line.includes(separator)))
    .filter((separator) => !(separator === '\t' && isAligned))
    .map((separator) => {
      const rows = sample.map((line) => fieldsOf(line, separator));
      return { separator, rows, ...styleOf(rows, choices) };
    })
    .filter(
      ({ separator, rows }) =>
        separator !== ',' || !isCommaInNumbers || rows.some((row) => row.join('').includes(',')),
    );
  // Spaces would also close up an empty cell, so they must read clearly more.
  const best = readings.reduce((a, b) => ((b.separator === ' ' ? 0.8 : 1) * b.score > a.score ? b : a));
  const { separator } = best;
  if (separator === ',' && !needsColumns && !isList && !choices.columns && choices.words.length === 0)
    refuseLoneColumn(lines, filled);
  const style = separator === ';' ? best.style : sureStyle(best, best.rows);

  const table = new TableBuilder();
  const read = cellReader(style);
  split(lines, separator, (fields, row) => {
    if (lines[row] === COMMENT) return;
    const isBlankLine = fields.length === 1 && !lines[row]?.trim();
    const cells = isBlankLine ? [] : fields.map(read);
    table.add(
      row + 1,
      factor === 1
        ? cells
        : cells.map((cell) =>
            cell.kind === 'number' ? numberCell(factor * cell.re, factor * cell.im) : cell,
          ),
      fields,
    );
  });
  const comment = comments.findLast((one) => /\p{L}/u.test(one));
  const notes = [
    best.rows.some((row) => row.slice(1).some(Boolean)) && `Cells are parted by ${SEPARATORS[separator]}.`,
    style.decimal === ',' && 'Commas mark decimals.',
    style.isGrouped && `${style.decimal === ',' ? 'Points' : 'Commas'} part thousands.`,
  ];
  return Object.assign(table, {
    comment:
      comment === undefined
        ? undefined
        : fieldsOf(comment, comment.includes(',') ? ',' : comment.includes(separator) ? separator : ' ').map(
            (one) => one.trim(),
          ),
    isSpaced: separator === ' ',
    notes: notes.filter((note) => note !== false),
    warnings: warning === undefined ? [] : [warning],
  });
}

/**
 * Asks where every line could be one number with a comma in it. Two headings say not, and so does a trailing zero among
 * decimals of several lengths.
 */
function refuseLoneColumn(lines: readonly string[], numbers: readonly string[]): void {
  const example = numbers.find((line) => line.includes(','))?.trim() ?? '';
  if (
    lines.slice(0, lines.indexOf(numbers[0])).some((line) => /^[^,]*\p{L}[^,]*,[^,]*\p{L}[^,]*$/u.test(line))
  )
    return;
  const meanings: Answer[] = [];
  const lengths = new Set(numbers.map((line) => /,(\d+)/.exec(line)?.[1].length));
  const isTrimmed =
    lengths.size === 1 || lengths.has(undefined) || !numbers.some((line) => /,[1-9]\d*0\s*$/.test(line));
  if (
    isTrimmed &&
    numbers.every((line) => /^\s*-?(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+(e[+-]?\d+)?)?\s*$/i.test(line))
  )
    meanings.push(DECIMALS);
  if (numbers.every((line) => /^\s*-?(\d{1,3}|[1-9]\d{0,2}(,\d{3})+)(\.\d+)?\s*$/.test(line)))
    meanings.push(THOUSANDS);
  if (meanings.length > 0)
    throw askAboutCommas(example, [...meanings, { label: 'Columns', value: '@point' }]);
}
