// From the columns of a table to a time series.
import { InputError } from '../errors';
import { type DateOrder, dateOrderIn, isDate, secondsIn } from '../formats/dates';
import { cellValue } from '../formats/dialect';
import { isMissing } from '../formats/dialect';
import { columnTitle, type Row, type Table } from '../formats/table';
import type { ComplexArray } from '../linalg/matrix';

/** In seconds. */
export const TIME_UNITS = { year: 365.2425 * 86400, day: 86400, hour: 3600, minute: 60, second: 1 };
export type TimeUnit = keyof typeof TIME_UNITS;

/** Which column is what, from 0. */
export interface SeriesColumns {
  readonly time: number;
  readonly value: number;
  readonly uncertainty?: number;
  readonly dateOrder?: DateOrder;
  /** For dates. By default it follows their span. */
  readonly unit?: TimeUnit;
}

export interface Series {
  /** A row a sample: time, value, and any uncertainty. */
  readonly array: ComplexArray;
  readonly timeLabel: string;
  readonly valueLabel: string;
  /** Of time, where the times were dates. */
  readonly unit?: TimeUnit;
  readonly leftOut: number;
  readonly notes: readonly string[];
}

const LOOKED_AT = 50;
/** What archives write where a measurement is missing. */
const PLACEHOLDERS = [-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, 9999, 99999, -99999];

function cellsIn({ rows }: Table, column: number): string[] {
  const step = Math.ceil(rows.length / LOOKED_AT);
  return rows.flatMap(({ cells }, k) => (k % step === 0 && !isMissing(cells[column]) ? cells[column] : []));
}

function kindOf(table: Table, column: number): 'number' | 'date' | 'text' {
  const cells = cellsIn(table, column);
  const most = (test: (cell: string) => unknown): boolean => cells.filter(test).length > 0.8 * cells.length;
  const isCompactDate = (cell: string): boolean => /^(1[89]|2[01])\d{6}$/.test(cell) && isDate(cell);
  if (cells.length > 0 && cells.every(isCompactDate)) return 'date';
  return most((cell) => cellValue(cell, table.dialect)) ? 'number' : most(isDate) ? 'date' : 'text';
}

/** The time of day may stand in a column of its own, after the date. */
function clockColumn(table: Table, time: number): number | undefined {
  const [dates, clocks] = [time, time + 1].map((column) => cellsIn(table, column));
  const isClock = (cell: string): boolean => /^\d\d?:\d\d/.test(cell) && isDate(cell);
  return kindOf(table, time) === 'date' &&
    !dates.some((cell) => cell.includes(':')) &&
    clocks.length > 0 &&
    clocks.every(isClock)
    ? time + 1
    : undefined;
}

const TIME_HEADING = /^(t|[hbm]?jd|epoch|years?|days?|seconds?)(\b|_)|time|date/i;
const UNCERTAINTY_HEADING = /^(dy|sd|se|std\w*|σ)$|sigma|err|uncert/i;

/** By their headings where those tell, and otherwise the first columns that could serve. `given` is kept. */
export function guessColumns(table: Table, given: Partial<SeriesColumns> = {}): SeriesColumns {
  const { headings, rows } = table;
  const kinds = headings.map((_, column) => kindOf(table, column));
  const taken = [given.time, given.value, given.uncertainty];
  const usable = [...headings.keys()].filter((column) => kinds[column] !== 'text' && !taken.includes(column));
  const counts = (column: number): boolean =>
    rows
      .slice(0, LOOKED_AT)
      .every(({ cells }, k) => Number(cells[column]) - Number(rows[0].cells[column]) === k);
  const isIndex = (column: number): boolean =>
    headings.length > 2 && column === 0 && !headings[0] && Boolean(headings[1]) && counts(0);
  const free = usable.filter((column) => !isIndex(column));
  const isTime = (column: number): boolean => TIME_HEADING.test(headings[column]);
  const isCalendar = (column: number): boolean => /^(year|month|day|hour|minute)s?$/i.test(headings[column]);
  const time =
    given.time ??
    free.find((column) => kinds[column] === 'date') ??
    free.find((column) => isTime(column) && !isCalendar(column)) ??
    free.find(isTime) ??
    free.at(0);
  const numeric = free.filter((column) => column !== time && kinds[column] === 'number');
  const isUncertainty = (column: number): boolean => UNCERTAINTY_HEADING.test(headings[column]);
  const value =
    given.value ??
    numeric.find((column) => !isTime(column) && !isCalendar(column) && !isUncertainty(column)) ??
    numeric.at(0);
  if (time === undefined || value === undefined)
    throw new InputError('A series needs a column of times and a column of values.');
  const uncertainty =
    given.uncertainty ?? numeric.find((column) => column !== value && isUncertainty(column));
  return { ...given, time, value, uncertainty };
}

export function holdsDates(table: Table, time: number): boolean {
  return kindOf(table, time) === 'date';
}

