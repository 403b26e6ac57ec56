// The periods in a time series.
import { InputError } from '../../errors';
import { writeCsv } from '../../formats/csv';
import { describeFile } from '../../kernels/files';
import type { Peak } from '../../series/peaks';
import { READING_FIELDS } from '../../series/reading/settings';
import { SPECTRUM_FIELDS, type SpectrumSettings, TRENDS } from '../../series/settings';
import type { SeriesSpectrum } from '../../series/spectrum';
import {
  cycleText,
  frequencyUnit,
  LEAST_FALSE_ALARM,
  noPeakText,
  type SeriesNames,
  spectrumTable,
} from '../../series/words';
import { fieldWithFlag } from '../../settings/field';
import { asColumns } from '../text';
import { defineTool, type Finding, foundIn, readStrictly, type Tool } from '../tool';
import { MAUNA_LOA, seriesNames } from './example';

export type SpectrumTypes = Finding<SpectrumSettings, SeriesSpectrum>;

/** Fitted to two waves at random times, from 1000 to 100,000 samples: for the search itself, and for each sample. */
const SEARCH = { bytes: 15e6, seconds: 0.13 };
const PER_SAMPLE = { bytes: 1800, seconds: 1.1e-5 };

function peakText({ frequency, period, amplitude, falseAlarm, aliases }: Peak, span: number): string {
  const chance = falseAlarm < LEAST_FALSE_ALARM ? `below ${LEAST_FALSE_ALARM}` : falseAlarm.toExponential(0);
  const others = aliases
    ? `; aliases ${aliases.map((alias) => cycleText(alias, alias * span)).join(', ')}`
    : '';
  return `${cycleText(frequency, frequency * span)}, period ${cycleText(period, frequency * span)}, amplitude ${amplitude.toPrecision(3)}, false alarm ${chance}${others}`;
}

function asText(series: SeriesNames, found: SeriesSpectrum): string {
  const { peaks, span, maxFrequency, nyquist, trend, hasDrift, leastSquares } = found;
  const lines: [string, string][] = [
    ['spectrum', `of ${series.valueLabel}, in ${frequencyUnit(series)}`],
    [
      'search',
      `up to ${maxFrequency.toPrecision(3)}${nyquist === maxFrequency ? ', the Nyquist frequency of these times' : ''}`,
    ],
    [
      'model',
      `${trend.length > 1 ? `a ${TRENDS[trend.length]} trend` : 'no trend'}, and noise that ${hasDrift ? 'neighbouring samples share' : 'is white'}`,
    ],
  ];
  if (leastSquares)
    lines.push([
      'fit',
      `${leastSquares.frequencies.length - 1} waves with λ = ${leastSquares.damp}, cond(K) ≥ ${leastSquares.condition.toPrecision(2)}`,
    ]);
  if (peaks.length === 0) lines.push(['peak', noPeakText(found)]);
  return asColumns([...lines, ...peaks.map((peak): [string, string] => ['peak', peakText(peak, span)])]);
}

/** What the samples leave open of the least-squares spectrum, and whether that puts it in doubt. */
export function judgeLeastSquares(
  { leastSquares }: SeriesSpectrum,
  { damp }: SpectrumSettings,
): { remark?: string; doubt?: string } {
  const remark =
    leastSquares?.undetermined &&
    `The samples do not determine the least-squares spectrum. ${leastSquares.undetermined}`;
  // A λ of the user's own makes a problem that has one answer, whatever the samples leave open.
  if (!leastSquares || (leastSquares.isSolved && (!remark || Number(damp) > 0))) return { remark };
  const reason = remark ?? 'The least-squares spectrum was not solved accurately.';
  return { doubt: `${reason} Leave out --damp for the periodogram, or lower --max-frequency.` };
}

export const tool: Tool<SpectrumTypes> = defineTool<SpectrumTypes>({
  name: 'spectrum',
  description: 'Find the periods in a time series, sampled at any times.',
  fields: SPECTRUM_FIELDS,
  argument: 'series',
  parse: ({ saved, flags }) => {
    const isRead = flags.some(([flag]) => flag === 'series');
    const [idle] = flags.find(([flag]) => !isRead && fieldWithFlag(READING_FIELDS, flag)) ?? [];
    if (idle) throw new InputError(`--${idle} says how to read a table, and none is given.`);
    const kept = saved.filter(
      ([flag]) => !isRead || fieldWithFlag(SPECTRUM_FIELDS, flag)?.[1].stage !== 'view',
    );
    return { settings: readStrictly(tool, [...kept, ...flags]) };
  },
  cost: ({ series }) => {
    const { rows } = series ? describeFile(series) : MAUNA_LOA;
    return {
      bytes: SEARCH.bytes + PER_SAMPLE.bytes * rows,
      seconds: SEARCH.seconds + PER_SAMPLE.seconds * rows,
    };
  },
  remedy: 'Use fewer samples.',
  outputs: [
    {
      flag: 'out',
      help: 'the spectrum',
      file: 'spectrum',
      formats: { csv: 'Spectrum' },
      write: (_, report, settings) => {
        const found = foundIn(report);
        const given = judgeLeastSquares(found, settings).doubt ? { rows: found.rows } : found;
        return writeCsv(spectrumTable(given, seriesNames(settings)));
      },
    },
  ],
  summary: (report, settings) => {
    const found = foundIn(report);
    const { peaks, candidate, samples, start, spacing, maxFrequency, nyquist, leastSquares } = found;
    const { remark, doubt } = judgeLeastSquares(found, settings);
    const names = seriesNames(settings);
    const json = {
      ...{ peaks, candidate, samples, leftOut: settings.leftOut, unit: names.unit, start, nyquist },
      trend: TRENDS[found.trend.length],
      spacing: leastSquares?.frequencies[1] ?? spacing,
      maxFrequency: leastSquares?.frequencies.at(-1) ?? maxFrequency,
      ...{ damp: leastSquares?.damp, condition: leastSquares?.condition },
    };
    return { json, text: asText(names, found), warnings: [found.warnings, remark ?? []].flat(), doubt };
  },
});
