// Arrays as programs print them for people to read, rewritten as plain rows.
import { InputError } from '../errors';
import { addEntry, finite, type ReadArray, zeroArray } from './arrays';
import { Ambiguity, type Choices } from './table/choices';
import { numberIn } from './table/numbers';

export interface PlainRows {
  readonly text: string;
  /** Every number is to be multiplied by it. */
  readonly factor?: number;
  readonly warning?: string;
  /** It stood in brackets, where a comma always parts two entries. */
  readonly isList?: boolean;
}

const FEW_DIGITS =
  'This is a display, which keeps only a few digits. Save the array to a file to keep them all.';
const ASSIGNMENT = String.raw`(?:[\w.]+\s*=\s*)?`;
const OPENING = new RegExp(
  String.raw`^\s*${ASSIGNMENT}((?:\w+\.)?(?:array|Array|matrix|tensor)\(|(?:Complex|Float|Int)\w*)?\[\s*(?=[[\d.(+-]|n[pa]|inf)`,
);
/** NumPy wraps a printed vector at 75 characters, which leaves lines at least this long. */
const WRAPPED_LENGTH = 45;

/** Mathematica's lists have braces, fractions, and long lines that end in a backslash. */
function fromBraces(text: string): string {
  if (!new RegExp(String.raw`^\s*${ASSIGNMENT}\{\s*[{\d.+\-I]`).test(text.slice(0, 200))) return text;
  return text
    .replace(/\\\r?\n\s*/g, '')
    .replace(/\s+/g, ' ')
    .replace(/(?<![\d.^])(\d+)\/(\d+)(?![\d.])/g, (_, top: string, bottom: string) =>
      String(Number(top) / Number(bottom)),
    )
    .replaceAll('{', '[')
    .replaceAll('}', ']');
}

