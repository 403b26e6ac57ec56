import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { fileOf, foundBy } from '../../../../test/run';
import { realPartsOf } from '../../formats/arrays';
import { openFile } from '../../formats/open';
import { withAnyFile } from '../../formats/open-any';
import { readFields } from '../../settings/field';
import { openRunner } from '../../tools/spectrum/runner';
import { tool } from '../../tools/spectrum/tool';
import { examineSeries } from './read-series';
import { READING_FIELDS } from './settings';

const examine = (text, choices = {}, asked) => examineSeries(openFile(Buffer.from(text)), asked, choices);
const numbersOf = ({ series, fault, question }) =>
  series ? [...realPartsOf(series.array)] : (fault ?? question);
const saved = (name, choices = {}) =>
  withAnyFile(readFileSync(`test/fixtures/tables/${name}`), (file) =>
    examineSeries(file, undefined, choices),
  );

test.each([
  ['1 5\n2 6\n', [1, 2, 5, 6]],
  ['1,5\n2,6\n', [1, 2, 5, 6]],
  ['# jd flux flux_err\n1 5 0.5\n2 6 0.25\n', [1, 2, 5, 6, 0.5, 0.25]],
  ['HJD,mag,e_mag\n1.5,5,0.5\n2,6,0.25\n', [1.5, 2, 5, 6, 0.5, 0.25]],
  ['t,terrace_temp\n1.5,5\n2,6\n', [1.5, 2, 5, 6]],
  [',value,time\n0,5,1.5\n1,6,2.5\n', [1.5, 2.5, 5, 6]],
  ['"t" "y"\n"1" 1.5 5\n"2" 2.5 6\n', [1.5, 2.5, 5, 6]],
  ['id,date,temp\n17,2020-01-01,5\n4,2020-01-05,6\n', [0, 4, 5, 6]],
  ['Datum;Ort;Wert\n1. Mai 2020 12:00;Alt Kiel;3,5\n5. Mai 2020 00:00;Alt Kiel;4,5\n', [0, 3.5, 3.5, 4.5]],
  ['2020-01-01 00:00 7\n2020-01-01 06:30 8\n', [0, 6.5, 7, 8]],
  ['when level %\n1 Feb 2020 7\n5 Feb 2020 8\n', [0, 4, 7, 8]],
  ['day,y\n20200228,1\n20200303,2\n', [0, 4, 1, 2]],
  ['Year,Month,Day,T\n2020,2,28,1\n2020,3,3,2\n', [0, 4, 1, 2]],
  ['Year,Month,rain\n2021,Jan,1\n2021,Mar,2\n', [0, 59, 1, 2]],
  ['year,doy,hhmm,v\n2021,365,2330,1\n2022,1,330,2\n', [0, 4, 1, 2]],
  ['date,hour,v\n2020-01-01,1,5\n2020-01-01,23,6\n2020-01-02,1,7\n', [0, 22, 24, 5, 6, 7]],
  ['2020 1 31 5.5\n2020 2 1 6.5\n2020 2 4 7.5\n', [0, 1, 4, 5.5, 6.5, 7.5]],
  ['t,v\n11:00 AM,1\n12:00 PM,2\n03:00 PM,3\n', [0, 1, 4, 1, 2, 3]],
  ['t,v\n01:00,1\n23:00,2\n22:00,3\n21:00,4\n', [4, 2, 1, 0, 1, 2, 3, 4]],
  ['t,v\nDec 30 00:00,1\nDec 31 00:00,2\nJan 2 00:00,3\n', [0, 1, 3, 1, 2, 3]],
  ['Station 4\ndate,temp\n,°C\n13/01/2020,5\n01/02/2020,6\nSource: ours', [0, 19, 5, 6]],
  ['t,p\n1,5.5\n2,999.9\n3,-99.99\n4,-999\n5,7\n', [1, 5, 5.5, 7]],
  ['t,p\n1,985.5\n2,999.9\n3,1012\n', [1, 2, 3, 985.5, 999.9, 1012]],
])('%j has one clear reading', (text, numbers) => expect(numbersOf(examine(text))).toEqual(numbers));

test('rows with no value are left out and counted', () => {
  const found = examine('t,y\n0,\n1,5\n2,NA\n3,#WERT!\n4,-999\n5,7\n,8\n6,nan\n');
  expect(numbersOf(found)).toEqual([1, 5, 5, 7]);
  expect(found.series.notes.join(' ')).toMatch(/6 rows have no value.*-999 was taken to mean no value/);
});

test.each([
  [`t,y\n${'1,5\n'.repeat(9)}2,five\n`, /Line 11 has "five" under y/],
  ['t,y,sigma\n1,5,1\n2,6,0\n', /Line 3 has "0" under sigma, which is not an uncertainty above 0/],
  ['t y dy\n1 5 1\n2 0.5\n3 4 1\n', /Line 3 has 2 cells, and the table has 3/],
  ['y,m,d,v\n2021,2,3,1\n2021,2,30,2\n'.replace('y,m,d', 'year,month,day'), /Line 3 has "30" under day/],
  [
    'at,a,b\n2020-01-01 10:00 EST,1.5,2\n2020-01-02 10:00 EST,2,3',
    /"2020-01-01 10:00 EST", under at, is no date/,
  ],
  ['5\n6\n', /a column of times and a column of values/],
])('%j is refused', (text, message) => expect(examine(text).fault).toMatch(message));

