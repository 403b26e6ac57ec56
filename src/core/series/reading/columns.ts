// Which columns of a table are a series' values and their uncertainties.
import { InputError } from '../../errors';
import { isCounting } from '../../formats/table/cells';
import { Ambiguity } from '../../formats/table/choices';
import { columnNamed, columnTitle, INDEX_HEADING, nameOfColumn } from '../../formats/table/column-roles';
import type { Layout } from '../../formats/table/layout';
import { BLANK, type Cell } from '../../formats/table/table';

const UNCERTAINTY_WORD =
  /^(err|errs|error|errors|sigma|σ|sd|std|stdev|stddev|sdev|stderr|se|sem|unc|uncert|uncertainty|dev|deviation|standard|1sigma|dy)$/;
const VALUE_HEADING = /^(y|value|values|signal|flux|mag|magnitude|rv)$/i;
const MAX_ANSWERS = 12;

export function sampleOf({ sample }: Layout, col: number): Cell[] {
  return sample.map((cells) => cells[col] ?? BLANK).filter(({ kind }) => kind !== 'empty');
}

/** Of most of a column's cells. */
export function kindOf(layout: Layout, col: number): Cell['kind'] {
  const cells = sampleOf(layout, col);
  return (
    (['number', 'date', 'time'] as const).find(
      (kind) => cells.filter((cell) => cell.kind === kind).length > cells.length / 2,
    ) ?? 'text'
  );
}

/** In lower case, without a unit in brackets. */
export function wordsOf(heading: string): string[] {
  return (
    heading
      .replace(/[([].*/, '')
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? []
  );
}

/** A number for each row, that stands for no measurement. */
export function isIndex(layout: Layout, col: number): boolean {
  const heading = layout.headings[col];
  const isNamed = heading !== '' && (INDEX_HEADING.test(heading) || wordsOf(heading).at(-1) === 'id');
  return (
    (isNamed && heading.length > 1) ||
    ((isNamed || (heading === '' && layout.headings.some(Boolean))) && isCounting(sampleOf(layout, col)))
  );
}

export function askForColumn(
  { headings }: Layout,
  flag: string,
  cols: readonly number[],
  text: string,
): Ambiguity {
  return new Ambiguity(
    text,
    cols
      .slice(0, MAX_ANSWERS)
      .map((col) => ({ label: columnTitle(headings, col), flag, value: nameOfColumn(headings, col) })),
  );
}

function varies({ table, first, end }: Layout, col: number): boolean {
  const seen = new Set<number>();
  for (let row = first; row < end && seen.size < 2; row++) {
    const cell = table.cellAt(row, col);
    if (cell.kind === 'number') seen.add(cell.re);
  }
  return seen.size > 1;
}

/** What a heading is the uncertainty of: the words of another heading, or '' if it names none. Nothing, if it is no uncertainty. */
function subjectOf(headings: readonly string[], col: number): string | undefined {
  const words = wordsOf(headings[col]);
  const others = headings.filter((_, other) => other !== col).map((heading) => wordsOf(heading).join(''));
  const rest = words.filter(
    (word, k) => !UNCERTAINTY_WORD.test(word) && !(k === 0 && word === 'e' && words.length > 1),
  );
  if (rest.length < words.length) return rest.join('');
  const joined = words.join('');
  const stem =
    /^(.+?)(?:err|error|unc|sigma|sig|sd|std)$/.exec(joined)?.[1] ??
    /^(?:d|e|err|sig)(.{2,})$/.exec(joined)?.[1];
  return stem !== undefined && (others.includes(stem) || /^(mag|flux|y|rv)$/.test(stem)) ? stem : undefined;
}

/** `taken` are the columns that tell the time. It asks where the headings leave a choice. */
export function valueColumnsIn(
  layout: Layout,
  taken: readonly number[],
  given: { readonly value?: string; readonly uncertainty?: string },
): { value: number; uncertainty?: number } {
  const { headings } = layout;
  const isUnweighted = given.uncertainty === 'none' && !headings.includes('none');
  const named =
    given.uncertainty === undefined || isUnweighted ? undefined : columnNamed(headings, given.uncertainty);
  const free = [...headings.keys()].filter(
    (col) => !taken.includes(col) && col !== named && kindOf(layout, col) === 'number',
  );
  const narrowed = [
    (col: number): boolean => subjectOf(headings, col) === undefined,
    (col: number): boolean => !isIndex(layout, col),
    (col: number): boolean => varies(layout, col),
    (col: number): boolean => VALUE_HEADING.test(wordsOf(headings[col]).join('')),
  ].reduce((cols, isLikely) => (cols.some(isLikely) ? cols.filter(isLikely) : cols), free);
  if (given.value === undefined && narrowed.length === 0)
    throw new InputError('A series needs a column of times and a column of values.');
  if (given.value === undefined && narrowed.length > 1)
    throw askForColumn(layout, 'value', narrowed, 'Several columns could hold the values.');
  const value = given.value === undefined ? narrowed[0] : columnNamed(headings, given.value);
  if (given.uncertainty !== undefined) return { value, uncertainty: named };

  const name = wordsOf(headings[value]).join('');
  const subjects = new Map(free.filter((col) => col !== value).map((col) => [col, subjectOf(headings, col)]));
  const about = (test: (subject: string) => boolean): number[] =>
    [...subjects].flatMap(([col, subject]) => (subject !== undefined && test(subject) ? col : []));
  const isAnothers = (subject: string): boolean =>
    headings.some((heading) => subject !== '' && wordsOf(heading).join('') === subject);
  const sure = about((subject) => subject !== '' && subject === name);
  const possible = sure.length > 0 ? sure : about((subject) => !isAnothers(subject));
  const hasOtherValues = [...subjects].some(
    ([col, subject]) => subject === undefined && narrowed.includes(col),
  );
  if (
    possible.length === 0 ||
    (possible.length === 1 && (sure.length === 1 || possible[0] === value + 1 || !hasOtherValues))
  )
    return { value, uncertainty: possible.at(0) };
  const { question } = askForColumn(
    layout,
    'uncertainty',
    possible,
    `The headings do not say which column is the uncertainty of ${columnTitle(headings, value)}.`,
  );
  throw new Ambiguity(question.text, [
    ...question.answers,
    { label: 'None is', flag: 'uncertainty', value: 'none' },
  ]);
}
