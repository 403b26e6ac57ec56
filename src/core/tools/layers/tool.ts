// Learned Table 1: structured hidden layers, trained side by side on handwritten digits.
import type { LayerGuess, NetworkResult } from '../../networks/networks';
import {
  type HiddenLayerId,
  LAYER_FIELDS,
  LAYER_TITLES,
  type LayerPlan,
  layersOf,
  SEARCHED_RATES,
} from '../../networks/plans';
import { accuracyText, describeDivergence, type Standing } from '../../networks/scores';
import { asTable } from '../text';
import { defineTool, type Finding, foundIn } from '../tool';

export interface LayerStanding extends Standing<HiddenLayerId> {
  readonly layerParameters: number;
  readonly rate: number;
}

export interface LayerScores {
  /** Of the latest networks. */
  readonly results: readonly NetworkResult[];
  /** For each layer, its best share right on the validation images at each rate that was searched. */
  readonly searched: readonly (readonly number[])[];
  /** Empty during the search. */
  readonly standings: readonly LayerStanding[];
  /** With any seed so far. A rate that is only being tried may diverge. */
  readonly diverged: readonly HiddenLayerId[];
}

export type LayersTypes = Finding<
  LayerPlan,
  LayerScores,
  {
    /** By the latest networks. Nothing, once they are gone. */
    classify(details: { image: ArrayLike<number> }): LayerGuess[];
    /** A few of the images that the networks learn from. */
    examples(details: object): Uint8ClampedArray[];
  }
>;

/** Measured with all eight layers: the images, the memory of a network, and its mean time for an epoch. */
const IMAGE_BYTES = 30e6;
const PER_LAYER = { bytes: 25e6, seconds: 2.4 };

/** That each layer trains for, over all rates and seeds. */
export function epochsInAll({ rates, seeds, epochs }: LayerPlan): number {
  return epochs * (seeds + (rates === 'searched' ? SEARCHED_RATES.length : 0));
}

export const tool = defineTool<LayersTypes>({
  name: 'layers',
  description: 'Compare structured hidden layers on handwritten digits.',
  fields: LAYER_FIELDS,
  cost: (plan) => {
    const count = layersOf(plan).length;
    return {
      bytes: IMAGE_BYTES + PER_LAYER.bytes * count,
      seconds: PER_LAYER.seconds * count * epochsInAll(plan),
    };
  },
  remedy: 'Train fewer layers.',
  summary: (report, plan) => {
    const { standings, searched, diverged } = foundIn(report);
    const rows = standings.map((one) => [
      LAYER_TITLES[one.kind],
      one.layerParameters,
      one.rate,
      accuracyText(one),
    ]);
    return {
      json: { ...plan, layers: standings.map((one, k) => ({ ...one, searched: searched[k] })) },
      text: asTable([['layer', 'its weights', 'rate', 'test accuracy'], ...rows]),
      doubt: describeDivergence(diverged),
    };
  },
});
