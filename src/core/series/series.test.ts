import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dense, random } from '../../../test/naive';
import { fileOf } from '../../../test/run';
import { realPartsOf } from '../formats/arrays';
import { readTable } from '../formats/table';
import { guessColumns, seriesFrom } from './columns';
import { spectrumOf } from './spectrum';

function read(text, given) {
  const table = readTable(text);
  const series = seriesFrom(table, guessColumns(table, given));
  return { ...series, numbers: [...realPartsOf(series.array)] };
}

const spectrum = (array, settings) =>
  spectrumOf({ spectrum: { series: fileOf(array), ...settings } }, () => undefined);
const seriesOf = (times, ...columns) =>
  dense(times.length, 1 + columns.length, (i, j) => [j ? columns[j - 1](times[i], i) : times[i], 0]);
const draws = (count, seed) => Array.from(random(count, 1, seed).data.subarray(0, count));
const evenTimes = (count) => [...Array(count).keys()];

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

test('even samples give the amplitudes and phases of the discrete Fourier transform', () => {
  const values = draws(41, 2);
  const { amplitudes, phases } = spectrum(
    seriesOf(evenTimes(41), (_, k) => values[k]),
    { damp: 0, maxFrequency: 20 / 41 },
  );
  for (let bin = 1; bin <= 20; bin++) {
    const [re, im] = [Math.cos, Math.sin].map((part) =>
      values.reduce((sum, value, k) => sum + (2 / 41) * value * part((-2 * Math.PI * bin * k) / 41), 0),
    );
    expect(amplitudes.values[bin]).toBeCloseTo(Math.hypot(re, im), 7);
    expect(phases[bin]).toBeCloseTo(Math.atan2(im, re), 6);
  }
});

test('a wave between two bins is found, in any order, offset and units, with repeated times', () => {
  fc.assert(
    fc.property(
      fc.double({ min: 5, max: 110, noNaN: true }),
      fc.constantFrom(0, -40, 1.7e9),
      fc.constantFrom(1e-3, 1, 1e5),
      fc.constantFrom(1e-30, 1, 1e30),
      (cycles, offset, span, unit) => {
        const shares = draws(300, 3).map((share, k, all) => all[k - (k % 20 === 1 ? 1 : 0)] + 0.5);
        const noise = draws(300, 4);
        const first = Math.min(...shares);
        const series = seriesOf(
          shares.map((share) => (offset + share) * span),
          (_, k) => unit * (9 + 3 * Math.cos(2 * Math.PI * cycles * (shares[k] - first) + 1) + noise[k]),
        );
        const { peaks } = spectrum(series);
        expect(peaks).toHaveLength(1);
        expect(Math.abs(peaks[0].frequency * span - cycles)).toBeLessThan(0.05);
        expect(Math.abs(peaks[0].amplitude / unit - 3)).toBeLessThan(0.1);
        expect(Math.abs(peaks[0].phase - 1)).toBeLessThan(0.15);
      },
    ),
    { numRuns: 8 },
  );
});

test('uncertain samples count for less, and noise alone has no peak', () => {
  const noise = draws(300, 5);
  const sigma = (_, k) => (k % 3 ? 0.1 : 100);
  const { peaks } = spectrum(
    seriesOf(evenTimes(300), (time, k) => Math.sin(time) + sigma(time, k) * noise[k], sigma),
  );
  expect(2 * Math.PI * peaks[0].frequency).toBeCloseTo(1, 3);
  expect(peaks[0].amplitude).toBeCloseTo(1, 1);
  expect(spectrum(seriesOf(evenTimes(300), (_, k) => noise[k])).peaks).toEqual([]);
});

test('Mauna Loa has its yearly cycle, a gap makes it ill-conditioned, and its drift is pointed out', () => {
  const { array, unit } = read(readFileSync('node_modules/vega-datasets/data/co2-concentration.csv', 'utf8'));
  const { peaks, condition } = spectrum(array, { trend: 'quadratic' });
  expect(unit).toBe('year');
  expect(peaks.slice(0, 2).map(({ frequency }) => frequency.toFixed(2))).toEqual(['1.00', '2.00']);
  expect(Math.abs(peaks[0].amplitude - 2.9)).toBeLessThan(0.07);
  expect(peaks[1].amplitude).toBeCloseTo(0.8, 1);
  expect(spectrum(array, { trend: 'quadratic', gap: [1980, 1982] }).condition).toBeGreaterThan(
    100 * condition,
  );
  expect(spectrum(array).warnings).toEqual([expect.stringMatching(/drifts.*Remove a trend/)]);
});

test.each([
  [seriesOf([1], () => 2), {}, /5 different times or more, and this series has 1/],
  [seriesOf(evenTimes(20), () => 0.1), {}, /is constant/],
  [seriesOf(evenTimes(20), (time) => 3 * time), { trend: 'linear' }, /all trend/],
  [seriesOf(evenTimes(20), Math.sin), { maxFrequency: 2 }, /81 unknowns.*20 times.*up to 0.45/],
  [seriesOf(evenTimes(20), Math.sin), { gap: [2, 30] }, /the gap leaves 2/],
])('a series with no spectrum gets a plain message', (array, settings, message) =>
  expect(() => spectrum(array, settings)).toThrow(message),
);
