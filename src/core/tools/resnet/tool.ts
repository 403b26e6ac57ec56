// Learned Table 2: residual networks that differ only in the layer before their classifier.
import { InputError } from '../../errors';
import { describeFile, referencesIn } from '../../kernels/files';
import { TABLE_2 } from '../../networks/papers-figures';
import { LAST_LAYER_TITLES, type LastLayer, RESNET_FIELDS, type ResnetPlan } from '../../networks/plans';
import type { ResnetResult } from '../../networks/resnet-trainer';
import { accuracyText, describeDivergence, resnetVerdict, type Standing } from '../../networks/scores';
import { asTable } from '../text';
import { defineTool, type Finding, foundIn, readStrictly, type Tool } from '../tool';

export interface ResnetScores {
  readonly images: Readonly<Record<'training' | 'validation' | 'test', number>>;
  readonly stepsPerEpoch: number;
  /** Of the latest seed. */
  readonly results: readonly ResnetResult[];
  /** Empty during the first epoch. */
  readonly standings: readonly Standing<LastLayer>[];
  /** With any seed so far. */
  readonly diverged: readonly LastLayer[];
}

export type ResnetTypes = Finding<ResnetPlan, ResnetScores>;

const DIGITS = 10_000;
const CIFAR_IMAGE_BYTES = 3073;
/** Measured at depth 10 and width 8, for the three networks: their memory, and their time for one image. */
const SMALLEST = { depth: 10, width: 8, bytes: 70e6, seconds: 2.8e-3 };

export const tool: Tool<ResnetTypes> = defineTool<ResnetTypes>({
  name: 'resnet',
  description:
    'Train a residual network with no extra layer, a dense one or a butterfly before its classifier.',
  fields: RESNET_FIELDS,
  argument: 'batches',
  parse: ({ saved, flags }) => {
    if (['batches', 'digits'].every((name) => flags.some(([flag]) => flag === name)))
      throw new InputError('Give either --digits or batches of CIFAR-10.');
    return { settings: readStrictly(tool, [...saved, ...flags]) };
  },
  cost: ({ batches = '', depth, width, epochs, seeds }) => {
    const fileBytes = referencesIn(batches).reduce((sum, file) => sum + describeFile(file).rows, 0);
    const images = fileBytes / CIFAR_IMAGE_BYTES || DIGITS;
    const deeper = depth / SMALLEST.depth;
    const wider = width / SMALLEST.width;
    return {
      bytes: fileBytes + SMALLEST.bytes * deeper * wider,
      seconds: SMALLEST.seconds * deeper * wider ** 2 * images * epochs * seeds,
    };
  },
  remedy: 'Lower the width or the depth.',
  summary: (report, { batches, digits, ...plan }) => {
    const { images, standings, diverged } = foundIn(report);
    const verdict = resnetVerdict(standings);
    const heading = ['last layer', 'weights', 'test accuracy', 'the paper’s ResNet18 on CIFAR-10'];
    const rows = standings.map((one) => [
      LAST_LAYER_TITLES[one.kind],
      one.parameters,
      accuracyText(one),
      TABLE_2[one.kind],
    ]);
    const split = `${images.training} images train, ${images.validation} validate and ${images.test} test.`;
    return {
      json: { ...plan, digits: batches ? undefined : digits, images, layers: standings, verdict },
      text: [split, asTable([heading, ...rows]), verdict].join('\n'),
      doubt: describeDivergence(diverged),
    };
  },
});
