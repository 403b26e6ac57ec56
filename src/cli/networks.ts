import type { Command } from 'commander';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { inflateRawSync } from 'node:zlib';
import { InputError } from '../core/errors';
import { cifarSet, digitSet, type NamedBytes } from '../core/networks/image-sets';
import { TABLE_2 } from '../core/networks/papers-figures';
import {
  LAST_LAYER_TITLES,
  LAYER_FIELDS,
  LAYER_TITLES,
  RESNET_FIELDS,
  USUAL_LAYER_PLAN,
  USUAL_RESNET_PLAN,
} from '../core/networks/plans';
import { accuracyText, resnetVerdict } from '../core/networks/scores';
import { compareLayers, compareResnets, type Replier } from '../workers/network-studies';
import { showStatus, withEngine } from './execute';
import { readWith } from './files';
import { addPlainOptions, type Options, valuesFrom } from './options';
import { deliver } from './outputs';
import { asTable } from './report';
import { SITE } from './serve';
import { divergedLayers, divergedResnets } from './study-doubts';

/** From the app's own copy. */
function packedDigits(): Uint8Array {
  const folder = join(SITE, 'assets');
  const name = readdirSync(folder).find((file) => /^digits.*\.bin$/.test(file));
  return inflateRawSync(readFileSync(join(folder, name ?? 'digits.bin')));
}

/** `divergedIn` is asked all along, as the progress of a later seed does not show an earlier one's networks. */
function toTheEnd<Progress extends { status: string }>(
  study: (engine: Replier) => AsyncGenerator<Progress>,
  divergedIn: (progress: Progress) => string[],
): Promise<Progress & { doubt?: string }> {
  return withEngine(async (engine) => {
    let last!: Progress;
    const diverged = new Set<string>();
    for await (last of study(engine)) {
      showStatus(last.status);
      for (const name of divergedIn(last)) diverged.add(name);
    }
    showStatus('');
    const doubt = `Training diverged for these layers, so their accuracies mean nothing: ${[...diverged].join(', ')}.`;
    return { ...last, doubt: diverged.size > 0 ? doubt : undefined };
  });
}

async function layers(options: Options): Promise<void> {
  const plan = { ...USUAL_LAYER_PLAN, ...(await valuesFrom(LAYER_FIELDS, options)) };
  const { standings, searched, doubt } = await toTheEnd(
    (engine) => compareLayers(engine, plan, packedDigits()),
    divergedLayers,
  );
  const rows = standings.map((one) => [
    LAYER_TITLES[one.kind],
    one.layerParameters,
    one.rate,
    accuracyText(one),
  ]);
  await deliver({
    files: [],
    printed: options.json
      ? JSON.stringify({ ...plan, layers: standings.map((one, k) => ({ ...one, searched: searched[k] })) })
      : asTable([['layer', 'its weights', 'rate', 'test accuracy'], ...rows]),
    doubt,
  });
}

async function resnet(paths: string[], options: Options): Promise<void> {
  if (paths.length > 0 && options.digits)
    throw new InputError('Give either --digits or batches of CIFAR-10.');
  const plan = { ...USUAL_RESNET_PLAN, ...(await valuesFrom(RESNET_FIELDS, options)) };
  const files = await Promise.all(
    paths.map((path) => readWith(path, (bytes): NamedBytes => ({ name: basename(path), bytes }))),
  );
  const images = files.length > 0 ? cifarSet(files) : digitSet(packedDigits(), plan.digits);
  const { training, validation, test } = images;
  console.error(`${training.length} images train, ${validation.length} validate and ${test.length} test.`);
  const { standings, doubt } = await toTheEnd(
    (engine) => compareResnets(engine, plan, images),
    divergedResnets,
  );
  const verdict = resnetVerdict(standings);
  const rows = standings.map((one) => [
    LAST_LAYER_TITLES[one.kind],
    one.parameters,
    accuracyText(one),
    TABLE_2[one.kind],
  ]);
  const heading = ['last layer', 'weights', 'test accuracy', 'the paper’s ResNet18 on CIFAR-10'];
  await deliver({
    files: [],
    printed: options.json
      ? JSON.stringify({
          ...plan,
          digits: files.length > 0 ? undefined : plan.digits,
          layers: standings,
          verdict,
        })
      : `${asTable([heading, ...rows])}\n${verdict}`,
    doubt,
  });
}

export function addNetworkCommands(program: Command): void {
  const first = program
    .command('layers')
    .description('Compare structured hidden layers on handwritten digits.')
    .allowExcessArguments(false);
  addPlainOptions(first, LAYER_FIELDS, USUAL_LAYER_PLAN)
    .option('--json', 'print one JSON object')
    .action(layers);
  const second = program
    .command('resnet')
    .description(
      'Train a residual network with no extra layer, a dense one or a butterfly before its classifier.',
    )
    .argument('[batches...]', 'binary batches of CIFAR-10, in place of the digits');
  addPlainOptions(second, RESNET_FIELDS, USUAL_RESNET_PLAN)
    .option('--json', 'print one JSON object')
    .action(resnet);
}
