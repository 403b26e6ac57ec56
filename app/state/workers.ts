import { MEMORY_LIMIT_BYTES, type Phase } from '../../src/core/settings/cost';
import type { Experiment } from '../../src/core/settings/experiment';
import { estimateCost } from '../../src/core/settings/limits';
import { reusedPhases } from '../../src/core/settings/reuse';
import { browserHost, fullBrowserHost } from '../../src/workers/browser-host';
import { Engine } from '../../src/workers/engine';
import { Painter } from '../../src/workers/picture-worker';
import { heldFile } from './files';

const host = { ...browserHost, files: heldFile };
/** Its workers can train and read files too. */
export const fullHost = { ...fullBrowserHost, files: heldFile };
export const trainingEngine = new Engine(fullHost);
export const engine = new Engine(host);
export const painter = new Painter(host);
export const { canShareMemory } = browserHost;

/** In gigabytes, where the browser tells. */
const deviceMemory = (navigator as { deviceMemory?: number }).deviceMemory ?? Infinity;
export const memoryLimit = Math.min(MEMORY_LIMIT_BYTES, 0.6e9 * deviceMemory);

/** `held` is a finished run whose results the workers may reuse. */
export function expectedSeconds(experiment: Experiment, held?: Experiment): number {
  const { phases } = estimateCost(experiment);
  const reused = held ? reusedPhases(experiment, held) : [];
  const seconds = Object.entries(phases).reduce(
    (total, [phase, own]) => total + (reused.includes(phase as Phase) ? 0 : own),
    0,
  );
  return seconds / engine.threadsFor(experiment.threads) ** 0.7;
}
