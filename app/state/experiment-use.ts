// How its pages use the main experiment.
import type { Experiment } from '../../src/core/settings/experiment';
import { estimateCost } from '../../src/core/settings/limits';
import { NO_VECTORS } from '../../src/core/settings/vectors';
import { type ExperimentTypes, tool } from '../../src/core/tools/run/tool';
import { COSTLY_SECONDS } from '../../src/workers/open-tool';
import { experimentFor } from './experiment-pages';
import { isVouchedFor } from './showcase';
import { readingOf, type ToolUse } from './tool-use';
import { engine } from './workers';

export function expectedSeconds(experiment: Experiment): number {
  return engine.secondsFor(estimateCost(experiment), experiment.threads);
}

/** The user's vectors wait for the factors, and are a query about them. An image is shown without Ġ until that is asked for. */
function candidates(experiment: Experiment): Experiment[] {
  const whole = { ...experiment, ...NO_VECTORS };
  return experiment.image ? [whole, { ...whole, race: 'cg' }] : [whole];
}

export const EXPERIMENT: ToolUse<ExperimentTypes> = {
  tool,
  settingsFor: (given, { page }) => experimentFor(page, given),
  candidates,
  // What a tile opens runs by itself, on a slow machine too.
  patience: (experiment, route) =>
    isVouchedFor(route.page, readingOf(tool, route).settings)
      ? Math.max(COSTLY_SECONDS, Math.min(...candidates(experiment).map(expectedSeconds)))
      : undefined,
};
