// Which columns of a table tell the time. There may be several, as in year, month and day, or a date and an hour.
import { InputError } from '../../errors';
import { isWhole } from '../../formats/table/cells';
import { Ambiguity, type Answer } from '../../formats/table/choices';
import { columnNamed, columnTitle, nameOfColumn } from '../../formats/table/column-roles';
import { secondsByName } from '../../formats/table/dates';
import type { Layout } from '../../formats/table/layout';
import { BLANK, type Cell, quotedCell, textOf } from '../../formats/table/table';
import { askForColumn, isIndex, kindOf, sampleOf, wordsOf } from './columns';

/** The fields of a calendar, with their headings and their ranges. */
export const FIELDS = {
  year: [/^(years?|yr|yy|yyyy|jahr|ann[eé]e|a[nñ]o|anno)$/, 0, 9999],
  month: [/^(months?|mo|mon|mm|mn|monat|mois|mes|mese)$/, 1, 12],
  quarter: [/^(quarter|qtr)$/, 1, 4],
  day: [/^(days?|dd|dy|tag|jour|d[ií]a|doy|yday|dayofyear)$/, 1, 366],
  hour: [/^(hours?|hr|hh|hhmm|stunde|heure|hora)$/, 0, 2400],
  minute: [/^(minutes?|min|mi|mm|mn)$/, 0, 59],
  second: [/^(seconds?|sec|ss)$/, 0, 61],
} as const;
type CalendarField = keyof typeof FIELDS;

/** A column that holds a whole time, a date, a time of day, or one field. */
export interface TimePart {
  readonly col: number;
  readonly role: 'number' | 'date' | 'clock' | CalendarField;
}

const FOLLOWERS: Record<TimePart['role'], readonly TimePart['role'][]> = {
  number: [],
  year: ['month', 'quarter', 'day'],
  month: ['day'],
  quarter: [],
  day: ['clock', 'hour'],
  date: ['clock', 'hour'],
  clock: [],
  hour: ['minute'],
  minute: ['second'],
  second: [],
};
const TIME_WORD =
  /^(t|[hbm]?jd\w*|epoch|time|times|timestamp|datetime|date|zeit|datum|elapsed|age|years?|days?|hours?|minutes?|seconds?)$/;

export function monthNamed(text: string): number {
  return new Date(1000 * secondsByName(['MMM yyyy'], `${text.replace(/\.$/, '')} 2000`)).getUTCMonth() + 1;
}

function couldBe(layout: Layout, col: number, role: TimePart['role']): boolean {
  const kind = kindOf(layout, col);
  if (role === 'number' || role === 'date' || role === 'clock')
    return kind === (role === 'clock' ? 'time' : role);
  const [, least, most] = FIELDS[role];
  const fits = (cell: Cell): boolean =>
    cell.kind === 'number'
      ? (isWhole(cell) || role === 'second' || role === 'hour') && cell.re >= least && cell.re <= most
      : role === 'month' && monthNamed(textOf(cell)) > 0;
  const cells = sampleOf(layout, col);
  return cells.length > 0 && cells.every(fits);
}

function isHeaded(layout: Layout, col: number, role: TimePart['role']): boolean {
  const words = wordsOf(layout.headings[col]).join('');
  return role === 'clock' || (role in FIELDS && FIELDS[role as CalendarField][0].test(words));
}

const distinctTimes = ({ sample }: Layout, parts: readonly TimePart[]): number =>
  new Set(sample.map((cells) => parts.map(({ col }) => cells[col] && textOf(cells[col])).join())).size;

