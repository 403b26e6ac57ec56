import type { Remote } from 'comlink';
import type { Api } from './api';
import type { FileSource } from './file-sender';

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
