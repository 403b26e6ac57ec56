// What each column of a table is taken for, by its heading or by the user's word.
import { InputError } from '../../errors';

/** The coordinates x, y and z are values that come first, in that order. */
export const COLUMN_ROLES = ['value', 'imaginary', 'x', 'y', 'z', 'skip'] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

export const INDEX_HEADING =
  /^(|unnamed: ?\d+(_level_\d+)?|\.{3}\d+|index|idx|id|row|rows?\.?names?|level_\d+|no\.?|nr\.?|#|i|j|k)$/i;

/** One column of the array: the table's column for it, and any for its imaginary part. From 0. */
export type Pick = readonly [value: number, imaginary?: number];

export function columnTitle(headings: readonly string[], column: number): string {
  return headings[column] || `column ${column + 1}`;
}

/** From 0. A heading wins over a number, which counts from 1. #2 is the second, whatever the headings. */
export function columnNamed(headings: readonly string[], name: string): number {
  if (/^#\d+$/.test(name) && !headings.includes(name))
    return columnNamed(
      headings.map(() => ''),
      name.slice(1),
    );
  const exact = headings.indexOf(name);
  const column =
    exact >= 0 ? exact : headings.findIndex((heading) => heading.toLowerCase() === name.toLowerCase());
  if (column >= 0) return column;
  if (/^[1-9]\d*$/.test(name) && Number(name) <= headings.length) return Number(name) - 1;
  const names = headings.filter(Boolean).slice(0, 20).join(', ');
  throw new InputError(
    `It has no column "${name}". Give ${names && `one of ${names}, or `}a number from 1 to ${headings.length}.`,
  );
}

/** As the command line takes it: its heading where that is unique, or else its number. */
export function nameOfColumn(headings: readonly string[], col: number): string {
  const isUnique =
    headings[col] !== '' &&
    !/[,#]/.test(headings[col]) &&
    headings[col] !== 'none' &&
    headings.indexOf(headings[col]) === col;
  return isUnique
    ? headings[col]
    : `${headings.some((heading) => /^\d+$/.test(heading)) ? '#' : ''}${col + 1}`;
}

/** Columns with commas between them. A–B is a run of them, and A+B a real and an imaginary part. */
export function picksNamed(headings: readonly string[], list: string): Pick[] {
  const named = (name: string): number => columnNamed(headings, name);
  if (headings.includes(list)) return [[named(list)]];
  return list.split(',').flatMap((item): Pick[] => {
    const [, first, mark, last] = (!headings.includes(item) && /^(.+?)([-+])(.+)$/.exec(item)) || [];
    if (!mark) return [[named(item)]];
    if (mark === '+') return [[named(first), named(last)]];
    if (named(last) < named(first)) throw new InputError(`The columns ${item} run backwards.`);
    return Array.from({ length: named(last) - named(first) + 1 }, (_, k) => [named(first) + k]);
  });
}

/** The reverse, by numbers. */
export function nameOfPicks(headings: readonly string[], picks: readonly Pick[]): string {
  const mark = headings.some((heading) => /^\d+$/.test(heading)) ? '#' : '';
  const follows = (k: number): boolean =>
    picks[k]?.length === 1 && picks[k - 1]?.length === 1 && picks[k][0] === picks[k - 1][0] + 1;
  return picks
    .map((pick, k) =>
      follows(k) && follows(k + 1)
        ? ''
        : `${follows(k) ? '-' : ','}${pick.map((column = 0) => mark + (column + 1)).join('+')}`,
    )
    .join('')
    .slice(1);
}

const PART = /(?<![a-z])(?:(re|real)|im|imag|imaginary)(?:[ _.]?part)?(?![a-z])/;

/** The heading of the other part of the same numbers differs only in that word. */
function partOf(heading: string): { stem: string; isReal: boolean } | undefined {
  const words = heading.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();
  const found = PART.exec(words);
  return found
    ? { stem: words.replace(PART, '').replace(/[^\p{L}\d]/gu, ''), isReal: found[1] !== undefined }
    : undefined;
}

/** Of the given columns: pairs of real and imaginary parts, and coordinates in their usual order. */
export function picksByHeading(
  headings: readonly string[],
  columns: readonly number[],
): { picks: Pick[]; note?: string } {
  const isQuadrature = columns.map((column) => headings[column]).join() === 'I,Q';
  const parts = headings.map((heading) =>
    partOf(isQuadrature ? heading.replace('I', 're').replace('Q', 'im') : heading),
  );
  const unpaired = new Set(columns.filter((column) => parts[column]?.isReal === false));
  const partners = new Map<number, number>();
  for (const column of columns.filter((one) => parts[one]?.isReal)) {
    const partner = [...unpaired].find((other) => parts[other]?.stem === parts[column]?.stem);
    if (partner === undefined) continue;
    unpaired.delete(partner);
    partners.set(column, partner);
  }
  const taken = new Set(partners.values());
  const picks = columns
    .filter((column) => !taken.has(column))
    .map((column): Pick => (partners.has(column) ? [column, partners.get(column)] : [column]));
  if (partners.size > 0) return { picks, note: 'Columns were paired as real and imaginary parts.' };

  const axes = columns.map((column) =>
    /^(k?_?)([xyz])(?![a-z\d])|^(xi?_?)([123])$/.exec(headings[column].toLowerCase()),
  );
  const places = axes.map((axis) => (axis ? 'xyz123'.indexOf(axis[2] ?? axis[4]) % 3 : NaN));
  if (places.toSorted().join() !== [...places.keys()].join() || places.every((place, k) => place === k))
    return { picks };
  const sorted = [...places.keys()].map((place) => columns[places.indexOf(place)]);
  return {
    picks: sorted.map((column) => [column]),
    note: `The columns were put in the order ${sorted.map((column) => headings[column]).join(', ')}.`,
  };
}

export function rolesOf(width: number, picks: readonly Pick[]): ColumnRole[] {
  const roles = Array<ColumnRole>(width).fill('skip');
  const isReordered = picks.length <= 3 && picks.some(([column], k) => k > 0 && column < picks[k - 1][0]);
  picks.forEach(([value, imaginary], k) => {
    roles[value] = isReordered ? (['x', 'y', 'z'] as const)[k] : 'value';
    if (imaginary !== undefined) roles[imaginary] = 'imaginary';
  });
  return roles;
}

/** An imaginary part goes with the nearest value before it that has none, or else with the next. */
export function picksOf(roles: readonly ColumnRole[]): Pick[] {
  const picks = (['x', 'y', 'z', 'value'] as const).flatMap((wanted) =>
    roles.flatMap((role, column): [number, number?][] => (role === wanted ? [[column]] : [])),
  );
  roles.forEach((role, column) => {
    if (role !== 'imaginary') return;
    const lone = picks.filter(({ length }) => length === 1);
    (lone.findLast(([value]) => value < column) ?? lone[0])?.push(column);
  });
  return picks;
}
