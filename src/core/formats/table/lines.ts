// The lines of a text, without their comments, and their fields. Papa Parse does the splitting.
import Papa from 'papaparse';
import { withWholeNumbers } from './numbers';

/** In order of preference. A space stands for any run of white space. */
export const SEPARATORS = { ';': 'semicolons', '\t': 'tabs', '|': 'bars', ',': 'commas', ' ': 'spaces' };
export type Separator = keyof typeof SEPARATORS;

/** Stands for a comment, so that the lines keep their numbers. */
export const COMMENT = '\x01';
/** A spreadsheet's error cell is # and capitals. Most end in ! or ?, and the others are what some languages write for #N/A. */
const NO_ERROR = String.raw`(?![^\s,;|]*[!?](?![^\s,;|])|\p{L}/\p{L}\b|(?:NV|YOK|BRAK|PUUTTUU|HIÁNYZIK|NENÍ|NEDOSTUPNÝ|SPILL|GETTING_DATA))`;
/** Among the numbers any such cell is taken for one, as a dropped row does more harm than a refused comment. */
const ANY_ERROR = /^\s*#(?!END|EOF)\p{Lu}{2,}(?![^\t,;|]|[,;] \p{L})/u;
const WHOLE_COMMENT = new RegExp(String.raw`^\s*(?:#${NO_ERROR}|%|//|\x60{3}|"?sep=)+\s*`, 'u');
/** It follows a number, and a per cent sign that is only a unit starts none. */
const LATE_COMMENT = new RegExp(
  String.raw`(?=[ \t])(?<=(?:^|[\s,;|])[-+(]?[\d.][^\s,;|"]*[,;]?)[ \t]+(?:#${NO_ERROR}|%(?= *[\p{L}%][^,;|]*$)|//)[^\t"]*$`,
  'u',
);
const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
/** What stays one field between spaces: anything in quotes, a date with a month's name, a clock with its half of the day, and a heading with its unit. */
const SPACED_FIELD = new RegExp(
  String.raw`"[^"]*"|(?:\d\d? ${MONTH}(?: \d{4})?|${MONTH} +\d\d?(?:,? \d{4})?)(?!\S)|[\d:.]+ [ap]m(?!\S)|\p{L}\S* (?:%|\(.*?\)|\[.*?\])(?!\S)|\S+`,
  'giu',
);

/** `comment` is the last with a letter in it above all other lines. */
export function linesOf(text: string): { lines: string[]; comment?: string } {
  let comment: string | undefined;
  let hasStarted = false;
  const lines = text.split(/\r*\n|\r/).map((line) => {
    const mayHoldComment = /[#%/=`]/.test(line);
    const mark = mayHoldComment && !(hasStarted && ANY_ERROR.test(line)) && WHOLE_COMMENT.exec(line);
    if (mark) {
      if (!hasStarted && /\p{L}/u.test(line)) comment = line.slice(mark[0].length);
      return COMMENT;
    }
    hasStarted ||= line.trim() !== '';
    return withWholeNumbers(mayHoldComment && /\s[#%/]/.test(line) ? line.replace(LATE_COMMENT, '') : line);
  });
  return { lines, comment };
}

/** The line in the form of a strict CSV: one separator between fields, and nothing before an opening quote. */
function tightened(line: string, separator: Separator): string {
  if (separator !== ' ') return line.includes(' "') ? line.replace(/(^|[,;|\t]) +"/g, '$1"') : line;
  const hasOnlyNumbers = !/[^\d\s.,eEj+-]/.test(line);
  if (hasOnlyNumbers) return /\s\s|[^\S ]/.test(line) ? line.trim().replace(/\s+/g, ' ') : line.trim();
  return (line.match(SPACED_FIELD) ?? [])
    .map((field) => (/^[^"].* /.test(field) ? `"${field}"` : field))
    .join(' ');
}

/** Tells of each row, with the index of its first line, and whether its quotation marks pair up. */
export function splitLines(
  lines: readonly string[],
  separator: Separator,
  onRow: (fields: string[], index: number, isSound: boolean) => void,
): void {
  let index = 0;
  Papa.parse<string[]>(lines.map((line) => tightened(line, separator)).join('\n'), {
    delimiter: separator,
    newline: '\n',
    step: ({ data, errors }) => {
      onRow(data, index, errors.length === 0);
      index += lines[index]?.includes('"') ? data.join().split('\n').length : 1;
    },
  });
}

export function fieldsOf(line: string, separator: Separator): string[] {
  const fields: string[] = [];
  splitLines([line], separator, (ofLine) => fields.push(...ofLine));
  return fields;
}
