// From what is written in a cell to its type.
import { sumBy } from '../../numbers';
import { Ambiguity, type Answer, type Choices } from './choices';
import { dateReader } from './dates';
import { type NumberStyle, styledNumberIn } from './numbers';
import { BLANK, type Cell, isValue, SAMPLED_ROWS } from './table';

/** What programs, and spreadsheets in any language, write for a value that they lack. */
const MISSING = /^([-+]?nan|n\/?a|na_\w+|<na>|nat|null|none|nil|missing(\[.*)?|[-.?*]{1,3}|err:\d+)$/iu;
/** A label may hold a digit, but a number with a slip in it starts with one. */
const isWord = (text: string): boolean =>
  /^(?![-+.,\d(]*\d).*\p{L}|^[-=_*%#:]+$|^\[\d*,\d*\]$|^\d+ ?\p{L}{3}/u.test(text);

/** What a wrong separator leaves: a word with numbers still in it, or the tail of 1,000.5. */
const MISCUT = /\p{L}.*(?:[,;|\t]|\s\s)\s*[-+]?\d[\d.]*$|\p{L}\S*\d\S* -?\d|^0\d\d\.\d/u;
/** These stand for values, so a line of them is refused and not skipped. */
const SPELLED_VALUE = /^[-+]?(pi|π|infinity|∞|true|false|indeterminate|complexinfinity)$/i;

const STYLES: readonly NumberStyle[] = [false, true].flatMap((isGrouped) =>
  (['.', ','] as const).map((decimal) => ({ decimal, isGrouped })),
);

/** Plain minus signs and spaces, and no marks that do not show. Old Windows tools end a file with Ctrl-Z. */
export function plainCharacters(text: string): string {
  if (!/[^ -~\t\r\n]/.test(text)) return text;
  return (
    text
      // eslint-disable-next-line no-control-regex -- See above.
      .replace(/[\uFEFF\u200B\x1A]/g, '')
      .replace(/[−–]/g, '-')
      .replace(/(?<=\d)[\u00A0\u202F\u2009](?=\d{3}(?!\d))/g, "'")
      .replace(/[\u00A0\u202F]/g, ' ')
  );
}

export function cellReader(style: NumberStyle, dateIn = dateReader()): (written: string) => Cell {
  return (written) => {
    // Nearly every cell is a plain number. JavaScript would also take a blank, and 0x10.
    const plain = style.decimal === '.' ? Number(written) : NaN;
    if (plain % 1 || (Number.isInteger(plain) && /^[-+.\de]+$/.test(written)))
      return { kind: 'number', re: plain, im: 0 };
    const text = written.trim();
    if (text === '') return BLANK;
    // A lone i or j is more often a heading. An array that needs a number there takes it as one.
    const number = /^[ij]$/i.test(text) ? undefined : styledNumberIn(text, style);
    if (number && !Number.isNaN(number[0]) && !Number.isNaN(number[1]))
      return { kind: 'number', re: number[0], im: number[1] };
    return number || /^#(?!.*\p{Ll})\D./u.test(text) || MISSING.test(text)
      ? { kind: 'empty', text }
      : (dateIn(text) ?? { kind: 'text', text });
  };
}

export interface Styled {
  readonly style: NumberStyle;
  /** The rows whose cells are all values, words or empty. One with other cells counts for a part. */
  readonly score: number;
  /** Another style reads as many. */
  readonly isTied: boolean;
}

/** The style in which some rows read best. */
export function styleOf(rows: readonly (readonly string[])[], { words }: Choices): Styled {
  const dateIn = dateReader();
  const said = words.includes('comma')
    ? ','
    : words.includes('point') || words.includes('thousands')
      ? '.'
      : undefined;
  const allowed = STYLES.filter(({ decimal }) => decimal === (said ?? decimal));
  const scores = allowed.map((style) => {
    const read = cellReader(style, dateIn);
    const scoreOf = (row: readonly string[]): number => {
      const cells = row.map(read);
      const values = cells.filter(isValue).length;
      const slips = cells.filter(
        (cell, col) => (cell.kind === 'text' && !isWord(cell.text)) || MISCUT.test(row[col]),
      ).length;
      return values === 0 ? 0 : slips === 0 ? 1 : values / (values + slips) / 2;
    };
    // One cell such as 1.234 among decimal commas may be a slip, and not a thousand.
    const isUnproven = style.isGrouped && allowed.length === STYLES.length;
    return sumBy(rows, scoreOf) - (isUnproven ? 1 : 0);
  });
  const score = Math.max(...scores);
  const style = allowed[scores.indexOf(score)];
  const isTied = style === STYLES[1] && allowed.length === STYLES.length && scores[2] + 1 >= score;
  return { style, score, isTied };
}

export const DECIMALS: Answer = { label: 'Decimals', value: '@comma' };
export const THOUSANDS: Answer = { label: 'Thousands', value: '@thousands' };

export function askAboutCommas(example: string, meanings: readonly Answer[]): Ambiguity {
  return new Ambiguity(
    `In "${example}", the comma could mark ${meanings.map(({ label }) => label.toLowerCase()).join(' or ')}.`,
    meanings,
  );
}

/** It asks where commas could mark decimals or thousands. */
export function sureStyle({ style, isTied }: Styled, rows: readonly (readonly string[])[]): NumberStyle {
  if (isTied)
    throw askAboutCommas(rows.flat().find((text) => /\d,\d/.test(text)) ?? '', [DECIMALS, THOUSANDS]);
  return style;
}

export const isName = (cell: Cell | undefined): boolean =>
  cell?.kind === 'text' && isWord(cell.text) && !SPELLED_VALUE.test(cell.text);
export const isWhole = (cell: Cell | undefined): boolean =>
  cell?.kind === 'number' && Number.isInteger(cell.re) && cell.im === 0;

/** It looks no further than the head of a sample, whose rows follow each other. */
export function isCounting(cells: readonly (Cell | undefined)[], starts = [0, 1]): boolean {
  return (
    cells.length > 0 &&
    starts.some((start) =>
      cells
        .slice(0, SAMPLED_ROWS)
        .every((cell, k) => cell?.kind === 'number' && cell.re === start + k && !cell.im),
    )
  );
}
