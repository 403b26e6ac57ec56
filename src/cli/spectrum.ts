import type { Command } from 'commander';
import { basename } from 'node:path';
import { writeCsv } from '../core/formats/csv';
import { columnTitle } from '../core/formats/table/column-roles';
import type { Peak } from '../core/series/peaks';
import type { Series } from '../core/series/reading/read-series';
import { READING_FIELDS, type ReadingChoices } from '../core/series/reading/settings';
import { SPECTRUM_FIELDS, TRENDS } from '../core/series/settings';
import type { SeriesSpectrum } from '../core/series/spectrum';
import { cycleText, frequencyUnit, LEAST_FALSE_ALARM, noPeakText, spectrumTable } from '../core/series/words';
import { FIELDS } from '../core/settings/fields';
import { memoryLimit, withEngine } from './execute';
import { holdArray, loadReaders, readWith, refuseReading, splitPath } from './files';
import { addPlainOptions, type Options, valuesFrom } from './options';
import { asColumns } from './report';
import { deliver, requireOutputs } from './outputs';

const FLAGS = { ...SPECTRUM_FIELDS, threads: FIELDS.threads };

function readSeries(given: string, choices: ReadingChoices): Promise<Series> {
  const [path, asked] = splitPath(given);
  return readWith(path, async (bytes) => {
    const file = await (await loadReaders()).readSeries(bytes, asked, choices);
    const { series = refuseReading(given, file), columns, preview } = file;
    const roles = Object.entries({ ...columns }).flatMap(([role, cols = []]) => {
      const titles = [cols].flat().map((col) => columnTitle(preview?.headings ?? [], col));
      return titles.length > 0 ? `${role} from ${titles.join(' and ')}` : [];
    });
    console.error(
      [`read ${given}: ${series.array.rows} samples, with ${roles.join(', ')}.`, ...series.notes].join(' '),
    );
    return series;
  });
}

function peakText({ frequency, period, amplitude, falseAlarm, aliases }: Peak, span: number): string {
  const chance = falseAlarm < LEAST_FALSE_ALARM ? `below ${LEAST_FALSE_ALARM}` : falseAlarm.toExponential(0);
  const others = aliases
    ? `; aliases ${aliases.map((alias) => cycleText(alias, alias * span)).join(', ')}`
    : '';
  return `${cycleText(frequency, frequency * span)}, period ${cycleText(period, frequency * span)}, amplitude ${amplitude.toPrecision(3)}, false alarm ${chance}${others}`;
}

function asText(series: Series, found: SeriesSpectrum): string {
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

async function spectrum(file: string, options: Options): Promise<void> {
  const settings = await valuesFrom(FLAGS, options);
  const choices = await valuesFrom(READING_FIELDS, options);
  const { series, found } = await withEngine(async (engine) => {
    // The workers start while the file is read.
    engine.prepare(settings.threads);
    const series = await readSeries(file, choices);
    requireOutputs([['out', options.out, ['csv']]]);
    const job = { spectrum: { ...settings, series: holdArray(series.array, basename(file)) }, memoryLimit };
    return { series, found: await engine.reply<SeriesSpectrum>(job) };
  });
  const { peaks, candidate, samples, start, spacing, maxFrequency, nyquist, leastSquares } = found;
  const undetermined =
    leastSquares?.undetermined &&
    `The samples do not determine the least-squares spectrum. ${leastSquares.undetermined}`;
  // A λ of the user's own makes a problem that has one answer, whatever the samples leave open.
  const isPosed = leastSquares?.isSolved && (!undetermined || Number(settings.damp) > 0);
  const warnings = [...found.warnings, ...(isPosed && undetermined ? [undetermined] : [])];
  for (const warning of warnings) console.error(`warning: ${warning}`);
  const json = {
    ...{ peaks, candidate, samples, leftOut: series.leftOut, unit: series.unit, start, nyquist },
    trend: TRENDS[found.trend.length],
    spacing: leastSquares?.frequencies[1] ?? spacing,
    maxFrequency: leastSquares?.frequencies.at(-1) ?? maxFrequency,
    ...{ damp: leastSquares?.damp, condition: leastSquares?.condition, warnings },
  };
  await deliver({
    files: [[options.out, () => writeCsv(spectrumTable(found, series))]],
    printed: options.json ? JSON.stringify(json) : asText(series, found),
    doubt:
      leastSquares && !isPosed
        ? `${undetermined ?? 'The least-squares spectrum was not solved accurately.'} Leave out --damp for the periodogram, or lower --max-frequency.`
        : undefined,
  });
}

export function addSpectrumCommand(program: Command): void {
  const command = program
    .command('spectrum')
    .description('Find the periods in a time series, sampled at any times.')
    .argument('<file>', 'a table with times and values')
    .allowExcessArguments(false);
  addPlainOptions(command, READING_FIELDS, {});
  addPlainOptions(command, FLAGS, { trend: 'auto' })
    .option('--out <file>', 'write the spectrum, as .csv')
    .option('--json', 'print one JSON object')
    .action(spectrum);
}
