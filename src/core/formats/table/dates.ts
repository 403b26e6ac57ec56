// Dates and times of day, as people write them. Luxon reads the day, against strict formats, so nothing passes by a near miss.
import { DateTime, Settings, type TokenParser } from 'luxon';
import type { Cell } from './table';

export const DAY_SECONDS = 86400;
/** Stands in for a year that is not given. */
export const LEAP_YEAR = 2000;

/** Libraries cut a clock to milliseconds and end it at 24 hours, and loggers do neither. */
const CLOCK =
  /(?:^|[\s,_]+|(?<=\d)T)(?:at )?(?:(\d{1,4}):(\d\d)(?::(\d\d))?|(?<=T)(\d\d)(\d\d)(\d\d))([.,]\d+)?\s*(?:([ap])\.?m\.?)?\s*(?:Z|UTC|GMT)?\s*(?:([+-])(\d\d):?(\d\d)?)?$/i;
/** Weekdays, ordinal endings and small words, and any punctuation. */
const FILLER =
  /(?:^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b|\b(?:of|de)\b|[\s,./-])+/gi;
const LANGUAGES = ['en-US', 'en-GB', 'de', 'fr', 'es', 'it', 'pt', 'nl'];
const YEAR_FIRST = ['yyyy M d', 'yyyy M', 'M yyyy', 'yyyyMMdd', "yyyy'Q'q", "yyyy 'Q'q"];
const NAMED = ['d MMM yy', 'MMM d yy', 'yyyy MMM d', 'yyyy MMM', 'ddMMMyyyy'];
/** A year of two digits is in the 1900s above this. */
const CENTURY_PIVOT = 49;

Settings.twoDigitCutoffYear = CENTURY_PIVOT;
const parsers = new Map<string, TokenParser>();

/** Seconds since 1970 by the first format that fits, or NaN. */
export function secondsBy(formats: readonly string[], text: string, languages = ['en-US']): number {
  for (const locale of languages)
    for (const format of formats) {
      const key = `${locale} ${format}`;
      const parser = parsers.get(key) ?? DateTime.buildFormatParser(format, { locale });
      parsers.set(key, parser);
      const date = DateTime.fromFormatParser(text, parser, { locale, zone: 'utc' });
      if (date.isValid) return date.toSeconds();
    }
  return NaN;
}

/** With the month's name short or whole, in any of the languages. */
export function secondsByName(formats: readonly string[], text: string): number {
  const all = formats.flatMap((format) =>
    ['MMM', 'MMMM', 'LLL'].map((month) => format.replace('MMM', month)),
  );
  return secondsBy(all, text, LANGUAGES);
}

type Day = Pick<Extract<Cell, { kind: 'date' }>, 'dayFirst' | 'monthFirst' | 'hasYear'>;

function dayIn(text: string, hasClock: boolean): Day | undefined {
  const words = text.replace(FILLER, ' ').trim();
  const sure = (seconds: number, hasYear = true): Day | undefined =>
    Number.isNaN(seconds) ? undefined : { dayFirst: seconds, monthFirst: seconds, hasYear };
  const eitherWay = (year: string): Day | undefined => {
    const [dayFirst, monthFirst] = ['d M yy', 'M d yy'].map((format) => secondsBy([format], words + year));
    // Those who write dots put the day first.
    if (text.includes('.') && !Number.isNaN(dayFirst)) return sure(dayFirst, !year);
    return Number.isNaN(dayFirst) && Number.isNaN(monthFirst)
      ? undefined
      : { dayFirst, monthFirst, hasYear: !year };
  };
  if (/^\d\d?([-/.]) ?\d\d?\1 ?(\d\d){1,2}\.?$/.test(text.replace(/^\D+/, '')) && /^[\d ]+$/.test(words))
    return eitherWay('');
  if (hasClock && /^\d\d?[-/.]\d\d?\.?$/.test(text)) return eitherWay(` ${LEAP_YEAR}`);
  if (!/\p{L}{3}/u.test(words))
    return /^\d+[-/Q]|^\d+\.\d+\.|^\d{8}$/.test(text.replace(/^\D+/, ''))
      ? sure(secondsBy(YEAR_FIRST, words))
      : undefined;
  // Spreadsheets write a month as Mar-58, and a day as 5-Mar.
  const isMonth = /^\p{L}+(\.? \d{4}|[-/]\d+)$/u.test(text) && !hasClock;
  return (
    sure(secondsByName(isMonth ? ['MMM yy'] : NAMED, words)) ??
    sure(secondsByName(['MMM d yyyy', 'd MMM yyyy'], `${words} ${LEAP_YEAR}`), false)
  );
}

/** Reads dates and times, and remembers the days, which recur. A time without a zone is taken as UTC. */
export function dateReader(): (text: string) => Cell | undefined {
  const days = new Map<string, Day | undefined>();
  return (text) => {
    if (text.length > 60 || !/\d/.test(text)) return undefined;
    // C's asctime puts the year last.
    const ordered = text.replace(/( [\d:]{8})( \d{4})$/, '$2$1');
    const clock = CLOCK.exec(ordered);
    const [
      ,
      hours = clock?.[4],
      minutes = clock?.[5],
      whole = clock?.[6],
      ,
      ,
      ,
      fraction = '',
      half,
      sign,
      zoneHours = 0,
      zoneMinutes = 0,
    ] = clock ?? [];
    const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours ?? 0);
    const zone = (sign === '-' ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
    const part = Number(fraction.replace(',', '.'));
    // Two fields with a fraction are minutes and seconds.
    const scale = fraction && whole === undefined ? 1 : 60;
    const seconds = scale * (60 * hour + Number(minutes ?? 0)) + Number(whole ?? 0) + part - zone;
    const dayText = ordered.slice(0, clock?.index).trim();
    if (Number(minutes) > 59 || Number(whole) > 60 || (dayText && hour > 24)) return undefined;
    if (!dayText) return { kind: 'time', text, seconds };
    if (!days.has(dayText)) days.set(dayText, dayIn(dayText, clock !== null));
    const day = days.get(dayText);
    return (
      day && {
        kind: 'date',
        text,
        dayFirst: day.dayFirst + seconds,
        monthFirst: day.monthFirst + seconds,
        hasYear: day.hasYear,
      }
    );
  };
}
