// From the cells that tell the time to one number for each row.
import { InputError } from '../../errors';
import { Ambiguity } from '../../formats/table/choices';
import { columnTitle } from '../../formats/table/column-roles';
import { DAY_SECONDS, LEAP_YEAR, secondsBy } from '../../formats/table/dates';
import type { Layout } from '../../formats/table/layout';
import { type Cell, quotedCell, textOf } from '../../formats/table/table';
import { leastBy, maxOf, minOf } from '../../numbers';
import { PACKED_DATES, type ReadingChoices, TIME_UNITS, type TimeUnit } from './settings';
import { FIELDS, monthNamed, type TimePart } from './time-columns';

const HOUR = 3600;
/** A clock that goes back by more than this has passed midnight, and a date without a year, New Year. */
const NIGHT = 6 * HOUR;
const WINTER = 180 * DAY_SECONDS;

export function refuseCell({ table, headings }: Layout, row: number, col: number, kind: string): never {
  throw new InputError(
    `Line ${table.lineOf(row)} has ${quotedCell(table.cellAt(row, col))} under ${columnTitle(headings, col)}, which is not ${kind}.`,
  );
}

export function realsIn(layout: Layout, rows: readonly number[], col: number): number[] {
  return rows.map((row) => {
    const cell = layout.table.cellAt(row, col);
    return cell.kind === 'number' && Number.isFinite(cell.re) && cell.im === 0
      ? cell.re
      : refuseCell(layout, row, col, 'a finite real number');
  });
}

function cellsOfKind<Kind extends Cell['kind']>(
  layout: Layout,
  rows: readonly number[],
  col: number,
  kind: Kind,
): Extract<Cell, { kind: Kind }>[] {
  return rows.map((row) => {
    const cell = layout.table.cellAt(row, col);
    return cell.kind === kind
      ? (cell as Extract<Cell, { kind: Kind }>)
      : refuseCell(layout, row, col, `a ${kind}`);
  });
}

/** How many times a cycle has begun again by each row, if the rows run forwards or backwards. Nothing, if they are in no order. */
function lapsOf(places: readonly number[], jump: number): number[] | undefined {
  const steps = places.map((place, k) => (k > 0 ? place - places[k - 1] : 0));
  const isMostly = (sign: number): boolean =>
    steps.filter((step) => sign * step < 0).length <= Math.max(1, steps.length / 4);
  const sign = [1, -1].find(isMostly);
  let laps = 0;
  return sign === undefined ? undefined : steps.map((step) => (laps += sign * step < -jump ? sign : 0));
}

function clockSeconds(seconds: readonly number[], { timeFormat }: ReadingChoices): number[] {
  if (timeFormat === 'number') return [...seconds];
  const laps = lapsOf(seconds, NIGHT);
  const latest = maxOf(seconds);
  if (laps?.every((lap) => lap === 0) || (laps && latest >= 13 * HOUR && latest <= DAY_SECONDS))
    return seconds.map((at, k) => at + laps[k] * DAY_SECONDS);
  throw new Ambiguity(
    'The times of day have no dates, and do not run in order on a clock of 24 hours. Add the dates, unless the rows are only out of order.',
    [{ label: 'They are all of one day', flag: 'time-format', value: 'number' }],
  );
}

/** The year matters only to whether February has 29 days. */
function withYears(seconds: readonly number[], { year }: ReadingChoices): number[] {
  const laps = lapsOf(seconds, WINTER) ?? seconds.map(() => 0);
  const leapDay = Date.UTC(LEAP_YEAR, 1, 29) / 1000;
  const from = (first: number): number[] =>
    seconds.map((at, k) => {
      const isLeap = new Date(Date.UTC(first + laps[k], 1, 29)).getUTCDate() === 29;
      if (!isLeap && at >= leapDay && at < leapDay + DAY_SECONDS) return NaN;
      return (
        at +
        (Date.UTC(first + laps[k], 0) - Date.UTC(LEAP_YEAR, 0)) / 1000 -
        (!isLeap && at >= leapDay ? DAY_SECONDS : 0)
      );
    });
  const spanOf = (times: number[]): number => Math.abs(times[times.length - 1] - times[0]);
  const readings = (year ? [year] : [1, 2, 3, 0].map((k) => LEAP_YEAR + k))
    .map(from)
    .filter((times) => !times.some(Number.isNaN));
  if (readings.length === 0)
    throw new InputError('The dates have no year, and 29 February falls in one that is no leap year.');
  // Samples on every day would have had a 29 February, had there been one.
  const isDaily = seconds.length >= spanOf(readings[0]) / DAY_SECONDS;
  if (isDaily || readings.every((times) => spanOf(times) === spanOf(readings[0])))
    return leastBy(readings, spanOf);
  throw new Ambiguity(
    'The dates have no year, and pass the end of February. Give the year in which they start.',
    [
      { label: 'A common year', flag: 'year', value: String(LEAP_YEAR + 1) },
      { label: 'A leap year', flag: 'year', value: String(LEAP_YEAR) },
    ],
  );
}

