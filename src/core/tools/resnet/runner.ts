import { bytesAt, describeFile, referencesIn } from '../../kernels/files';
import { cifarSet, digitSet, type ImageSet } from '../../networks/image-sets';
import { loadDigits } from '../../networks/load-digits';
import { LAST_LAYERS, type ResnetPlan } from '../../networks/plans';
import { type ResnetResult, ResnetRun } from '../../networks/resnet-trainer';
import { standingOf } from '../../networks/scores';
import { Arena } from '../../simd/arena';
import { scoped } from '../../simd/scratch';
import type { Runner, Steps } from '../runner';
import type { ResnetScores, ResnetTypes } from './tool';

/** A seed that is under way counts only if it is the first, as it would pull the mean down. */
export function scoresOf(
  bySeed: readonly ResnetResult[][],
  epochs: number,
): Pick<ResnetScores, 'standings' | 'diverged'> {
  const counted = bySeed.filter(([first], k) => first.epochs.length >= (k === 0 ? 1 : epochs));
  return {
    standings: (counted.at(0) ?? []).map(({ kind, parameters }, k) =>
      standingOf(
        kind,
        parameters,
        counted.map((results) => results[k].epochs),
      ),
    ),
    diverged: LAST_LAYERS.filter((_, k) => bySeed.some((results) => results[k].losses.some(Number.isNaN))),
  };
}

export function runnerFor(digits: Uint8Array): Runner<ResnetTypes> {
  const imagesFor = ({ batches, digits: variant }: ResnetPlan): ImageSet =>
    batches
      ? cifarSet(
          referencesIn(batches).map((file) => ({ name: describeFile(file).name, bytes: bytesAt(file) })),
        )
      : digitSet(digits, variant);
  return {
    *run(plan, { emit }): Steps {
      const { seed, seeds, epochs } = plan;
      const set = imagesFor(plan);
      const images = {
        training: set.training.length,
        validation: set.validation.length,
        test: set.test.length,
      };
      const bySeed: ResnetResult[][] = [];
      for (let turn = 0; turn < seeds; turn++) {
        const arena = new Arena();
        try {
          const run = new ResnetRun(arena, { ...plan, seed: seed + turn }, set);
          const { stepsPerEpoch } = run;
          while (!run.isOver) {
            const milliseconds = yield;
            const end = performance.now() + milliseconds;
            do scoped(() => run.step());
            while (!run.isOver && performance.now() < end);
            const results = (bySeed[turn] = run.results());
            emit({ type: 'found', found: { images, stepsPerEpoch, results, ...scoresOf(bySeed, epochs) } });
            const steps = results[0].losses.length;
            const fraction = (turn + steps / (epochs * stepsPerEpoch)) / seeds;
            emit({
              type: 'progress',
              fraction,
              label: `Seed ${turn + 1} of ${seeds}: ${steps} of ${epochs * stepsPerEpoch} steps`,
            });
          }
        } finally {
          arena.release();
        }
      }
    },
  };
}

export async function openRunner(): Promise<Runner<ResnetTypes>> {
  return runnerFor(await loadDigits());
}
