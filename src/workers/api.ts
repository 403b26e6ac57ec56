// What a worker offers through comlink. One script serves as leader, helper or picture worker.
import { Cancelled, ComputationError, InputError, messageOf } from '../core/errors';
import type { RunEvent, Emit } from '../core/pipeline/events';
import type { RunResult } from '../core/pipeline/pipeline';
import type { FileReaders } from './file-readers';
import { holdFile, type FileContents, type FileReference } from '../core/kernels/files';
import { computePicture } from '../core/pictures/kernel/registry';
import { MEMORY_LIMIT_BYTES } from '../core/settings/cost';
import { heldBytes, takePeakBytes } from '../core/simd/heap';
import { joinMemory, machine, reserveMemory } from '../core/simd/machine';
import { usableBytes } from '../core/simd/memory';
import { help, lead } from '../core/simd/parallel';
import type { Job } from './job';

export type Ending =
  | { readonly state: 'done'; readonly result: RunResult; readonly peakBytes: number }
  | { readonly state: 'stopped' }
  | { readonly state: 'refused' | 'failed' | 'crashed'; readonly message: string };

/** The ending travels with the events, so that it cannot overtake them. */
export type Listener = (message: { event: RunEvent } | { ending: Ending }) => void;

function endingFor(error: unknown): Ending {
  if (error instanceof Cancelled) return { state: 'stopped' };
  const state =
    error instanceof InputError ? 'refused' : error instanceof ComputationError ? 'failed' : 'crashed';
  return { state, message: messageOf(error) };
}

/** A job may have been sent before its sender knew what this worker was granted. */
function withinGrant(job: Job): Job {
  if (!('experiment' in job)) return job;
  const granted = usableBytes(machine().grantedBytes);
  return { ...job, memoryLimit: Math.min(job.memoryLimit ?? MEMORY_LIMIT_BYTES, granted) };
}

/** What a worker's script brings with it. */
export interface Abilities {
  readonly dispatcher: { run(job: Job, emit: Emit): RunResult; release(): void };
  readonly loadReaders?: () => Promise<FileReaders>;
}

let abilities: Abilities;
const heldFiles: (() => void)[] = [];
let listener: Listener = () => undefined;

const api = {
  listen(newListener: Listener): void {
    listener = newListener;
  },

  reserveMemory,
  heldBytes,

  memory(): WebAssembly.Memory {
    return machine().memory;
  },

  /** Once the answer is sent, this worker only runs the leader's tasks and hears no more messages. */
  becomeHelper(memory: WebAssembly.Memory, control: SharedArrayBuffer): void {
    joinMemory(memory);
    setTimeout(() => help(control));
  },

  run(request: Job, pool?: { control: SharedArrayBuffer; threads: number; run: number }): void {
    if (pool) lead(pool.control, pool.threads, pool.run);
    try {
      takePeakBytes();
      const result = abilities.dispatcher.run(withinGrant(request), (event) => listener({ event }));
      listener({ ending: { state: 'done', result, peakBytes: takePeakBytes() } });
    } catch (error) {
      listener({ ending: endingFor(error) });
    }
  },

  computePicture,
  readData: async (...asked: Parameters<FileReaders['readData']>) =>
    (await abilities.loadReaders?.())?.readData(...asked),
  readSeries: async (...asked: Parameters<FileReaders['readSeries']>) =>
    (await abilities.loadReaders?.())?.readSeries(...asked),

  receiveFile(reference: FileReference, contents: FileContents): void {
    heldFiles.push(holdFile(reference, contents));
  },

  forgetFiles(): void {
    abilities.dispatcher.release();
    for (const drop of heldFiles.splice(0)) drop();
  },
};

export type Api = typeof api;

export function apiWith(given: Abilities): Api {
  abilities = given;
  return api;
}