/** Adds the finer fields that the headings name. While times still repeat, the next column may be one by its values alone. */
function extended(
  layout: Layout,
  parts: readonly TimePart[],
  reserved: readonly number[],
): readonly TimePart[] {
  const { headings, sample } = layout;
  const last = parts[parts.length - 1];
  const hasClock =
    last.role === 'date' &&
    sampleOf(layout, last.col).some((cell) => /:(?!00\b)|[1-9]\d?:/.test(textOf(cell)));
  const free = [...headings.keys()].filter(
    (col) => !reserved.includes(col) && parts.every((part) => part.col !== col),
  );
  const possible = (hasClock ? [] : FOLLOWERS[last.role]).flatMap((role) =>
    free.filter((col) => couldBe(layout, col, role)).map((col) => ({ col, role })),
  );
  const before = distinctTimes(layout, parts);
  const tells = (more: readonly TimePart[]): boolean => distinctTimes(layout, more) > 1.2 * before;
  // A clock far from its date, or a column of "hours", may be something that was measured.
  const isSure = ({ col, role }: TimePart): boolean =>
    role === 'clock' ? col === last.col + 1 : !/s$/i.test(headings[col]);
  const headed = possible.find(
    (part) => isHeaded(layout, part.col, part.role) && (isSure(part) || tells([...parts, part])),
  );
  const mayFollow = (part: TimePart): boolean =>
    part.col === last.col + 1 && part.col < headings.length - 1 && before < sample.length;
  const next = headed ?? possible.find(mayFollow);
  if (!next) return parts;
  const longer = extended(layout, [...parts, next], reserved);
  if (!headed && !tells(longer)) return parts;
  if (headed || !headings[next.col] || TIME_WORD.test(wordsOf(headings[next.col]).join(''))) return longer;
  const answerOf = (chosen: readonly TimePart[], label: string): Answer => ({
    label,
    flag: 'time',
    value: chosen.map(({ col }) => nameOfColumn(headings, col)).join(),
  });
  throw new Ambiguity(`The times repeat, and ${columnTitle(headings, next.col)} tells those rows apart.`, [
    answerOf(longer, `It is the ${next.role}`),
    answerOf(parts, 'It is no part of the time'),
  ]);
}

function firstPart(layout: Layout, col: number, isYear: boolean): TimePart {
  const kind = kindOf(layout, col);
  return { col, role: kind === 'date' ? 'date' : kind === 'time' ? 'clock' : isYear ? 'year' : 'number' };
}

/** Columns with commas between them, from the coarsest. */
function partsNamed(layout: Layout, list: string): TimePart[] {
  const [first, ...others] = (layout.headings.includes(list) ? [list] : list.split(',')).map((name) =>
    columnNamed(layout.headings, name),
  );
  return others.reduce(
    (parts, col) => {
      const roles = FOLLOWERS[parts[parts.length - 1].role].filter((role) => couldBe(layout, col, role));
      if (roles.length === 0)
        throw new InputError(
          `${columnTitle(layout.headings, col)} cannot follow ${columnTitle(layout.headings, parts[parts.length - 1].col)} in a time. Name a date or a year first, and then ever finer fields.`,
        );
      return [...parts, { col, role: roles.find((role) => isHeaded(layout, col, role)) ?? roles[0] }];
    },
    [firstPart(layout, first, others.length > 0)],
  );
}

