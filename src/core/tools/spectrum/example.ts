// The series that stands in where none is given. licences/data.txt gives its source.
import { zeroArray } from '../../formats/arrays';
import { CO2_BY_MONTH } from '../../series/generated/co2';
import { TIME_UNITS } from '../../series/reading/settings';
import type { SpectrumSettings } from '../../series/settings';
import type { SeriesNames } from '../../series/words';

export const MAUNA_LOA = zeroArray(CO2_BY_MONTH.length, 2);
CO2_BY_MONTH.forEach(([date, ppm], row) => {
  MAUNA_LOA.data[2 * row] = 1970 + Date.parse(date) / 1000 / TIME_UNITS.year;
  MAUNA_LOA.data[2 * (row + MAUNA_LOA.rows)] = ppm;
});

export function seriesNames({ series, timeLabel, valueLabel, unit }: SpectrumSettings): SeriesNames {
  if (series) return { timeLabel: timeLabel ?? 'time', valueLabel: valueLabel ?? 'value', unit };
  return { timeLabel: timeLabel ?? 'year', valueLabel: valueLabel ?? 'CO₂ in ppm', unit: 'year' };
}
