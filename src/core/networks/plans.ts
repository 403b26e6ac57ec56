// The settings of the two experiments with networks, for the address and the command line alike.

import * as v from 'valibot';
import { isReference } from '../kernels/files';
import {
  choice,
  type Field,
  numeric,
  SEED,
  type SettingsOf,
  text,
  THREADS,
  whole,
  withDefault,
} from '../settings/field';
import { DIGIT_VARIANTS } from './digits';

export const LAYER_TITLES = {
  dense: 'dense',
  'bpbp-complex': 'complex BPBP',
  'bpbp-real': 'real BPBP',
  'ldr-td': 'LDR-TD',
  'toeplitz-like': 'Toeplitz-like',
  fastfood: 'Fastfood',
  circulant: 'circulant',
  'low-rank': 'low rank',
} as const;

export type HiddenLayerId = keyof typeof LAYER_TITLES;
export const HIDDEN_LAYER_IDS = Object.keys(LAYER_TITLES) as HiddenLayerId[];

/** The paper's BPBP adds 0.07% to ResNet18, which is the count of the complex one. */
export const LAST_LAYERS = ['none', 'dense', 'bpbp-complex'] as const;
export type LastLayer = (typeof LAST_LAYERS)[number];
export const LAST_LAYER_TITLES: Record<LastLayer, string> = { none: 'no extra layer', ...LAYER_TITLES };

/** Six, as in Learned C.2. Each is a share of the size that a weight starts at. */
export const SEARCHED_RATES = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5];
export const MAX_SEEDS = 10;

function oneOf(flag: string, help: string, options: readonly number[]): Field<number> {
  return { flag, help, allowed: `one of ${options.join(', ')}`, schema: v.pipe(numeric, v.values(options)) };
}

const SHARED_FIELDS = {
  digits: withDefault(choice('digits', 'which images the networks learn', DIGIT_VARIANTS), 'plain'),
  seeds: withDefault(whole('seeds', 'how many seeds to train, counting up from seed', 1, MAX_SEEDS), 1),
  seed: { ...SEED, help: 'for the first weights and the order of the images' },
  threads: THREADS,
};

export const LAYER_FIELDS = {
  layers: withDefault(
    text(
      'layers',
      'the hidden layers to train',
      `some of ${HIDDEN_LAYER_IDS.join(', ')}, with commas between them`,
      (list) => list.split(',').every((id) => Object.hasOwn(LAYER_TITLES, id)),
    ),
    HIDDEN_LAYER_IDS.join(),
  ),
  rates: withDefault(
    choice('rates', 'one rate for all layers, or the best of six for each', ['shared', 'searched']),
    'shared',
  ),
  epochs: withDefault(whole('epochs', 'how long the networks train', 1, 50), 8),
  ...SHARED_FIELDS,
};

export const RESNET_DEPTHS = [10, 18];
export const RESNET_WIDTHS = [8, 16, 32, 64];

const BATCHES: Field<string> = {
  ...text(
    'batches',
    'binary batches of CIFAR-10, in place of the digits',
    'files that were loaded here',
    (list) => list.split(',').every(isReference),
  ),
  reader: 'bytes',
  list: 'plain',
};

export const RESNET_FIELDS = {
  batches: BATCHES,
  depth: withDefault(oneOf('depth', 'layers with weights, without the extra one', RESNET_DEPTHS), 10),
  width: withDefault(oneOf('width', 'channels in the first stage; ResNet18 has 64', RESNET_WIDTHS), 8),
  epochs: withDefault(whole('epochs', 'how long the networks train', 1, 100), 4),
  ...SHARED_FIELDS,
};

export type LayerPlan = SettingsOf<typeof LAYER_FIELDS>;
export type ResnetPlan = SettingsOf<typeof RESNET_FIELDS>;

export function layersOf({ layers }: LayerPlan): HiddenLayerId[] {
  return HIDDEN_LAYER_IDS.filter((kind) => layers.split(',').includes(kind));
}
