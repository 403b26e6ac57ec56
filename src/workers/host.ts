import type { Remote } from 'comlink';
import type { FileReference } from '../core/kernels/files';
import type { ComplexArray } from '../core/linalg/matrix';
import type { Api } from './api';

export interface Thread {
  readonly api: Remote<Api>;
  readonly terminate: () => void;
}

/** What differs between a browser and Node. */
export interface Host {
  /** `onCrash` is called if the thread dies of anything but `terminate`. */
  readonly spawn: (onCrash: (reason: string) => void) => Thread;
  readonly files?: FileSource;
  readonly cores: number;
  /** False on a page that is not cross-origin isolated. */
  readonly canShareMemory: boolean;
}

export type FileSource = (reference: FileReference) => ComplexArray | undefined;
