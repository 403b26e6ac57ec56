import type { Command } from 'commander';
import { ComputationError } from '../core/errors';
import { writeCsv } from '../core/formats/csv';
import { writeNpy } from '../core/formats/npy';
import { describeOutcome } from '../core/pipeline/result-words';
import { densityRows, farFieldRows } from '../core/scattering/rows';
import type { Scattered } from '../core/scattering/scatterer';
import { SCATTER_DEFAULTS, SCATTER_FIELDS, SHOWN_FIELDS } from '../core/scattering/settings';
import { describeCurves, formatShare } from '../core/scattering/words';
import { choice, FIELDS } from '../core/settings/fields';
import { formatBytes, formatSeconds } from '../core/units';
import { memoryLimit, withEngine } from './execute';
import { addPlainOptions, type Options, valuesFrom } from './options';
import { asColumns } from './report';
import { deliver, requireOutputs } from './outputs';

const FLAGS = {
  ...SCATTER_FIELDS,
  show: choice('show', 'which field --field writes', SHOWN_FIELDS),
  threads: FIELDS.threads,
};

function asText({
  length,
  wavelength,
  curves,
  factorization,
  solve,
  farField,
  segmentError,
}: Scattered): string {
  const { rows, bytes, error, buildSeconds } = factorization;
  const sizes = farFieldRows(farField).slice(1) as number[][];
  const [angle, , , size] = sizes.reduce((most, next) => (next[3] > most[3] ? next : most));
  return asColumns([
    ['curve', `${(length / wavelength).toPrecision(3)} wavelengths long, in ${rows} segments`],
    ['', `${describeCurves(curves)}.`],
    [
      'factors',
      `${formatBytes(bytes)}, error ${error.toExponential(1)}, built in ${formatSeconds(buildSeconds)}`,
    ],
    ['solve', describeOutcome(solve)],
    ['far field', `strongest at ${Number(angle.toFixed(2))}°, where it is ${size.toPrecision(4)}`],
    ['', `estimated error ${formatShare(segmentError as number)}, from its change with half the segments`],
  ]);
}

async function scatter(options: Options): Promise<void> {
  const { show = 'total', ...scattering } = await valuesFrom(FLAGS, options);
  requireOutputs([
    ['out', options.out, ['csv']],
    ['far-field', options.farField, ['csv']],
    ['field', options.field, ['npy']],
  ]);
  const job = { scattering, field: options.field === undefined ? undefined : show, memoryLimit };
  const found = await withEngine((engine) => engine.reply<Scattered>(job));
  const { wavelength, length, curves, view, factorization, solve, segmentError, field, doubt, warnings } =
    found;
  for (const warning of warnings) if (warning !== doubt) console.error(`warning: ${warning}`);
  const json = {
    ...{ wavelength, length, curves, view, ...factorization },
    solve: { converged: solve.outcome === 'converged', ...solve },
    ...{ segmentError, warnings },
  };
  await deliver({
    files: [
      [options.out, () => writeCsv(densityRows(found))],
      [options.farField, () => writeCsv(farFieldRows(found.farField))],
      // Its rows lie one after another, which NumPy reads as the columns of an array indexed by x and then y.
      [
        options.field,
        () => field && writeNpy('<c16', [field.width, field.height], new Float64Array(field.values)),
      ],
    ],
    printed: options.json ? JSON.stringify(json) : asText(found),
    doubt,
  });
  if (options.field !== undefined && !field) throw new ComputationError(`${options.field} was not written.`);
}

export function addScatterCommand(program: Command): void {
  const command = program
    .command('scatter')
    .description('Scatter a wave off sound-soft curves.')
    .allowExcessArguments(false);
  addPlainOptions(command, FLAGS, { ...SCATTER_DEFAULTS, curve: 'semicircle', show: 'total' })
    .option('--out <file>', 'write the density at each midpoint, as .csv')
    .option('--far-field <file>', 'write the far field at each angle, as .csv')
    .option('--field <file>', 'write the field on a grid around the curves, as .npy')
    .option('--json', 'print one JSON object')
    .action(scatter);
}