/** The columns that give the time, and all those that say something of it, which are then no values. */
export function timeColumnsIn(
  layout: Layout,
  given: string | undefined,
  reserved: readonly number[],
): { parts: readonly TimePart[]; taken: number[] } {
  const { headings } = layout;
  const usable = [...headings.keys()].filter(
    (col) => kindOf(layout, col) !== 'text' && !reserved.includes(col),
  );
  const isYear = (col: number): boolean =>
    couldBe(layout, col, 'year') &&
    (isHeaded(layout, col, 'year') ||
      (col === 0 && sampleOf(layout, col).every((cell) => /^(1[5-9]|2[01])\d\d$/.test(textOf(cell)))));
  const optionAt = (col: number): readonly TimePart[] => {
    const parts = extended(layout, [firstPart(layout, col, isYear(col))], reserved);
    return parts.length > 1 ? parts : [firstPart(layout, col, false)];
  };
  const namesTime = (col: number): boolean =>
    kindOf(layout, col) !== 'number' ||
    isYear(col) ||
    wordsOf(headings[col]).some((word) => TIME_WORD.test(word));
  const isField = (col: number): boolean =>
    (Object.keys(FIELDS) as CalendarField[]).some(
      (role) =>
        role !== 'minute' &&
        isHeaded(layout, col, role) &&
        couldBe(layout, col, role) &&
        headings[col] !== 'dy',
    );
  const takenWith = (parts: readonly TimePart[]): number[] => {
    const all = usable.filter(
      (col) =>
        parts.some((part) => part.col === col) ||
        isField(col) ||
        (namesTime(col) && isMonotonic(layout, col)),
    );
    return [...parts.map(({ col }) => col), ...(all.length < usable.length ? all : [])];
  };
  if (given !== undefined) {
    const named = partsNamed(layout, given);
    const isDateAlone =
      named.length === 1 && named[0].role === 'date' && kindOf(layout, named[0].col + 1) === 'time';
    const parts = isDateAlone ? extended(layout, named, reserved) : named;
    return { parts, taken: takenWith(parts) };
  }

  const named = usable.filter(namesTime).map(optionAt);
  const unread = [...headings.keys()].find(
    (col) =>
      kindOf(layout, col) === 'text' &&
      /\d[-/:.]\d+[-/:.]\d|\d:\d\d|\b\d{4}\b/.test(textOf(sampleOf(layout, col).at(0) ?? BLANK)),
  );
  if (named.length === 0 && unread !== undefined)
    throw new InputError(
      `${quotedCell(sampleOf(layout, unread)[0])}, under ${columnTitle(headings, unread)}, is no date or time in a known form. Write it as 2020-01-31 14:00, or name another column as the time.`,
    );
  const unnamed = usable.find((col) => !isIndex(layout, col) || usable.length + reserved.length < 3);
  const options = named.length > 0 || unnamed === undefined ? named : [optionAt(unnamed)];
  if (options.length === 0) throw new InputError('A series needs a column of times and a column of values.');
  // A date or a calendar is meant before a number, and what runs in order before what does not, unless it tells far fewer times apart.
  const most = Math.max(...options.map((parts) => distinctTimes(layout, parts)));
  const best = [
    (parts: readonly TimePart[]): boolean => isMonotonic(layout, parts[0].col) || parts[0].role !== 'number',
    (parts: readonly TimePart[]): boolean => distinctTimes(layout, parts) > most / 2,
    (parts: readonly TimePart[]): boolean => parts[0].role === 'date' || parts[0].role === 'year',
  ].reduce((left, isLikely) => (left.some(isLikely) ? left.filter(isLikely) : left), options);
  const rivals = best.filter(
    (parts) => parts[0].role === best[0][0].role && !areInStep(layout, best[0][0].col, parts[0].col),
  );
  if (rivals.length > 0)
    throw askForColumn(
      layout,
      'time',
      [best[0], ...rivals].map(([{ col }]) => col),
      'Several columns could hold the times.',
    );
  return { parts: best[0], taken: takenWith(best[0]) };
}

function placesOf(layout: Layout, col: number): number[] {
  return sampleOf(layout, col).flatMap((cell) =>
    cell.kind === 'number'
      ? cell.re
      : cell.kind === 'date'
        ? cell.dayFirst || cell.monthFirst
        : cell.kind === 'time'
          ? cell.seconds
          : [],
  );
}

function isMonotonic(layout: Layout, col: number): boolean {
  const places = placesOf(layout, col);
  return [1, -1].some((sign) => places.every((place, k) => k === 0 || sign * (place - places[k - 1]) >= 0));
}

/** Two columns that differ by about a constant, as local time and UTC do, give one spectrum. */
function areInStep(layout: Layout, a: number, b: number): boolean {
  const [first, second] = [a, b].map((col) => placesOf(layout, col));
  const span = Math.max(...first) - Math.min(...first);
  return (
    first.length === second.length &&
    first.every((place, k) => Math.abs(place - first[0] - second[k] + second[0]) <= 1e-3 * span)
  );
}
