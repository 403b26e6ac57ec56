// What the user may say of how a table is to be read as a series, in its dialog or by flags.
import { choice, text, type ValuesOf, whole } from '../../settings/field';

/** In seconds. */
export const TIME_UNITS = { year: 365.2425 * 86400, day: 86400, hour: 3600, minute: 60, second: 1 };
export type TimeUnit = keyof typeof TIME_UNITS;

/** Dates that are written as numbers. ooo is the day of the year. */
export const PACKED_DATES = [
  'yyyyMMdd',
  'yyyyMM',
  'yyyy.MM',
  'yyyyMMddHH',
  'yyyyMMddHHmm',
  'yyyyMMddHHmmss',
  'yyyyooo',
  'yyMMdd',
] as const;

const column = (flag: string, help: string): ReturnType<typeof text> =>
  text(flag, help, 'a heading, or a number from 1', Boolean);

export const READING_FIELDS = {
  time: column('time', 'the column of times, or several such as year,month,day'),
  value: column('value', 'the column of values'),
  uncertainty: column('uncertainty', 'the column of uncertainties, or none'),
  dates: choice('dates', 'which comes first in a date such as 01/02/2020', ['day-first', 'month-first']),
  timeFormat: choice(
    'time-format',
    'of dates that are written as numbers; number takes times as they stand',
    ['number', ...PACKED_DATES],
  ),
  year: whole('year', 'in which dates without a year start', 1000, 9999),
  missing: text(
    'missing',
    'the numbers that stand for no value',
    'numbers with commas between them, or none',
    (list) =>
      list === 'none' || list.split(',').every((item) => item.trim() !== '' && Number.isFinite(Number(item))),
  ),
  unit: choice(
    'unit',
    'of time, where the times are dates; by default their span decides',
    Object.keys(TIME_UNITS) as TimeUnit[],
  ),
};

export type ReadingChoices = Partial<ValuesOf<typeof READING_FIELDS>>;
