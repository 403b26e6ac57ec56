// The separator and the decimal mark of a text: those with which a sample of its lines reads best.
import { askAboutCommas, DECIMALS, styleOf, sureStyle, THOUSANDS } from './cells';
import type { Choices } from './choices';
import { fieldsOf, type Separator, SEPARATORS } from './lines';
import type { NumberStyle } from './numbers';

const SAMPLED_LINES = 100;
const SAMPLED_LENGTH = 600;
/** Spaces would also close up an empty cell, so what they read counts for less. */
const SPACES_WORTH = 0.8;

/** Tabs that only line the columns up start the nth field of every line at one place. Those around an empty cell do not. */
function areAligning(lines: readonly string[]): boolean {
  const startsOf = (line: string, stop: number): string => {
    let place = 0;
    const starts = line.split('\t').flatMap((field) => {
      const start = place;
      place += stop * (1 + Math.floor(field.length / stop));
      return field.trim() ? start : [];
    });
    return starts.join();
  };
  const isAligned = (stop: number): boolean => new Set(lines.map((line) => startsOf(line, stop))).size === 1;
  return lines.length > 1 && lines.some((line) => line.trim().includes('\t\t')) && [8, 4].some(isAligned);
}

/**
 * Asks where every line could be one number with a comma in it. Two headings say not, and so does a trailing zero among
 * decimals of several lengths.
 */
function refuseLoneColumn(lines: readonly string[], numbers: readonly string[]): void {
  const above = lines.slice(0, lines.indexOf(numbers[0]));
  if (above.some((line) => /^[^,]*\p{L}[^,]*,[^,]*\p{L}[^,]*$/u.test(line))) return;
  const all = (form: RegExp): boolean => numbers.every((line) => form.test(line.trim()));
  const couldBeDecimals = (): boolean => {
    const lengths = new Set(numbers.map((line) => /,(\d+)/.exec(line)?.[1].length));
    return lengths.size === 1 || lengths.has(undefined) || all(/^(?!.*,[1-9]\d*0$)/);
  };
  const meanings = [
    all(/^-?(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+(e[+-]?\d+)?)?$/i) && couldBeDecimals() && DECIMALS,
    all(/^-?(\d{1,3}|[1-9]\d{0,2}(,\d{3})+)(\.\d+)?$/) && THOUSANDS,
  ].filter((meaning) => meaning !== false);
  const example = numbers.find((line) => line.includes(','))?.trim() ?? '';
  if (meanings.length > 0)
    throw askAboutCommas(example, [...meanings, { label: 'Columns', value: '@point' }]);
}

/** Those with digits, but for the titles and headings, which may hold numbers too and say nothing of the separator. */
function linesOfValues(lines: readonly string[]): string[] {
  const withDigits = lines.filter((line) => /\d/.test(line));
  const start = withDigits.findIndex((line) => !/^[\s"]*\p{L}/u.test(line));
  const half = withDigits.length >> 1;
  return withDigits.slice(start >= 0 && start <= half + 1 ? start : half);
}

/** `hasColumns` says that one column alone is ruled out, which settles what the comma in 1,5 is. */
export function dialectOf(
  lines: readonly string[],
  choices: Choices,
  hasColumns: boolean,
): { separator: Separator; style: NumberStyle } {
  const filled = linesOfValues(lines);
  const sample = filled
    .filter((_, k) => k % Math.ceil(filled.length / SAMPLED_LINES) === 0)
    .map((line) =>
      line.length > SAMPLED_LENGTH ? line.slice(0, SAMPLED_LENGTH).replace(/[^\s;|]{0,40}$/, '') : line,
    );
  const isCommaInNumbers = choices.words.includes('comma') || choices.words.includes('thousands');
  const isPossible = (separator: Separator): boolean =>
    sample.some((line) => line.includes(separator)) &&
    !(separator === '\t' && areAligning(sample)) &&
    !(separator === ',' && isCommaInNumbers && !sample.some((line) => line.includes('"')));
  const readings = (Object.keys(SEPARATORS) as Separator[])
    .filter((separator) => separator === ' ' || isPossible(separator))
    .map((separator) => {
      const rows = sample.map((line) => fieldsOf(line, separator));
      return { separator, rows, ...styleOf(rows, choices) };
    });
  const best = readings.reduce((a, b) =>
    (b.separator === ' ' ? SPACES_WORTH : 1) * b.score > a.score ? b : a,
  );
  const { separator } = best;
  if (separator === ',' && !hasColumns && !choices.columns && choices.words.length === 0)
    refuseLoneColumn(lines, filled);
  // Semicolons are used where commas mark decimals.
  return { separator, style: separator === ';' ? best.style : sureStyle(best, best.rows) };
}