/** A date whose day and month could be swapped, where no other date in the column settles that. */
export function ambiguousDate(table: Table, time: number): string | undefined {
  const order = holdsDates(table, time) && dateOrderIn(table.rows.map(({ cells }) => cells[time] ?? ''));
  return typeof order === 'object' ? order.ambiguous : undefined;
}

function refuseCell({ headings }: Table, { cells, line }: Row, column: number, kind: string): never {
  throw new InputError(
    `Line ${line} has "${cells[column].slice(0, 30)}" under ${columnTitle(headings, column)}, which is not ${kind}.`,
  );
}

function numberReader(table: Table, column: number): (row: Row) => number {
  return (row) => {
    const [re, im] = cellValue(row.cells[column], table.dialect) ?? [NaN, 0];
    return Number.isFinite(re) && im === 0 ? re : refuseCell(table, row, column, 'a finite real number');
  };
}

function dateReader(table: Table, { time, dateOrder }: SeriesColumns): (row: Row) => number {
  const order = dateOrder ?? dateOrderIn(table.rows.map(({ cells }) => cells[time] ?? ''));
  if (typeof order === 'object')
    throw new InputError(
      `In "${order.ambiguous}" the day or the month could come first. Say which, with dates day-first or month-first.`,
    );
  const clock = clockColumn(table, time);
  return (row) =>
    secondsIn(`${row.cells[time]} ${(clock && row.cells[clock]) ?? ''}`.trim(), order) ??
    refuseCell(table, row, time, 'a date');
}

/** A placeholder counts as one only where it lies far outside all the other values. */
function placeholderIn(values: readonly number[]): number | undefined {
  const others = values.filter((value) => !PLACEHOLDERS.includes(value));
  const low = others.reduce((a, b) => Math.min(a, b), Infinity);
  const high = others.reduce((a, b) => Math.max(a, b), -Infinity);
  return PLACEHOLDERS.find(
    (value) => (value < low - (high - low) || value > high + (high - low)) && values.includes(value),
  );
}

/** Years are those of the calendar, and any shorter unit counts from the first sample. */
function inUnits(
  seconds: number[],
  asked: TimeUnit | undefined,
): Pick<Series, 'unit' | 'timeLabel'> & { times: number[] } {
  const first = seconds.reduce((a, b) => Math.min(a, b));
  const span = seconds.reduce((a, b) => Math.max(a, b)) - first;
  const unit =
    asked ?? (Object.keys(TIME_UNITS) as TimeUnit[]).find((name) => span >= 3 * TIME_UNITS[name]) ?? 'second';
  if (unit === 'year')
    return { unit, timeLabel: 'year', times: seconds.map((at) => 1970 + at / TIME_UNITS.year) };
  const start = new Date(1000 * first)
    .toISOString()
    .replace(/^1970-01-0\dT|(T00:00:00)?\.\d+Z$/g, '')
    .replace('T', ' ');
  return {
    unit,
    timeLabel: `${unit}s since ${start}`,
    times: seconds.map((at) => (at - first) / TIME_UNITS[unit]),
  };
}

/** Rows that lack a time, a value or an uncertainty are left out and counted. Any other cell that cannot be read is refused. */
export function seriesFrom(table: Table, columns: SeriesColumns): Series {
  const { time, value, uncertainty } = columns;
  const used = uncertainty === undefined ? [time, value] : [time, value, uncertainty];
  if (new Set(used).size < used.length)
    throw new InputError('The time, the value and the uncertainty must be different columns.');
  const filled = table.rows.filter(({ cells }) => used.every((column) => !isMissing(cells[column])));
  const allValues = filled.map(numberReader(table, value));
  const placeholder = placeholderIn(allValues);
  const rows = filled.filter((_, k) => allValues[k] !== placeholder);
  if (rows.length === 0) throw new InputError('No row has both a time and a value.');
  const { times, ...naming } = holdsDates(table, time)
    ? inUnits(rows.map(dateReader(table, columns)), columns.unit)
    : { times: rows.map(numberReader(table, time)), timeLabel: table.headings[time] || 'time' };
  const parts = [times, allValues.filter((one) => one !== placeholder)];
  if (uncertainty !== undefined) {
    const read = numberReader(table, uncertainty);
    parts.push(
      rows.map((row) =>
        read(row) > 0 ? read(row) : refuseCell(table, row, uncertainty, 'an uncertainty above 0'),
      ),
    );
  }
  const data = new Float64Array(2 * rows.length * parts.length);
  parts.forEach((part, column) =>
    part.forEach((entry, row) => (data[2 * (row + column * rows.length)] = entry)),
  );
  const leftOut = table.rows.length - rows.length;
  const notes = [
    leftOut > 0 &&
      `${leftOut} ${leftOut === 1 ? 'row has no value, and was' : 'rows have no value, and were'} left out.`,
    placeholder !== undefined && `${placeholder} was taken to mean no value.`,
  ];
  return {
    ...naming,
    array: { rows: rows.length, cols: parts.length, data },
    valueLabel: table.headings[value] || 'value',
    leftOut,
    notes: notes.filter((note) => note !== false),
  };
}
