// How a table of numbers is laid out as text: its lines, its separator and its decimal mark.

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
/** A spreadsheet's error cell is # and capitals. Most end in ! or ?, and these are what some languages write for #N/A. */
const ERROR_CELL = /^#[^\s,;|"#\p{Ll}]{2,}(?![^\s,;|"])/u;
const SURE_ERROR =
  /[!?]$|^#\p{L}\/\p{L}$|^#(NV|YOK|BRAK|PUUTTUU|HIÁNYZIK|NENÍ\S*|NEDOSTUPNÝ|SPILL|GETTING_DATA)$/u;
const SNIFFED_LINES = 200;

/** Blanks, and what programs and spreadsheets in any language write for a value that they lack. */
export function isMissing(cell: string | undefined): boolean {
  return (
    !cell ||
    /^([-+]?nan|n\/?a|na_\w+|<na>|nat|null|none|nil|missing(\[.*)?|[-.?*]+|#\S+|err:\d+)$/i.test(cell)
  );
}

/** Among the numbers, anything that looks like an error cell is taken for one, as a dropped row does more harm than a refused comment. */
function withoutComment(content: string, isAmongNumbers: boolean): string {
  for (const { index } of content.matchAll(/(?<![^\s])(?:#|%|\/\/)/g)) {
    const [cell] = ERROR_CELL.exec(content.slice(index)) ?? [];
    const isError =
      cell &&
      (SURE_ERROR.test(cell) || (isAmongNumbers && /^#\p{L}+$/u.test(cell) && !/^#(END|EOF)/.test(cell)));
    if (!isError) return content.slice(0, index);
  }
  return content;
}

/** A line with no cell that holds anything. */
export interface Gap extends TextLine {
  /** How many lines with cells come before it. */
  readonly after: number;
}

/** Without comments. Lines with nothing in their cells are set apart. */
export function tableLines(text: string): { lines: TextLine[]; gaps: Gap[] } {
  const lines: TextLine[] = [];
  const gaps: Gap[] = [];
  let isAmongNumbers = false;
  for (const { content, line } of linesOf(text)) {
    const kept: string = /^\s*"?sep=/.test(content)
      ? ''
      : /[#%/]/.test(content)
        ? withoutComment(content, isAmongNumbers)
        : content;
    isAmongNumbers ||= /^[\s"+.-]*\d/.test(kept);
    if (/[^\s,;"|]/.test(kept)) lines.push({ content: withWholeNumbers(kept), line });
    else if (kept === content) gaps.push({ content, line, after: lines.length });
  }
  return { lines, gaps };
}

/** With plain minus signs and spaces, and without marks that do not show. */
export function plainCharacters(text: string): string {
  return (
    text
      // eslint-disable-next-line no-control-regex -- Old Windows tools end a file with Ctrl-Z.
      .replace(/[\uFEFF\u200B\x1A]/g, '')
      .replace(/[−–]/g, '-')
      .replaceAll('\u00A0', ' ')
  );
}

/** NumPy's savetxt and many archives name their columns in the last comment. */
export function commentAbove(text: string, line: number, dialect: Dialect): string[] | undefined {
  let comment: string | undefined;
  for (const above of linesOf(text)) {
    if (above.line >= line) break;
    comment = /^\s*[#%]+\s*(\S.*)/.exec(above.content)?.[1] ?? comment;
  }
  return comment === undefined
    ? undefined
    : cellsOf(comment, comment.includes(',') ? { ...dialect, separator: ',' } : dialect);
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
