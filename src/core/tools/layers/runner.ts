import { digitImage, PACKED_BYTES, splitDigits } from '../../networks/digits';
import { loadDigits } from '../../networks/load-digits';
import {
  classify,
  type Contest,
  type NetworkResult,
  resultsOf,
  startContest,
  trainEpoch,
} from '../../networks/networks';
import { type LayerPlan, layersOf, SEARCHED_RATES } from '../../networks/plans';
import { bestEpoch, standingOf } from '../../networks/scores';
import { Arena } from '../../simd/arena';
import { scoped } from '../../simd/scratch';
import type { Runner } from '../runner';
import { epochsInAll, type LayerScores, type LayersTypes } from './tool';

const SHARED_RATE = 0.02;
const EXAMPLES = 10;

export function runnerFor(digits: Uint8Array): Runner<LayersTypes> {
  let held: { arena: Arena; contest?: Contest } | undefined;
  const release = (): void => {
    held?.arena.release();
    held = undefined;
  };

  /** The results after each epoch. */
  function* train(plan: LayerPlan, rates: readonly number[], seed: number): Generator<NetworkResult[]> {
    release();
    held = { arena: new Arena() };
    const contest = (held.contest = startContest(
      held.arena,
      { layers: layersOf(plan), rates, variant: plan.digits, seed },
      digits,
    ));
    for (let epoch = 0; epoch < plan.epochs; epoch++) {
      scoped(() => trainEpoch(contest));
      yield resultsOf(contest);
    }
  }

  /** The rates are searched on the first seed, and then serve all seeds. */
  function* compare(plan: LayerPlan): Generator<[label: string, LayerScores]> {
    let searched = layersOf(plan).map((): number[] => []);
    for (const [tried, rate] of plan.rates === 'searched' ? SEARCHED_RATES.entries() : [])
      for (const results of train(
        plan,
        searched.map(() => rate),
        plan.seed,
      )) {
        searched = searched.map((shares, k) => [
          ...shares.slice(0, tried),
          bestEpoch(results[k].epochs).validation,
        ]);
        yield [
          `Rate ${tried + 1} of ${SEARCHED_RATES.length}`,
          { results, searched, standings: [], diverged: [] },
        ];
      }
    const rates = searched.map(
      (shares) => SEARCHED_RATES[shares.indexOf(Math.max(...shares))] ?? SHARED_RATE,
    );
    const bySeed: NetworkResult[][] = [];
    for (let turn = 0; turn < plan.seeds; turn++)
      for (const results of train(plan, rates, plan.seed + turn)) {
        bySeed[turn] = results;
        // A seed that is under way would pull the mean down.
        const counted = bySeed.filter(([first], seed) => seed === 0 || first.epochs.length === plan.epochs);
        const standings = results.map(({ kind, parameters, layerParameters }, k) => ({
          ...standingOf(
            kind,
            parameters,
            counted.map((ofSeed) => ofSeed[k].epochs),
          ),
          layerParameters,
          rate: rates[k],
        }));
        yield [
          `Seed ${turn + 1} of ${plan.seeds}`,
          { results, searched, standings, diverged: divergedLayers(bySeed.flat()) },
        ];
      }
  }

  return {
    *run(plan, { emit }) {
      let done = 0;
      for (const [label, found] of compare(plan)) {
        emit({ type: 'found', found });
        const fraction = ++done / epochsInAll(plan);
        emit({
          type: 'progress',
          fraction,
          label: `${label}: ${found.results[0].epochs.length} of ${plan.epochs} epochs`,
        });
        if (fraction < 1) yield;
      }
    },
    queries: {
      classify: ({ image }) => (held?.contest ? classify(held.contest, image) : []),
      examples: (_, plan) => {
        const { training } = splitDigits(digits.length / PACKED_BYTES);
        return Array.from(training.subarray(0, EXAMPLES), (index) => digitImage(digits, index, plan.digits));
      },
    },
    release,
  };
}

/** NaN is never right, where a mere guess gets a tenth of the digits. */
export function divergedLayers(results: readonly NetworkResult[]): LayerScores['diverged'] {
  return [
    ...new Set(
      results.flatMap(({ kind, epochs }) => (epochs.some(({ validation }) => validation === 0) ? kind : [])),
    ),
  ];
}

export async function openRunner(): Promise<Runner<LayersTypes>> {
  return runnerFor(await loadDigits());
}
