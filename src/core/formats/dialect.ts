// How a table of numbers is laid out as text: its lines, its separator and its decimal mark.

import { InputError } from '../errors';
import type { Complex } from '../linalg/matrix';
import { numberIn, withWholeNumbers } from './number-text';
import { linesOf, type TextLine } from './text';

export interface Dialect {
  /** A space stands for any run of white space. */
  readonly separator: string;
  readonly hasDecimalComma: boolean;
}

export const SEPARATOR_NAMES: Record<string, string> = {
  ';': 'semicolons',
  '\t': 'tabs',
  ',': 'commas',
  '|': 'bars',
  ' ': 'spaces',
};
/** Not a spreadsheet's #N/A or #DIV/0!, nor 50%, which have to be refused. */
const COMMENT = /(?:^|(?<=\s))(?:#(?![A-Z/0]+[!?]|N\/A)|%|\/\/).*/;
const SNIFFED_LINES = 200;

/** Lists in brackets, as NumPy, MATLAB, Julia and JSON print them, become plain rows. */
function withoutBrackets(text: string): string {
  const opening = /^\s*(?:\w+\s*=\s*)?(?:(?:np\.)?array\(|(?:Complex|Float|Int)\w*)?\[\s*(?=[[\d.(+-])/.exec(
    text.slice(0, 200),
  );
  if (!opening || !text.includes(']')) return text;
  // NumPy pads a real part with spaces, up to the sign of the imaginary one.
  const inner = text
    .slice(opening[0].length, text.lastIndexOf(']'))
    .replace(/(?<=[\d.]) +(?=[+-][\d.]+(e[+-]\d+)?j)/g, '');
  if (!inner.startsWith('[')) return /;/.test(inner) ? inner.replaceAll(';', '\n') : inner;
  return inner
    .replace(/\s+/g, ' ')
    .replace(/ ?\] ?,? ?/g, '\n')
    .replaceAll('[', '');
}

/** Without comments and empty rows. */
export function tableLines(text: string): TextLine[] {
  if (/^# type: (?!(complex |float |float complex |\w*int\d+ )?(matrix|scalar))/m.test(text.slice(0, 1000)))
    throw new InputError("It is in Octave's own text format, and holds no plain matrix. Save it with -v7.");
  const lines: TextLine[] = [];
  const plain = text
    // eslint-disable-next-line no-control-regex -- Old Windows tools end a file with Ctrl-Z.
    .replace(/[\uFEFF\u200B\x1A]/g, '')
    .replace(/[−–]/g, '-')
    .replaceAll('\u00A0', ' ');
  for (const { content, line } of linesOf(withoutBrackets(plain))) {
    const kept = /^\s*"?sep=/.test(content)
      ? ''
      : /[#%/]/.test(content)
        ? content.replace(COMMENT, '')
        : content;
    if (/[^\s,;"|]/.test(kept)) lines.push({ content: withWholeNumbers(kept), line });
  }
  return lines;
}

function splitQuoted(content: string, separator: string): string[] {
  const cells = [''];
  let isQuoted = false;
  for (const character of content) {
    if (character === '"') isQuoted = !isQuoted;
    else if (isQuoted || (separator === ' ' ? !/\s/.test(character) : character !== separator))
      cells[cells.length - 1] += character;
    else if (separator !== ' ' || cells.at(-1)) cells.push('');
  }
  return cells;
}

/** Without the empty cells at its end. */
export function cellsOf(content: string, { separator }: Dialect): string[] {
  const own = separator === ' ' ? content.trim() : content;
  const cells = (
    own.includes('"') ? splitQuoted(own, separator) : own.split(separator === ' ' ? /\s+/ : separator)
  ).map((cell) => cell.trim());
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

export function cellValue(cell: string, { hasDecimalComma }: Dialect): Complex | undefined {
  return hasDecimalComma && cell.includes('.')
    ? undefined
    : numberIn(hasDecimalComma ? cell.replaceAll(',', '.') : cell);
}

/** Spaces may lie inside cells, so they count this much less where another separator parts every line. */
const SPACES_BESIDE_ANOTHER = 0.6;

/** The one that reads the most lines whole, and then the most cells. `isOtherValue` accepts cells beside numbers. */
export function sniffDialect(lines: readonly TextLine[], isOtherValue?: (cell: string) => boolean): Dialect {
  const sample = lines.filter((_, k) => k % Math.ceil(lines.length / SNIFFED_LINES) === 0);
  const isParted =
    isOtherValue && [';', '\t', '|'].some((mark) => sample.every(({ content }) => content.includes(mark)));
  const scored = [false, true].flatMap((hasDecimalComma) =>
    Object.keys(SEPARATOR_NAMES).map((separator) => {
      const dialect = { separator, hasDecimalComma };
      const rows = sample.map(({ content }) =>
        cellsOf(content.slice(0, 2000), dialect)
          .slice(0, 30)
          .map((cell) => cellValue(cell, dialect) ?? isOtherValue?.(cell)),
      );
      const share = rows.reduce(
        (total, row) =>
          total + (row.filter(Boolean).length / Math.max(1, row.length)) * (row.every(Boolean) ? 1 : 0.9),
        0,
      );
      return { dialect, share: share * (isParted && ' ,'.includes(separator) ? SPACES_BESIDE_ANOTHER : 1) };
    }),
  );
  return scored.reduce((best, next) => (next.share > best.share ? next : best)).dialect;
}
