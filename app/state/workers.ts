import { MEMORY_LIMIT_BYTES } from '../../src/core/experiment/cost';
import { browserHost } from '../../src/workers/browser-host';
import { Engine } from '../../src/workers/engine';
import { Painter } from '../../src/workers/painter';

export const engine = new Engine(browserHost);
export const painter = new Painter(browserHost);
export const { canShareMemory } = browserHost;

/** In gigabytes, where the browser tells. */
const deviceMemory = (navigator as { deviceMemory?: number }).deviceMemory ?? Infinity;
export const memoryLimit = Math.min(MEMORY_LIMIT_BYTES, 0.6e9 * deviceMemory);
