// The page's settings, and the series that it opens on.
import co2 from '../../../node_modules/vega-datasets/data/co2-concentration.csv?raw';
import { readTable } from '../../../src/core/formats/table';
import { referenceTo } from '../../../src/core/kernels/files';
import { seriesFrom, TIME_UNITS } from '../../../src/core/series/columns';
import { SPECTRUM_FIELDS } from '../../../src/core/series/settings';
import { choice, file, text, type ValuesOf, whole } from '../../../src/core/settings/fields';
import { lendFile } from '../../state/files';

export const MAX_LABEL = 60;
const label = (flag: string, help: string): ReturnType<typeof text> =>
  text(flag, help, `at most ${MAX_LABEL} characters`, ({ length }) => length <= MAX_LABEL);

export const PAGE_FIELDS = {
  series: file('series', 'your own series'),
  timeLabel: label('time', 'what its times are'),
  valueLabel: label('value', 'what its values are'),
  unit: choice('unit', 'of its times, where they were dates', Object.keys(TIME_UNITS)),
  peak: whole('peak', 'the peak at which the series is folded, from 1', 1, 100),
  ...SPECTRUM_FIELDS,
};

export type PageValues = Partial<ValuesOf<typeof PAGE_FIELDS>>;

const { array } = seriesFrom(readTable(co2), { time: 0, value: 1 });

export const MAUNA_LOA = {
  series: referenceTo(array, 'co2-concentration.csv'),
  timeLabel: 'year',
  valueLabel: 'CO₂ in ppm',
  unit: 'year',
} as const;

lendFile(MAUNA_LOA.series, array);
