import type { Remote } from 'comlink';
import type { FileReference } from '../core/kernels/files';
import type { ComplexArray } from '../core/linalg/matrix';
import type { Api } from './api';
import type { MemoryLedger, Purpose } from './ledger';

export interface Thread {
  readonly api: Remote<Api>;
  readonly terminate: () => void;
}

/** A worker that never started has not crashed, and its reason is a whole sentence. */
export type OnCrash = (reason: string, neverStarted?: boolean) => void;

export function describeCrash(reason: string, neverStarted?: boolean): string {
  return neverStarted ? reason : `A worker crashed: ${reason}`;
}

/** What differs between a browser and Node. */
export interface Host {
  /** `onCrash` is called if the thread dies of anything but `terminate`. */
  readonly spawn: (onCrash: OnCrash) => Thread;
  readonly files?: FileSource;
  readonly cores: number;
  /** No pool is larger, whatever is asked. Results do not depend on it. */
  readonly maxThreads?: number;
  /** False on a page that is not cross-origin isolated, and in a browser that lacks a part of threads. */
  readonly canShareMemory: boolean;
  /** Without one, each worker takes the largest memory that it can get. */
  readonly ledger?: MemoryLedger;
  readonly purpose?: Purpose;
}

export type FileSource = (reference: FileReference) => ComplexArray | undefined;
