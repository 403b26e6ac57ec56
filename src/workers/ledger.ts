// The WebAssembly memories of one tab or process: what each was granted, and what that leaves for a run.
import { ComputationError } from '../core/errors';
import { MAX_BYTES, NO_MEMORY, usableBytes } from '../core/simd/memory';

/** A tool's name, or this. */
export const PICTURES = 'pictures';
type Purpose = string;

interface Owner {
  reserveMemory(most: number, least: number): Promise<number>;
  heldBytes(): Promise<number>;
}

export interface Account {
  /** Settles once the worker has its memory, and rejects if it gets none. */
  readonly ready: Promise<void>;
  /** Asks the worker how much it has used by now. */
  readonly update: () => void;
  readonly close: () => void;
}

interface Entry {
  readonly purpose: Purpose;
  granted: number;
  /** The most that it has ever used, as a memory gives nothing back. */
  held: number;
}

/** The memory of a worker that was ended comes free a little later, so its successor waits this long for as much. */
const RELEASE_MILLISECONDS = 1000;
const RETRY_MILLISECONDS = 50;

export class MemoryLedger {
  onChange?: () => void;
  readonly #deviceBytes: number;
  readonly #mostBytes: number;
  readonly #entries = new Set<Entry>();
  #largestGrant = 0;
  #released = { bytes: 0, until: 0 };
  #queue: Promise<unknown> = Promise.resolve();

  /** All memories together may fill `deviceBytes`, and none asks for more than `mostBytes`. */
  constructor(deviceBytes: number = Infinity, mostBytes: number = MAX_BYTES) {
    this.#deviceBytes = deviceBytes;
    this.#mostBytes = mostBytes;
  }

  /** A system that grants no memory in full is short of it. Its largest grant then has to do for all of them. */
  get #allowance(): number {
    return this.#largestGrant > 0 && this.#largestGrant < MAX_BYTES ? this.#largestGrant : Infinity;
  }

  /** The bytes that a job may use in the memory for this purpose, beside the other memories that stay. */
  limitFor(purpose?: Purpose, stays: (other: Purpose) => boolean = () => true): number {
    const entries = [...this.#entries];
    const mine = entries.find((entry) => entry.purpose === purpose);
    const heldByOthers = entries.reduce(
      (sum, entry) => sum + (entry === mine || !stays(entry.purpose) ? 0 : entry.held),
      0,
    );
    const left = Math.min(this.#deviceBytes, usableBytes(this.#allowance)) - heldByOthers;
    return Math.max(0, Math.min(usableBytes(mine?.granted || this.#mostBytes), left));
  }

  /** Workers get their memories in turn, so that the first is served best and the next know how scarce memory is. */
  open(api: Owner, purpose: Purpose): Account {
    const entry: Entry = { purpose, granted: 0, held: 0 };
    this.#entries.add(entry);
    const ready = this.#queue.then(() => this.#reserve(api, entry));
    let leaveQueue: () => void;
    const closed = new Promise<void>((resolve) => (leaveQueue = resolve));
    this.#queue = Promise.allSettled([this.#queue, Promise.race([ready, closed])]);
    const record = (held: number): void => {
      entry.held = held;
      this.onChange?.();
    };
    return {
      ready,
      update: () => void api.heldBytes().then(record, () => undefined),
      close: () => {
        leaveQueue();
        if (this.#entries.delete(entry) && entry.granted > 0)
          this.#released = { bytes: entry.granted, until: performance.now() + RELEASE_MILLISECONDS };
        this.onChange?.();
      },
    };
  }

  async #reserve(api: Owner, entry: Entry): Promise<void> {
    const most = Math.min(this.#mostBytes, this.#allowance / (entry.purpose === PICTURES ? 2 : 1));
    for (;;) {
      const least = performance.now() < this.#released.until ? this.#released.bytes : 0;
      entry.granted = await api.reserveMemory(most, least);
      if (entry.granted > 0) break;
      if (least === 0) throw new ComputationError(NO_MEMORY);
      await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
    }
    this.#released.until = 0;
    this.#largestGrant = Math.max(this.#largestGrant, entry.granted);
    this.onChange?.();
  }
}