test.each([
  ['t,y\n01/02/2020,5\n01/03/2020,6\n', 'dates'],
  ['date,temp,terrace_temp\n2020-01-01,5,1\n2020-01-02,6,2\n', 'value'],
  ['1.5 5 0.1\n2.5 6 0.2\n', 'value'],
  ['t,y,err_low,err_high\n1.5,5,1,2\n2.5,6,2,1\n', 'uncertainty'],
  ['t,y\n2020.01,5\n2020.02,6\n2020.03,4\n', 'time-format'],
  ['year,site,y\n2020,1,5\n2020,2,6\n2021,1,4\n2021,2,7\n', 'time'],
  ['t,v\nFeb 20 00:00,1\nFeb 27 00:00,2\nMar 5 00:00,3\n', 'year'],
  ['t,p\n1,985.5\n2,999.9\n3,1012\n4,999.9\n5,999.9\n6,999.9\n7,999.9\n8,999.9\n', 'missing'],
])('%j is asked about, and each answer reads it another way', (text, flag) => {
  const { answers } = examine(text).question;
  expect(answers.map((answer) => answer.flag)).toEqual(answers.map(() => flag));
  const readings = answers.map(({ value }) =>
    numbersOf(examine(text, readFields(READING_FIELDS, [[flag, value]]).values)),
  );
  expect(readings.every(Array.isArray)).toBe(true);
  expect(new Set(readings.map(String)).size).toBe(answers.length);
});

test('columns are judged on the whole table, and not on its first rows', () => {
  const hours = Array.from({ length: 1500 }, (_, k) => new Date(Date.UTC(2020, 0, 1, k)));
  const fields = hours.map(
    (at, k) => `2020 ${at.getUTCMonth() + 1} ${at.getUTCDate()} ${at.getUTCHours()} ${k}.5`,
  );
  for (const count of [100, 1500])
    expect(numbersOf(examine(fields.slice(0, count).join('\n'), { unit: 'hour' }))[count - 1]).toBe(
      count - 1,
    );
  for (const late of [(k) => (k === 777 ? 1 : 0), (k) => (k < 700 ? '' : k % 7)]) {
    const { question } = examine(
      ['t,rain,temp', ...hours.map((_, k) => `${k}.5,${late(k)},${k % 5}`)].join('\n'),
    );
    expect(question.answers.map(({ value }) => value)).toEqual(['rain', 'temp']);
  }
});

test('months as 2020.01 are dates once they pass a new year', () => {
  const lines = Array.from(
    { length: 24 },
    (_, k) => `${2020 + Math.floor(k / 12) + ((k % 12) + 1) / 100},${k}`,
  );
  expect(numbersOf(examine(lines.join('\n'))).slice(9, 13)).toEqual([274, 305, 335, 366]);
});

test.each([
  ...[
    'date-and-time.xlsx',
    'am-pm.txt',
    'no-year.csv',
    'chart-sheet.xlsx',
    'hidden-sheet.xlsx',
    'iso-dates.xlsx',
  ].map((name) => [name, 'day', 1, 1]),
  ...['year-month.csv', 'compact-months.csv', 'missing-codes.csv'].map((name) => [name, 'year', 1, 3]),
  ['thousands.csv', 'year', 1, 300],
  ['date1904.xlsx', 'year', 1, 1],
  ['past-midnight.csv', 'hour', 0.4, 1],
  ['fast-clock.xlsx', 'second', 4000 / 24, 1],
  ['series.npy', undefined, 1 / (2 * Math.PI), 1],
  ['series.mat', undefined, 1 / (2 * Math.PI), 1],
])('%s has its cycle', async (name, unit, frequency, amplitude) => {
  const { series } = await saved(name);
  const [peak] = foundBy(tool, openRunner(), { series: fileOf(series.array) }).peaks;
  expect([series.unit, peak.frequency / frequency, peak.amplitude / amplitude]).toEqual([
    unit,
    expect.closeTo(1, 2),
    expect.closeTo(1, 1),
  ]);
});

test('a workbook keeps its dates in any time zone, and from either epoch', async () => {
  vi.stubEnv('TZ', 'America/New_York');
  const [iso, serial, old] = await Promise.all(
    ['iso-dates.xlsx', 'chart-sheet.xlsx', 'date1904.xlsx'].map((name) => saved(name, { unit: 'hour' })),
  );
  vi.unstubAllEnvs();
  for (const found of [iso, serial]) expect(numbersOf(found).slice(0, 480)).toEqual([...Array(480).keys()]);
  expect([iso, old].map(({ series }) => series.timeLabel)).toEqual([
    'hours since 2020-03-01',
    'hours since 2020-01-01',
  ]);
});

test.each(['percent-heading.csv', 'percent-heading.xlsx'])(
  '%s keeps each column under its own heading',
  async (name) => {
    expect((await saved(name)).question.answers.map(({ value }) => value)).toEqual(['humidity %', 'temp']);
    const values = numbersOf(await saved(name, { value: 'temp' }));
    expect(values.slice(values.length / 2).reduce((sum, value) => sum + value)).toBeCloseTo(0, 3);
  },
);
