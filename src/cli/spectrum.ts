import type { Command } from 'commander';
import { basename } from 'node:path';
import { columnNamed } from '../core/formats/column-roles';
import { writeCsv } from '../core/formats/csv';
import { DATE_ORDERS } from '../core/formats/dates';
import { tableTextOf } from '../core/formats/read-any';
import { columnTitle, readTable } from '../core/formats/table';
import { guessColumns, type Series, seriesFrom, TIME_UNITS, type TimeUnit } from '../core/series/columns';
import { SPECTRUM_FIELDS } from '../core/series/settings';
import type { SeriesSpectrum } from '../core/series/spectrum';
import { frequencyText, frequencyUnit, spectrumRows } from '../core/series/words';
import { choice, FIELDS, type ValuesOf } from '../core/settings/fields';
import { withEngine } from './execute';
import { holdArray, readWith } from './files';
import { addPlainOptions, type Options, valuesFrom } from './options';
import { asColumns } from './report';
import { requireOutputs, writeWhole } from './outputs';

const FLAGS = {
  ...SPECTRUM_FIELDS,
  dates: choice('dates', 'which comes first in a date such as 01/02/2020', DATE_ORDERS),
  unit: choice(
    'unit',
    'of time, where the times are dates; by default their span decides',
    Object.keys(TIME_UNITS) as TimeUnit[],
  ),
  threads: FIELDS.threads,
};

function readSeries(
  file: string,
  options: Options,
  { dates, unit }: Partial<ValuesOf<typeof FLAGS>>,
): Promise<Series> {
  return readWith(file, async (bytes) => {
    const table = readTable(await tableTextOf(bytes));
    const isUnweighted = options.uncertainty === 'none' && !table.headings.includes('none');
    const [time, value, uncertainty] = [
      options.time,
      options.value,
      isUnweighted ? undefined : options.uncertainty,
    ].map((name) => (name === undefined ? undefined : columnNamed(table.headings, name)));
    const guessed = guessColumns(table, { time, value, uncertainty, dateOrder: dates, unit });
    const columns = isUnweighted ? { ...guessed, uncertainty: undefined } : guessed;
    const series = seriesFrom(table, columns);
    const roles = (['time', 'value', 'uncertainty'] as const).flatMap((role) =>
      columns[role] === undefined ? [] : `${role} from ${columnTitle(table.headings, columns[role])}`,
    );
    console.error(
      [`read ${file}: ${series.array.rows} samples, with ${roles.join(', ')}.`, ...series.notes].join(' '),
    );
    return series;
  });
}

function asText({ unit, timeLabel, valueLabel }: Series, found: SeriesSpectrum): string {
  const { step, values } = found.amplitudes;
  const peaks = found.peaks.map(({ frequency, amplitude }): [string, string] => [
    'peak',
    `${frequencyText(frequency, step)}, amplitude ${amplitude.toPrecision(3)}, period ${(1 / frequency).toPrecision(4)}`,
  ]);
  return asColumns([
    ['spectrum', `of ${valueLabel}, in ${frequencyUnit(unit, timeLabel)}`],
    [
      'grid',
      `${values.length - 1} frequencies up to ${(step * (values.length - 1)).toPrecision(3)}; the samples support ${found.supported.toPrecision(3)}`,
    ],
    ['fit', `λ = ${found.damp}, cond(K) ≥ ${found.condition.toPrecision(2)}`],
    ...(peaks.length > 0 ? peaks : [['peak', 'none stands out from the noise'] as [string, string]]),
  ]);
}

async function spectrum(file: string, options: Options): Promise<void> {
  const { dates, unit, ...settings } = await valuesFrom(FLAGS, options);
  const series = await readSeries(file, options, { dates, unit });
  requireOutputs([['out', options.out, ['csv']]]);
  const job = { spectrum: { ...settings, series: holdArray(series.array, basename(file)) } };
  const found = await withEngine((engine) => engine.reply<SeriesSpectrum>(job));
  for (const warning of found.warnings) console.error(`warning: ${warning}`);
  if (options.out !== undefined) writeWhole(options.out, writeCsv(spectrumRows(found)));
  const { peaks, amplitudes, damp, condition, warnings } = found;
  const json = {
    peaks,
    samples: found.times.length,
    leftOut: series.leftOut,
    unit: series.unit,
    start: found.fit.start,
    spacing: amplitudes.step,
    maxFrequency: amplitudes.step * (amplitudes.values.length - 1),
    ...{ damp, condition, warnings },
  };
  console.log(options.json ? JSON.stringify(json) : asText(series, found));
}

export function addSpectrumCommand(program: Command): void {
  const command = program
    .command('spectrum')
    .description('Find the spectrum of a time series, sampled at any times.')
    .argument('<file>', 'a table with times and values')
    .allowExcessArguments(false)
    .option('--time <column>', 'by heading, or by number from 1')
    .option('--value <column>', 'likewise')
    .option('--uncertainty <column>', 'likewise, or none');
  addPlainOptions(command, FLAGS, { trend: 'none', damp: 'auto' })
    .option('--out <file>', 'write frequency, amplitude and phase, as .csv')
    .option('--json', 'print one JSON object')
    .action(spectrum);
}
