// The settings of the two experiments with networks, for the address and the command line alike.

import * as v from 'valibot';
import { choice, FIELDS, type Field, numeric, text, whole } from '../settings/fields';
import { DIGIT_VARIANTS, type DigitVariant } from './digits';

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
  digits: choice('digits', 'which images the networks learn', DIGIT_VARIANTS),
  seeds: whole('seeds', 'how many seeds to train, counting up from seed', 1, MAX_SEEDS),
  seed: { ...FIELDS.seed, help: 'for the first weights and the order of the images' },
  threads: FIELDS.threads,
};

export const LAYER_FIELDS = {
  layers: text(
    'layers',
    'the hidden layers to train',
    `some of ${HIDDEN_LAYER_IDS.join(', ')}, with commas between them`,
    (list) => list.split(',').every((id) => Object.hasOwn(LAYER_TITLES, id)),
  ),
  rates: choice('rates', 'one rate for all layers, or the best of six for each', ['shared', 'searched']),
  epochs: whole('epochs', 'how long the networks train', 1, 50),
  ...SHARED_FIELDS,
};

export const RESNET_DEPTHS = [10, 18];
export const RESNET_WIDTHS = [8, 16, 32, 64];

export const RESNET_FIELDS = {
  depth: oneOf('depth', 'layers with weights, without the extra one', RESNET_DEPTHS),
  width: oneOf('width', 'channels in the first stage; ResNet18 has 64', RESNET_WIDTHS),
  epochs: whole('epochs', 'how long the networks train', 1, 100),
  ...SHARED_FIELDS,
};

interface Plan {
  readonly digits: DigitVariant;
  readonly epochs: number;
  readonly seeds: number;
  readonly seed: number;
  readonly threads?: number;
}

export interface LayerPlan extends Plan {
  readonly layers: string;
  readonly rates: 'shared' | 'searched';
}

export interface ResnetPlan extends Plan {
  readonly depth: number;
  readonly width: number;
}

const USUAL = { digits: 'plain', seeds: 1, seed: 0 } as const;
export const USUAL_LAYER_PLAN: LayerPlan = {
  ...USUAL,
  layers: HIDDEN_LAYER_IDS.join(),
  rates: 'shared',
  epochs: 8,
};
export const USUAL_RESNET_PLAN: ResnetPlan = { ...USUAL, depth: 10, width: 8, epochs: 4 };

export function layersOf({ layers }: LayerPlan): HiddenLayerId[] {
  return HIDDEN_LAYER_IDS.filter((kind) => layers.split(',').includes(kind));
}
