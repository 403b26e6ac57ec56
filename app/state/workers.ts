import { MEMORY_LIMIT_BYTES } from '../../src/core/experiment/cost';
import type { Experiment } from '../../src/core/experiment/experiment';
import { estimateCost } from '../../src/core/experiment/limits';
import { browserHost } from '../../src/workers/browser-host';
import { Engine } from '../../src/workers/engine';
import { Painter } from '../../src/workers/painter';

export const engine = new Engine(browserHost);
export const painter = new Painter(browserHost);
export const { canShareMemory } = browserHost;

/** In gigabytes, where the browser tells. */
const deviceMemory = (navigator as { deviceMemory?: number }).deviceMemory ?? Infinity;
export const memoryLimit = Math.min(MEMORY_LIMIT_BYTES, 0.6e9 * deviceMemory);

export function expectedSeconds(experiment: Experiment): number {
  return estimateCost(experiment).seconds / engine.threadsFor(experiment.threads) ** 0.7;
}
