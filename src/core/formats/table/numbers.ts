// One number, as NumPy, MATLAB, Mathematica, Julia, Fortran and spreadsheets write it.

import type { Complex } from '../../linalg/matrix';

const REAL = String.raw`(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[edfq][+-]?\d+)?|nan|inf(?:inity)?)`;
const UNIT = String.raw`\s?\*?(?:im|i|j)`;
const PLAIN = /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const GENERAL = new RegExp(
  String.raw`^(?:([+-]?${REAL})(?:\s*([+-])\s*([+-]?)(${REAL}(?=${UNIT})|(?=[ij]))${UNIT})?|([+-]?${REAL}|[+-]?(?=[ij]$)|[+-])${UNIT})$`,
  'i',
);

function realOf(text: string): number {
  return Number(
    text
      .replace(/inf(inity)?/i, 'Infinity')
      .replace(/(?<=[\d.])[dfq]/i, 'e')
      .replace(/^[+-]?$/, '$&1'),
  );
}

/** Mathematica writes 1.5`20*^-16, and Fortran drops the E before an exponent of three digits. */
function withUsualExponents(text: string): string {
  return text
    .replace(/`[\d.`]*/g, '')
    .replaceAll('*^', 'e')
    .replace(/(?<![\d.])(\d*\.\d+)([+-]\d{3})(?![\d.]|\s?\*?[ij])/gi, '$1e$2');
}

/** Nothing, if the text is no number. NaN and Inf are numbers here, so that they can be refused as such. */
export function numberIn(cell: string): Complex | undefined {
  if (PLAIN.test(cell)) return [Number(cell), 0];
  const [whole, re, sign, imSign, im, lone] =
    GENERAL.exec(
      withUsualExponents(cell).replace(/^\(\s*(.*?)\s*\)$/, (all, inner: string) =>
        /[ijm]$/i.test(inner) ? inner : all,
      ),
    ) ?? [];
  if (!whole) return undefined;
  if (lone !== undefined) return [0, realOf(lone)];
  return [realOf(re), sign ? ((sign === '-') === (imSign === '-') ? 1 : -1) * realOf(im) : 0];
}

/** The mark before decimals, and whether the other mark may stand alone between thousands, as in 1,234. */
export interface NumberStyle {
  readonly decimal: '.' | ',';
  readonly isGrouped: boolean;
}

const GROUPED = /^[+-]?[1-9]\d{0,2}([.,'’ ])\d{3}((?:\1\d{3})*(?:(?!\1)[.,]\d+)?)$/;

export function styledNumberIn(cell: string, { decimal, isGrouped }: NumberStyle): Complex | undefined {
  const [, mark = decimal, rest] = GROUPED.exec(cell) ?? [];
  const bare =
    mark !== decimal && (isGrouped || rest || !'.,'.includes(mark)) ? cell.replaceAll(mark, '') : cell;
  if (decimal === '.') return numberIn(bare);
  return bare.includes('.') ? undefined : numberIn(bare.replaceAll(',', '.'));
}

const SPACED_SUM = new RegExp(String.raw`(?<=[\d.fn]) +([+-]) +(?=[\d.,]+(?:[edf][+-]?\d+)?${UNIT}\b)`, 'gi');
const PAIR = new RegExp(
  String.raw`(?<![\p{L}\d_])\( *([+-]?${REAL}) *, *([+-]?)(${REAL}) *\)(?![\p{L}\d_])`,
  'giu',
);

/** Closes up 1 + 2i and (1, 2), so that a line can be split at its spaces or its commas. */
export function withWholeNumbers(line: string): string {
  if (!/[ij(]/i.test(line)) return line;
  return (/[(`^]/.test(line) && !/\p{L}{3}/u.test(line) ? withUsualExponents(line) : line)
    .replace(/(?<=[\d.]) (?=I(?![^,\]]))/g, '*')
    .replace(SPACED_SUM, '$1')
    .replace(PAIR, (_, re: string, sign: string, im: string) => `${re}${sign || '+'}${im}i`);
}
