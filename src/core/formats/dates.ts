// Dates and times of day, as people write them.

export const DATE_ORDERS = ['day-first', 'month-first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const CLOCK =
  /(?:^|[\s,_]+|(?<=\d)T)(?:at )?(\d{1,3}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?)?\s*(?:Z|UTC|GMT)?\s*(?:([+-])(\d\d):?(\d\d)?)?$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl'];
/** A year of two digits is in the 1900s from here on. */
const CENTURY_PIVOT = 50;

let monthNames: string[][] | undefined;

/** From 1, if the word starts the names of just one month. */
function monthOf(word: string): number | undefined {
  monthNames ??= Array.from({ length: 12 }, (_, month) =>
    LANGUAGES.map((language) =>
      new Date(Date.UTC(2000, month, 15))
        .toLocaleString(language, { month: 'long', timeZone: 'UTC' })
        .toLowerCase(),
    ),
  );
  const start = word.toLowerCase();
  const months = monthNames.flatMap((names, k) =>
    names.some((name) => name.startsWith(start)) ? k + 1 : [],
  );
  return start.length >= 3 && months.length === 1 ? months[0] : undefined;
}

type Day = readonly [year: string, month: number, day: number];

function dayIn(text: string, order: DateOrder): Day | undefined {
  const compact = /^(\d{4})(\d\d)(\d\d)$/.exec(text)?.slice(1);
  const parts =
    compact ?? text.split(/(?:(?<=\d)(?:st|nd|rd|th)\b|\b(?:of|de)\b|[\s,./-])+/i).filter(Boolean);
  const numbers = parts.filter((part) => /^\d{1,4}$/.test(part));
  const words = parts.filter((part) => !numbers.includes(part));
  const [first = '', second = '', third = ''] = numbers;
  if (words.length > 0) {
    const month = words.length === 1 ? monthOf(words[0]) : undefined;
    if (!month || numbers.length > 2) return undefined;
    if (numbers.length === 1) return [first, month, 1];
    return first.length === 4 ? [first, month, Number(second)] : [second, month, Number(first)];
  }
  if (numbers.length === 2 && /^\d+[-/]\d+$/.test(text) && Math.max(first.length, second.length) === 4)
    return first.length === 4 ? [first, Number(second), 1] : [second, Number(first), 1];
  if (numbers.length !== 3 || !(compact ?? /^\d+([-/.]) ?\d+\1 ?\d+\.?$/.test(text))) return undefined;
  if (first.length === 4) return [first, Number(second), Number(third)];
  return order === 'day-first'
    ? [third, Number(second), Number(first)]
    : [third, Number(first), Number(second)];
}

function secondsOfDay([yearText, month, day]: Day): number | undefined {
  if (yearText.length !== 2 && yearText.length !== 4) return undefined;
  const given = Number(yearText);
  const date = new Date(0);
  date.setUTCFullYear(
    yearText.length === 4 ? given : given + (given < CENTURY_PIVOT ? 2000 : 1900),
    month - 1,
    day,
  );
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / 1000 : undefined;
}

/** Seconds since 1970, or since midnight for a time alone. A time without a zone is taken as UTC. Nothing, if it is no date. */
export function secondsIn(cell: string, order: DateOrder): number | undefined {
  if (cell.length > 60) return undefined;
  const clock = CLOCK.exec(cell);
  const dayText = cell.slice(0, clock?.index).replace(WEEKDAY, '').trim();
  const day = dayIn(dayText, order);
  const start = clock && dayText === '' ? 0 : day && secondsOfDay(day);
  if (!clock || start === undefined) return start;
  const [, hours, minutes, seconds = '0', half, sign, zoneHours = '0', zoneMinutes = '0'] = clock;
  if (Number(minutes) > 59 || (day && Number(hours) > 24)) return undefined;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const zone = (sign === '-' ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return start + 3600 * hour + 60 * Number(minutes) + Number(seconds.replace(',', '.')) - zone;
}

export function isDate(cell: string): boolean {
  return DATE_ORDERS.some((order) => secondsIn(cell, order) !== undefined);
}

/** The order of day and month that these cells allow. Where they allow both, a cell that the two would read differently. */
export function dateOrderIn(cells: readonly string[]): DateOrder | { readonly ambiguous: string } {
  let ambiguous: string | undefined;
  for (const cell of cells.filter((one) => /^(\D+ )?\d\d?[-/.] ?\d\d?[-/.]/.test(one))) {
    const [dayFirst, monthFirst] = DATE_ORDERS.map((order) => secondsIn(cell, order));
    if (dayFirst === monthFirst) continue;
    if (dayFirst === undefined || monthFirst === undefined)
      return dayFirst === undefined ? 'month-first' : 'day-first';
    ambiguous ??= cell;
  }
  // Those who write dots put the day first.
  return ambiguous === undefined || /^\d+\./.test(ambiguous) ? 'day-first' : { ambiguous };
}