/** Lists in brackets, as NumPy, MATLAB, Julia and JSON print them. */
function fromBrackets(text: string, { words }: Choices): PlainRows {
  const opening = OPENING.exec(text.slice(0, 200));
  if (!opening || !text.includes(']')) return { text };
  // NumPy pads a real part with spaces, up to the sign of the imaginary one.
  const inner = text
    .slice(opening[0].length, text.lastIndexOf(']'))
    .replace(/np\.[a-z]+\d+\(([^()]*)\)/g, '$1')
    .replace(/(?<=[\d.]) +(?=[+-][\d.]+(e[+-]\d+)?j)/g, '');
  if (/^\[\s*\[/.test(inner)) throw new InputError('It has 3 axes or more; a vector or a matrix is needed.');
  if (inner.startsWith('['))
    return {
      text: inner
        .replace(/\s+/g, ' ')
        .replace(/ ?\] ?,? ?/g, '\n')
        .replaceAll('[', ''),
    };
  if (inner.includes(';'))
    return { text: inner.replace(/\.\.\.\s*\n/g, ' ').replace(/;[ \t]*(\r?\n)?/g, '\n') };
  const wrapped = inner.trim().split('\n').slice(0, -1);
  const isList =
    opening[1]?.endsWith('(') || (wrapped.length > 0 && wrapped.every((line) => /,\s*$/.test(line)));
  const isPrinted =
    wrapped.length > 0 &&
    !/[=,]/.test(opening[0] + inner) &&
    wrapped.every(({ length }) => length >= WRAPPED_LENGTH && length <= 76);
  if ((!isList && !isPrinted) || words.includes('rows')) return { text: inner };
  const lengths = new Set(
    inner
      .trim()
      .split('\n')
      .map((line) => line.trim().split(/\s+/).length),
  );
  if (!isList && lengths.size === 1 && !words.includes('vector'))
    throw new Ambiguity(
      'The lines inside its brackets could be the rows of a matrix, or one vector as NumPy wraps it.',
      [
        { label: 'They are rows', value: '@rows' },
        { label: 'They are one vector', value: '@vector' },
      ],
    );
  return { text: inner.trim().replace(/\s*,\s*|\s+/g, '\n') };
}

const COLUMNS = /^[ \t]*Columns? \d+(?: (?:through|and) \d+)?:?[ \t\r]*$/m;
const COMMON_FACTOR = /^[ \t]*(\d\.\d+e[+-]\d+)[ \t]+\*[ \t\r]*$/m;

/** MATLAB and Octave take a common factor out, and show a wide matrix a few columns at a time. */
function fromDisplay(text: string): PlainRows | undefined {
  const start = text.slice(0, 400);
  const factor = COMMON_FACTOR.exec(start);
  if (!factor && !COLUMNS.test(start)) return undefined;
  const [whole, ...blocks] = text.replace(COMMON_FACTOR, '').split(COLUMNS);
  const parts = blocks.map((block) => block.trim().split(/\s*\n/));
  if (parts.some(({ length }) => length !== parts[0].length))
    throw new InputError('Its groups of columns differ in their number of rows.');
  return {
    text:
      parts.length > 0
        ? parts[0].map((_, row) => parts.map((part) => part[row]).join('  ')).join('\n')
        : whole,
    factor: factor ? Number(factor[1]) : undefined,
    warning: FEW_DIGITS,
  };
}

export function plainRows(text: string, choices: Choices): PlainRows {
  const rows = fromDisplay(text) ?? fromBrackets(fromBraces(text), choices);
  return { ...rows, isList: rows.text !== text };
}

const LISTED_ENTRY = /^[ \t]*\((\d+), ?(\d+)\)[ \t]+(?:->[ \t]*)?(\S+(?: [+-] \S+)?)[ \t\r]*$/;

/** A sparse matrix as MATLAB, Octave and SciPy display it: a place and a value on each line. Nothing, if the text is not that. */
export function readListedEntries(text: string): ReadArray | undefined {
  const first = text
    .slice(0, 600)
    .split('\n')
    .findIndex((line) => LISTED_ENTRY.test(line) && !/\(.*\(.*,/.test(line));
  if (first < 0) return undefined;
  const lines = text.split('\n');
  const heading = lines.slice(0, first).join(' ');
  const factor = Number(COMMON_FACTOR.exec(text.slice(0, 600))?.[1] ?? 1);
  const entries = lines.slice(first).flatMap((content, k) => {
    const [, row, col, cell] = LISTED_ENTRY.exec(content) ?? [];
    const value = cell === undefined ? undefined : numberIn(cell);
    if (value) return { row: Number(row), col: Number(col), value };
    if (content.trim() === '') return [];
    throw new InputError(
      `Line ${first + k + 1} is not a place and a number. If the display was shortened, save the matrix to a file instead.`,
    );
  });
  // SciPy counts from 0, and puts a tab before the value.
  const base = Number(!entries.some(({ row, col }) => row * col === 0) && !/, \d+\)\t/.test(lines[first]));
  const stated = /(?:shape \(|rows = )(\d+), (?:cols = )?(\d+)|(\d+)[×x](\d+) sparse/
    .exec(heading)
    ?.slice(1)
    .filter(Boolean)
    .map(Number);
  const [rows, cols] = (['row', 'col'] as const).map((side, axis) =>
    entries.reduce((most, entry) => Math.max(most, entry[side] + 1 - base), stated?.[axis] ?? 0),
  );
  const array = zeroArray(rows, cols);
  for (const { row, col, value } of entries)
    addEntry(array, row - base, col - base, factor * value[0], factor * value[1]);
  const notes = [
    `It lists the entries of a sparse matrix, counted from ${base}.${stated ? '' : ' Its size was taken from the last of them.'}`,
  ];
  return finite({
    ...array,
    notes,
    warnings: entries.some(({ value }) => !value.every(Number.isInteger)) ? [FEW_DIGITS] : [],
  });
}
