// The two experiments with networks, as a run of requests. To pause one, stop asking it for more.

import type { ImageSet } from '../core/networks/image-sets';
import type { NetworkResult, NetworkSettings } from '../core/networks/networks';
import {
  type HiddenLayerId,
  LAST_LAYERS,
  type LastLayer,
  type LayerPlan,
  layersOf,
  type ResnetPlan,
  SEARCHED_RATES,
} from '../core/networks/plans';
import type { ResnetResult, ResnetState } from '../core/networks/resnet-trainer';
import { bestEpoch, type Standing, standingOf } from '../core/networks/scores';
import type { Engine } from './engine';

/** What a study needs of an engine. */
export type Replier = Pick<Engine, 'reply'>;

const SHARED_RATE = 0.02;
const MILLISECONDS_BETWEEN_REPORTS = 400;

export interface LayerStanding extends Standing<HiddenLayerId> {
  readonly layerParameters: number;
  readonly rate: number;
}

export interface LayerProgress {
  readonly status: string;
  /** The networks that the workers hold, and how far they are. */
  readonly networks: NetworkSettings;
  readonly results: readonly NetworkResult[];
  /** For each layer, its best share right on the validation images at each rate that was searched. */
  readonly searched: readonly (readonly number[])[];
  /** Empty during the search. */
  readonly standings: readonly LayerStanding[];
}

/** Learned Table 1. The rates are searched on the first seed, and then serve all seeds. */
export async function* compareLayers(
  engine: Replier,
  plan: LayerPlan,
  digits: Uint8Array,
): AsyncGenerator<LayerProgress> {
  const { epochs, threads } = plan;
  const layers = layersOf(plan);
  let searched = layers.map((): number[] => []);
  const bySeed: (readonly NetworkResult[])[] = [];

  async function* train(
    label: string,
    rates: number[],
    seed: number,
  ): AsyncGenerator<Omit<LayerProgress, 'standings' | 'searched'>> {
    const networks = { layers, rates, variant: plan.digits, seed, threads };
    for (let done = 0; done < epochs;) {
      const results = await engine.reply<NetworkResult[]>({ networks, digits, epochs, milliseconds: 0 });
      done = results[0].epochs.length;
      yield { status: `${label}: ${done} of ${epochs} epochs`, networks, results };
    }
  }

  for (const [tried, rate] of plan.rates === 'searched' ? SEARCHED_RATES.entries() : []) {
    const label = `Rate ${tried + 1} of ${SEARCHED_RATES.length}`;
    for await (const progress of train(
      label,
      layers.map(() => rate),
      plan.seed,
    )) {
      searched = searched.map((own, k) => [
        ...own.slice(0, tried),
        bestEpoch(progress.results[k].epochs).validation,
      ]);
      yield { ...progress, searched, standings: [] };
    }
  }
  const rates = searched.map((own) => SEARCHED_RATES[own.indexOf(Math.max(...own))] ?? SHARED_RATE);
  for (let turn = 0; turn < plan.seeds; turn++) {
    for await (const progress of train(`Seed ${turn + 1} of ${plan.seeds}`, rates, plan.seed + turn)) {
      bySeed[turn] = progress.results;
      // A seed that is under way would pull the mean down.
      const counted = bySeed.filter(([first], seed) => seed === 0 || first.epochs.length === epochs);
      const standings = progress.results.map(({ kind, parameters, layerParameters }, k) => ({
        ...standingOf(
          kind,
          parameters,
          counted.map((results) => results[k].epochs),
        ),
        layerParameters,
        rate: rates[k],
      }));
      yield { ...progress, searched, standings };
    }
  }
}

export interface ResnetProgress extends ResnetState {
  readonly status: string;
  /** Empty during the first epoch. */
  readonly standings: readonly Standing<LastLayer>[];
}

/** Learned Table 2. */
export async function* compareResnets(
  engine: Replier,
  { depth, width, epochs, seed, seeds, threads }: ResnetPlan,
  images: ImageSet,
): AsyncGenerator<ResnetProgress> {
  const bySeed: (readonly ResnetResult[])[] = [];
  for (let turn = 0; turn < seeds; turn++) {
    while (bySeed.at(turn)?.[0].epochs.length !== epochs) {
      const { results, stepsPerEpoch } = await engine.reply<ResnetState>({
        resnet: { depth, width, epochs, seed: seed + turn, threads },
        images: turn < bySeed.length ? undefined : images,
        milliseconds: MILLISECONDS_BETWEEN_REPORTS,
      });
      bySeed[turn] = results;
      const counted = bySeed.filter(([first], k) => first.epochs.length >= (k === 0 ? 1 : epochs));
      const standings = LAST_LAYERS.flatMap((kind, k) =>
        counted.length > 0
          ? [
              standingOf(
                kind,
                results[k].parameters,
                counted.map((own) => own[k].epochs),
              ),
            ]
          : [],
      );
      const status = `Seed ${turn + 1} of ${seeds}: ${results[0].losses.length} of ${epochs * stepsPerEpoch} steps`;
      yield { status, results, stepsPerEpoch, standings };
    }
  }
}
