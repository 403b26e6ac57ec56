// Asks the engine for a WebAssembly memory, and settles for what it grants.

export const PAGE_BYTES = 65536;
export const MAX_BYTES = 65535 * PAGE_BYTES;
const INITIAL_PAGES = 256;

/** Each is a little short of a round size, so that a device with a round allowance has some left for the next memory. */
const STEPS = [3000e6, 2000e6, 1500e6, 1000e6, 750e6, 480e6, 230e6, 110e6, 50e6];
/** Some systems set aside swap for all of a memory that starts at its full size. */
const MAX_UNSHARED_BYTES = 2000e6;
/** The rest is lost between allocations. */
const USABLE_SHARE = 0.87;

export const NO_MEMORY =
  'The system grants no memory to compute in. Close other tabs or programs, and try again.';

export interface Grant {
  readonly memory: WebAssembly.Memory;
  readonly maxPages: number;
}

export function usableBytes(grantedBytes: number): number {
  return USABLE_SHARE * grantedBytes;
}

/** It does not name `SharedArrayBuffer`, which a page that is not isolated lacks even where it has shared memories. */
export function isShared(memory: WebAssembly.Memory): boolean {
  return !(memory.buffer instanceof ArrayBuffer);
}

function attempt(descriptor: WebAssembly.MemoryDescriptor): WebAssembly.Memory | undefined {
  try {
    return new WebAssembly.Memory(descriptor);
  } catch {
    return undefined;
  }
}

/** An engine without shared memories either refuses the request or overlooks the word. */
export function hasSharedMemory(): boolean {
  const memory = attempt({ initial: 0, maximum: 1, shared: true });
  return memory !== undefined && isShared(memory);
}

/**
 * The largest memory within these bounds that is granted. The views of an unshared memory detach when it grows, and the
 * algorithms keep views while they allocate. So such a memory starts at its full size; untouched pages cost no RAM.
 */
export function requestMemory(mostBytes: number = MAX_BYTES, leastBytes: number = 0): Grant | undefined {
  const shared = hasSharedMemory();
  const first = Math.min(mostBytes, shared ? MAX_BYTES : MAX_UNSHARED_BYTES);
  for (const bytes of [first, ...STEPS.filter((step) => step < first && step >= leastBytes)]) {
    const maxPages = Math.max(INITIAL_PAGES, Math.floor(bytes / PAGE_BYTES));
    const memory = attempt({ initial: shared ? INITIAL_PAGES : maxPages, maximum: maxPages, shared });
    if (memory) return { memory, maxPages };
  }
  return undefined;
}
