import { METHODS } from '../../src/core/methods/registry';
import type { Report } from '../../src/core/pipeline/report';
import { methodFor } from '../../src/core/settings/auto';
import type { Experiment } from '../../src/core/settings/experiment';
import { estimateCost } from '../../src/core/settings/limits';
import { type Stage, stagesOf } from '../../src/core/settings/stages';
import { expectedSeconds } from '../state/workers';

/** The prior estimate counts for as much as this many seconds of watching the run. */
const PRIOR_SECONDS = 1.5;

/** Each stage's share of the expected work, in seconds. */
function stageSeconds(experiment: Experiment): [Stage, number][] {
  const { build, peel, invert, solve } = estimateCost(experiment).parts;
  const stages = stagesOf(experiment);
  const isMatrixFree = METHODS[methodFor(experiment)].storesNoFactors;
  const building = stages.indexOf('check') - 1;
  const own: Partial<Record<Stage, number>> = {
    trees: 0,
    check: (isMatrixFree ? 1 : 0.1) * build,
    damp: solve / 2,
    peel,
    invert,
    race: peel + invert + solve / 2,
    solve: solve / 2,
    spectra: solve / 2,
  };
  return stages.map((stage) => [stage, own[stage] ?? (isMatrixFree ? 0 : (0.9 * build) / building)]);
}

/** The estimate of the work left, corrected by how long the work so far has really taken. */
export function secondsLeft(experiment: Experiment, progress: Report['progress'], elapsed: number): number {
  const stages = stageSeconds(experiment);
  const position = stages.findIndex(([stage]) => stage === progress?.stage);
  const total = stages.reduce((sum, [, seconds]) => sum + seconds, 0);
  const done = stages.reduce(
    (sum, [, seconds], k) =>
      sum + seconds * (k < position ? 1 : k === position ? (progress?.fraction ?? 0) : 0),
    0,
  );
  return (
    ((total - done) * (elapsed + (PRIOR_SECONDS * expectedSeconds(experiment)) / total)) /
    (done + PRIOR_SECONDS)
  );
}