function dateSeconds(
  layout: Layout,
  rows: readonly number[],
  col: number,
  choices: ReadingChoices,
): number[] {
  const cells = cellsOfKind(layout, rows, col, 'date');
  const orders = {
    'day-first': cells.map(({ dayFirst }) => dayFirst),
    'month-first': cells.map(({ monthFirst }) => monthFirst),
  };
  const possible = Object.values(orders).filter((seconds) => !seconds.some(Number.isNaN));
  const either = cells.find(({ dayFirst, monthFirst }) => dayFirst !== monthFirst);
  if (!choices.dates && possible.length > 1 && either)
    throw new Ambiguity(`In ${quotedCell(either)}, the day or the month could come first.`, [
      { label: 'The day is first', flag: 'dates', value: 'day-first' },
      { label: 'The month is first', flag: 'dates', value: 'month-first' },
    ]);
  const seconds = choices.dates ? orders[choices.dates] : (possible.at(0) ?? orders['day-first']);
  const bad = seconds.findIndex((at, k) => Number.isNaN(at) || cells[k].hasYear !== cells[0].hasYear);
  if (bad >= 0) refuseCell(layout, rows[bad], col, 'a date in the form of the others');
  return cells[0].hasYear ? seconds : withYears(seconds, choices);
}

/** Numbers such as 20200131 or 2020.01. Nothing, if they are plain numbers. */
function packedSeconds(
  numbers: readonly number[],
  heading: string,
  { timeFormat }: ReadingChoices,
): number[] | undefined {
  for (const format of PACKED_DATES.filter((one) => (timeFormat ?? one) === one)) {
    const decimals = format.split('.')[1]?.length ?? 0;
    const seconds: number[] = [];
    const fits = numbers.every((number) => {
      const text = number.toFixed(decimals).padStart(format.startsWith('yyyy') ? 0 : format.length, '0');
      const isLikely =
        timeFormat ?? (/^yyyy/.test(format) ? /^(1[89]|2[01])/.test(text) : /date/i.test(heading));
      return (
        isLikely &&
        Number(text) === number &&
        text.length === format.length &&
        !Number.isNaN(seconds[seconds.push(secondsBy([format], text)) - 1])
      );
    });
    if (!fits && timeFormat)
      throw new InputError(
        `The time ${numbers[Math.max(0, seconds.length - 1)]} is no date of the form ${format}.`,
      );
    if (!fits) continue;
    // Plain numbers would not all step over the months and days that do not exist.
    const prefixes = new Set(
      numbers.map((number) => number.toFixed(decimals).slice(0, format === 'yyyyooo' ? -3 : -2)),
    );
    if (timeFormat ?? (format.startsWith('yyyyMMdd') || (prefixes.size > 1 && numbers.length >= 12)))
      return seconds;
    throw new Ambiguity(`Times such as ${numbers[0].toFixed(decimals)} could be dates or plain numbers.`, [
      { label: `Dates, as ${format}`, flag: 'time-format', value: format },
      { label: 'Plain numbers', flag: 'time-format', value: 'number' },
    ]);
  }
  return undefined;
}

