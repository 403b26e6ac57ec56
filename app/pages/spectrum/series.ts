// The page's settings, and the series that it opens on.
import { csvParseRows } from 'd3';
import co2 from '../../../node_modules/vega-datasets/data/co2-concentration.csv?raw';
import { zeroArray } from '../../../src/core/formats/arrays';
import { referenceTo } from '../../../src/core/kernels/files';
import { READING_FIELDS, TIME_UNITS } from '../../../src/core/series/reading/settings';
import { SPECTRUM_FIELDS } from '../../../src/core/series/settings';
import { file, text, type ValuesOf, whole } from '../../../src/core/settings/fields';
import { lendFile } from '../../state/files';

export const MAX_LABEL = 60;
const label = (flag: string, help: string): ReturnType<typeof text> =>
  text(flag, help, `at most ${MAX_LABEL} characters`, ({ length }) => length <= MAX_LABEL);

export const PAGE_FIELDS = {
  series: file('series', 'your own series'),
  timeLabel: label('time', 'what its times are'),
  valueLabel: label('value', 'what its values are'),
  unit: READING_FIELDS.unit,
  flags: text(
    'read-with',
    'the flags with which its file was read',
    'flags as a query string',
    ({ length }) => length <= 1000,
  ),
  peak: whole('peak', 'the peak at which the series is folded, from 1', 1, 100),
  ...SPECTRUM_FIELDS,
};

export type PageValues = Partial<ValuesOf<typeof PAGE_FIELDS>>;

const months = csvParseRows(co2).slice(1);
const array = zeroArray(months.length, 2);
months.forEach(([date, ppm], row) => {
  array.data[2 * row] = 1970 + Date.parse(date) / 1000 / TIME_UNITS.year;
  array.data[2 * (row + months.length)] = Number(ppm);
});

export const MAUNA_LOA = {
  series: referenceTo(array, 'co2-concentration.csv'),
  timeLabel: 'year',
  valueLabel: 'CO₂ in ppm',
  unit: 'year',
} as const;

lendFile(MAUNA_LOA.series, array);
