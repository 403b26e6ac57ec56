import type { Command } from 'commander';
import type { VelocityPanel } from '../core/seismic/panel';
import { panelFile, type PanelPeak, peaksOf } from '../core/seismic/peaks';
import { SEISMIC_DEFAULTS, SEISMIC_FIELDS } from '../core/seismic/settings';
import { FIELDS } from '../core/settings/fields';
import { formatSeconds } from '../core/units';
import { withEngine } from './execute';
import { addPlainOptions, type Options, valuesFrom } from './options';
import { asColumns } from './report';
import { deliver, requireOutputs } from './outputs';

const FLAGS = { ...SEISMIC_FIELDS, threads: FIELDS.threads };

function asText(
  { panel, maxFrequency, boxes, order, seconds, error = NaN, scan }: VelocityPanel,
  peaks: PanelPeak[],
): string {
  const scanned: [string, string][] = scan
    ? [['scan', `${formatSeconds(scan.seconds)}; the panels differ by ${scan.difference.toExponential(1)}`]]
    : [];
  return asColumns([
    [
      'panel',
      `${panel.length} times × ${panel.count} slownesses, from frequencies up to ${maxFrequency.toPrecision(3)}`,
    ],
    [
      'butterfly',
      `${formatSeconds(seconds)}, with ${boxes} boxes a side and order ${order}; sampled error ${error.toExponential(1)}`,
    ],
    ...scanned,
    ...peaks.map(({ time, slowness, stack }): [string, string] => [
      'peak',
      `time ${time.toPrecision(4)}, slowness ${slowness.toPrecision(3)}, velocity ${(1 / slowness).toPrecision(3)}, stack ${stack.toPrecision(3)}`,
    ]),
  ]);
}

async function seismic(file: string | undefined, options: Options): Promise<void> {
  const settings = await valuesFrom(FLAGS, Object.assign({ gather: file }, options));
  requireOutputs([['out', options.out, ['npy']]]);
  const found = await withEngine((engine) =>
    engine.reply<VelocityPanel>({ seismic: settings, scans: options.scan !== undefined }),
  );
  const { panel } = found;
  const { length, count, step } = panel;
  const peaks = peaksOf(found);
  const json = {
    times: length,
    slownesses: count,
    dp: step,
    ...found,
    gather: undefined,
    panel: undefined,
    peaks,
  };
  await deliver({
    files: [[options.out, () => panelFile(panel)]],
    printed: options.json ? JSON.stringify(json) : asText(found, peaks),
    doubt: found.warnings.join(' '),
  });
}

export function addSeismicCommand(program: Command): void {
  const command = program
    .command('seismic')
    .description('Scan a seismic gather for velocities, by the hyperbolic Radon transform.')
    .argument('[gather]', 'the same as --gather')
    .allowExcessArguments(false);
  addPlainOptions(command, FLAGS, SEISMIC_DEFAULTS)
    .option('--scan', 'time a scan in the time domain too')
    .option('--out <file>', 'write the panel, as .npy with a row for each time')
    .option('--json', 'print one JSON object')
    .action(seismic);
}
