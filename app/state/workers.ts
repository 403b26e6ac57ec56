import { create } from 'zustand';
import { MEMORY_LIMIT_BYTES, type CostPart } from '../../src/core/settings/cost';
import type { Experiment } from '../../src/core/settings/experiment';
import { estimateCost } from '../../src/core/settings/limits';
import { reusedParts } from '../../src/core/settings/reuse';
import { browserHost, fullBrowserHost } from '../../src/workers/browser-host';
import { Engine } from '../../src/workers/engine';
import { PictureWorker } from '../../src/workers/picture-worker';
import { heldFile } from './files';

const host = { ...browserHost, files: heldFile };
/** Its workers can do every job, and read files. */
export const fullHost = { ...fullBrowserHost, files: heldFile };
export const fullEngine = new Engine(fullHost);
export const engine = new Engine({ ...host, purpose: 'runs' });
export const pictureWorker = new PictureWorker(host);
export const { canShareMemory } = browserHost;

const { ledger } = browserHost;

/** For a job in a pool that is yet to start. */
export function newPoolLimit(): number {
  return Math.min(MEMORY_LIMIT_BYTES, ledger?.limitFor() ?? Infinity);
}

/** What a run may use now. It follows what the browser has granted, and what the tab's other memories hold. */
export let memoryLimit = newPoolLimit();
export const useMemoryLimit = create<number>(() => memoryLimit);

if (ledger) {
  ledger.onChange = () => {
    memoryLimit = Math.min(MEMORY_LIMIT_BYTES, ledger.limitFor('runs'));
    useMemoryLimit.setState(memoryLimit, true);
  };
}

/** Compiling, messages and drawing, which even the smallest run pays for. */
const OVERHEAD_SECONDS = 0.4;

/** `held` is a finished run whose results the workers may reuse. */
export function expectedSeconds(experiment: Experiment, held?: Experiment): number {
  const { parts } = estimateCost(experiment);
  const reused = held ? reusedParts(experiment, held) : [];
  const seconds = Object.entries(parts).reduce(
    (total, [part, own]) => total + (reused.includes(part as CostPart) ? 0 : own),
    0,
  );
  return OVERHEAD_SECONDS + seconds / engine.threadsFor(experiment.threads) ** 0.7;
}