function calendarSeconds(
  layout: Layout,
  rows: readonly number[],
  parts: readonly TimePart[],
  choices: ReadingChoices,
): number[] {
  const fieldOf = (role: keyof typeof FIELDS): number[] | undefined => {
    const col = parts.find((part) => part.role === role)?.col;
    const [, least, most] = FIELDS[role];
    const months = new Map<string, number>();
    if (col === undefined) return undefined;
    return rows.map((row) => {
      const cell = layout.table.cellAt(row, col);
      if (cell.kind === 'text' && role === 'month' && !months.has(cell.text))
        months.set(cell.text, monthNamed(cell.text));
      const value = cell.kind === 'number' ? cell.re : (months.get(textOf(cell)) ?? NaN);
      return value >= least && value <= most
        ? value
        : refuseCell(layout, row, col, `a${role === 'hour' ? 'n' : ''} ${role}`);
    });
  };
  const [years, months, quarters, days, hours, minutes, seconds] = (
    Object.keys(FIELDS) as (keyof typeof FIELDS)[]
  ).map(fieldOf);
  const dates = years
    ? years.map((year, k) => {
        const month = months ? months[k] - 1 : 3 * ((quarters?.[k] ?? 1) - 1);
        const date = new Date(
          new Date(0).setUTCFullYear(
            year >= 100 ? year : year + (year < 50 ? 2000 : 1900),
            month,
            days?.[k] ?? 1,
          ),
        );
        if (months && date.getUTCMonth() !== month)
          refuseCell(layout, rows[k], parts[2].col, 'a day of that month');
        return date.getTime() / 1000;
      })
    : dateSeconds(layout, rows, parts[0].col, choices);
  const clock = parts.find(({ role }) => role === 'clock');
  const clocks = clock && cellsOfKind(layout, rows, clock.col, 'time');
  // Loggers write half past two as 230.
  const isPacked = hours?.some((hour) => hour > 24);
  const hourAt = (k: number): number =>
    !hours ? 0 : isPacked ? Math.floor(hours[k] / 100) + (hours[k] % 100) / 60 : hours[k];
  return dates.map(
    (date, k) =>
      date + (clocks?.[k].seconds ?? 0) + HOUR * hourAt(k) + 60 * (minutes?.[k] ?? 0) + (seconds?.[k] ?? 0),
  );
}

export interface Times {
  readonly times: number[];
  readonly timeLabel: string;
  /** Where the times were dates or times of day. */
  readonly unit?: TimeUnit;
}

/** Years are those of the calendar, and any shorter unit counts from the first sample. */
function inUnits(seconds: number[], asked: TimeUnit | undefined, shown: RegExp): Times {
  const first = minOf(seconds);
  const span = maxOf(seconds) - first;
  const unit =
    asked ?? (Object.keys(TIME_UNITS) as TimeUnit[]).find((name) => span >= 3 * TIME_UNITS[name]) ?? 'second';
  if (unit === 'year')
    return { unit, timeLabel: 'year', times: seconds.map((at) => 1970 + at / TIME_UNITS.year) };
  const start = shown
    .exec(new Date(Math.round(1000 * first)).toJSON() ?? '')?.[0]
    .replace('T00:00:00', '')
    .replace('T', ' ');
  return {
    unit,
    timeLabel: `${unit}s since ${start}`,
    times: seconds.map((at) => (at - first) / TIME_UNITS[unit]),
  };
}

export function timesOf(
  layout: Layout,
  rows: readonly number[],
  parts: readonly TimePart[],
  choices: ReadingChoices,
): Times {
  const [{ col, role }] = parts;
  const first = layout.table.cellAt(rows[0], col);
  if (role === 'clock')
    return inUnits(
      clockSeconds(
        cellsOfKind(layout, rows, col, 'time').map(({ seconds }) => seconds),
        choices,
      ),
      choices.unit,
      /(?<=T).{8}/,
    );
  const shown = first.kind === 'date' && !first.hasYear && !choices.year ? /(?<=-).{14}/ : /.{19}/;
  if (role !== 'number') return inUnits(calendarSeconds(layout, rows, parts, choices), choices.unit, shown);
  const numbers = realsIn(layout, rows, col);
  const packed = packedSeconds(numbers, layout.headings[col], choices);
  return packed
    ? inUnits(packed, choices.unit, shown)
    : { times: numbers, timeLabel: layout.headings[col] || 'time' };
}
