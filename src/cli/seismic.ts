import type { Command } from 'commander';
import { writeCsv } from '../core/formats/csv';
import type { SeismicEvent } from '../core/seismic/events';
import type { VelocityPanel } from '../core/seismic/panel';
import { panelAsNpy, panelAsNpz, sectionRows } from '../core/seismic/panel-files';
import { SEISMIC_DEFAULTS, SEISMIC_FIELDS } from '../core/seismic/settings';
import { FIELDS } from '../core/settings/fields';
import { formatSeconds } from '../core/units';
import { withEngine } from './execute';
import { fileWarnings } from './files';
import { addPlainOptions, type Options, valuesFrom } from './options';
import { deliver, extensionOf, requireOutputs } from './outputs';
import { asColumns, asTable } from './report';

const FLAGS = { ...SEISMIC_FIELDS, threads: FIELDS.threads };

const shortened = (value: number, digits = 3): number => Number(value.toPrecision(digits));

function eventsAsText(events: readonly SeismicEvent[]): string {
  if (events.length === 0)
    return 'No event stands out. If the gather has some, check --first-offset and --transpose.';
  return asTable([
    ['time', 'slowness', 'velocity', 'amplitude', 'traces', 'stack', 'frequency', 'signal/noise'],
    ...events.map(({ time, slowness, amplitude, traces, stack, frequency, signalToNoise }) => [
      ...[time, slowness, slowness ? shortened(1 / slowness, 4) : '∞'],
      ...[shortened(amplitude), traces, shortened(stack), shortened(frequency), shortened(signalToNoise, 2)],
    ]),
  ]);
}

function asText(found: VelocityPanel): string {
  const { panel, maxFrequency, method, boxes, order, seconds, error = NaN, scan, doubt } = found;
  const how =
    method === 'butterfly' ? `with ${boxes} boxes a side and order ${order}` : 'in place of a butterfly';
  const lines: [name: string, text: string | undefined][] = [
    [
      'panel',
      `${panel.length} times × ${panel.count} slownesses up to ${shortened(panel.count * panel.step)}, from frequencies up to ${maxFrequency.toPrecision(3)}`,
    ],
    [
      method === 'butterfly' ? 'butterfly' : 'fine scan',
      `${formatSeconds(seconds)}, ${how}; sampled error ${error.toExponential(1)}`,
    ],
    [
      'scan',
      scan && `${formatSeconds(scan.seconds)}; the panels differ by ${scan.difference.toExponential(1)}`,
    ],
    ['warning', found.warnings.find((warning) => warning !== doubt)],
  ];
  const given = lines.filter((line): line is [string, string] => line[1] !== undefined);
  return `${asColumns(given)}\n\n${eventsAsText(found.peaks)}`;
}

function panelFile(path: string, found: VelocityPanel): Uint8Array | string {
  const extension = extensionOf(path);
  if (extension === 'csv') return writeCsv(sectionRows(found.panel, found.dt, 'time', 'slowness'));
  return extension === 'npz' ? panelAsNpz(found) : panelAsNpy(found);
}

async function seismic(file: string | undefined, options: Options): Promise<void> {
  const settings = await valuesFrom(FLAGS, Object.assign({ gather: file }, options));
  const { out } = options;
  requireOutputs([['out', out, ['npy', 'npz', 'csv']]]);
  const found = await withEngine((engine) =>
    engine.reply<VelocityPanel>({ seismic: settings, scans: options.scan !== undefined }),
  );
  const { panel, doubt, warnings, ...figures } = found;
  const json = {
    ...{ times: panel.length, slownesses: panel.count, dp: panel.step },
    ...figures,
    gather: undefined,
    warnings: [...fileWarnings, ...warnings],
  };
  await deliver({
    files: [[out, () => panelFile(out ?? '', found)]],
    printed: options.json ? JSON.stringify(json) : asText(found),
    doubt,
  });
}

export function addSeismicCommand(program: Command): void {
  const { transpose, ...valued } = FLAGS;
  const command = program
    .command('seismic')
    .description(
      'Scan a seismic gather for velocities, by the hyperbolic Radon transform, and list its events.',
    )
    .argument('[gather]', 'the same as --gather')
    .allowExcessArguments(false);
  addPlainOptions(command, valued, SEISMIC_DEFAULTS)
    .option(`--${transpose.flag}`, transpose.help)
    .option('--scan', 'time a plain scan in the time domain too')
    .option(
      '--out <file>',
      'write the panel, with a row for each time: as .npy, or with its axes as .npz or .csv',
    )
    .option('--json', 'print one JSON object')
    .action(seismic);
}
