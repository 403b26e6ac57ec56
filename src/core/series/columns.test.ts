import { expect, test } from 'vitest';
import { realPartsOf } from '../formats/arrays';
import { readTable } from '../formats/table';
import { guessColumns, seriesFrom } from './columns';

function read(text, given) {
  const table = readTable(text);
  const series = seriesFrom(table, guessColumns(table, given));
  return { ...series, numbers: [...realPartsOf(series.array)] };
}

test.each([
  ['1 5\n2 6\n', [1, 2, 5, 6]],
  ['# jd flux flux_err\n1 5 0.5\n2 6 0.25\n', [1, 2, 5, 6, 0.5, 0.25]],
  [',value,time\n0,5,1.5\n1,6,2.5\n', [1.5, 2.5, 5, 6]],
  ['"t" "y"\n"1" 1.5 5\n"2" 2.5 6\n', [1.5, 2.5, 5, 6]],
  ['year,month,decimal date,average\n1958,3,1958.2,315\n1958,4,1958.3,317\n', [1958.2, 1958.3, 315, 317]],
  ['Datum;Ort;Wert\n1. Mai 2020 12:00;Alt Kiel;3,5\n5. Mai 2020 00:00;Alt Kiel;4,5\n', [0, 3.5, 3.5, 4.5]],
  ['2020-01-01 00:00 7\n2020-01-01 06:30 8\n', [0, 6.5, 7, 8]],
  ['day,y\n20200228,1\n20200303,2\n', [0, 4, 1, 2]],
])('the columns of %j are guessed', (text, numbers) => expect(read(text).numbers).toEqual(numbers));

test('rows with no value are left out and counted', () => {
  const { numbers, leftOut, notes } = read('t,y\n0,\n1,5\n2,NA\n3,#WERT!\n4,-999\n5,7\n,8\n6,nan\n');
  expect(numbers).toEqual([1, 5, 5, 7]);
  expect(leftOut).toBe(6);
  expect(notes.join(' ')).toMatch(/6 rows have no value.*-999 was taken to mean no value/);
});

test.each([
  [`t,y\n${'1,5\n'.repeat(9)}2,five\n`, /Line 11 has "five" under y/],
  ['t,y,sigma\n1,5,1\n2,6,0\n', /Line 3 has "0" under sigma, which is not an uncertainty above 0/],
  ['t,y\n01/02/2020,5\n01/03/2020,6\n', /"01\/02\/2020" the day or the month could come first/],
  ['5\n6\n', /a column of times and a column of values/],
])('%j is refused', (text, message) => expect(() => read(text)).toThrow(message));
