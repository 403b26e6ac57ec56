import { ComputationError } from '../errors';
import { binaries } from './generated/binaries';
import type { Loops } from './generated/loops';
import { isShared, NO_MEMORY, PAGE_BYTES, requestMemory } from './memory';

/** A byte offset into the shared memory. */
export type Pointer = number;

/** The first word of the memory says how many pages it has, so that other threads notice growth. */
const PAGE_COUNT_WORD = 0;
/** How many pages it may grow to. The words between are the heap's and the directory's. */
const MAX_PAGES_WORD = 7;
/** Growing is slow, so it goes this many pages beyond the need. */
const SPARE_PAGES = 512;

/** The loops use no atomics, so only the last byte of their import ties them to a shared memory. */
const SHARED_IMPORT = '\x06memory\x02\x03';
const UNSHARED = 1;

function suitTo(memory: WebAssembly.Memory, binary: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  if (isShared(memory)) return binary;
  const start = new TextDecoder('latin1').decode(binary).indexOf(SHARED_IMPORT);
  return binary.with(start + SHARED_IMPORT.length - 1, UNSHARED);
}

/** One thread's instance of the inner loops, with typed views of the memory they work on. */
export class Machine {
  /** The exports of assembly/index.ts, each documented where it is defined. Booleans cross as 0 and 1. */
  readonly loops: Loops;
  readonly hasFusedMultiplyAdd: boolean;
  #pages = 0;
  #doubles!: Float64Array;
  #integers!: Int32Array;
  #words!: Uint32Array;

  constructor(readonly memory: WebAssembly.Memory) {
    const { plain, fused } = binaries();
    const fusedBinary = suitTo(memory, fused);
    this.hasFusedMultiplyAdd = WebAssembly.validate(fusedBinary);
    const module = new WebAssembly.Module(this.hasFusedMultiplyAdd ? fusedBinary : suitTo(memory, plain));
    this.loops = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Loops;
    this.#refresh();
  }

  get doubles(): Float64Array {
    this.#followGrowth();
    return this.#doubles;
  }

  get integers(): Int32Array {
    this.#followGrowth();
    return this.#integers;
  }

  get words(): Uint32Array {
    this.#followGrowth();
    return this.#words;
  }

  get bytes(): number {
    return this.words.byteLength;
  }

  get grantedBytes(): number {
    return this.#words[MAX_PAGES_WORD] * PAGE_BYTES;
  }

  /**
   * Says whether the memory now has this many bytes. Views taken earlier stay valid over their old range, as a shared
   * memory never moves and an unshared one never grows. Only the holder of the heap's lock may call it.
   */
  growTo(bytes: number): boolean {
    if (bytes > this.grantedBytes) return false;
    const needed = Math.ceil(bytes / PAGE_BYTES);
    const roomy = Math.min(needed + SPARE_PAGES, this.#words[MAX_PAGES_WORD]);
    return this.#growToPages(roomy) || this.#growToPages(needed);
  }

  #growToPages(pages: number): boolean {
    try {
      this.memory.grow(pages - this.bytes / PAGE_BYTES);
    } catch {
      return false;
    }
    this.#refresh();
    this.#integers[PAGE_COUNT_WORD] = pages;
    return true;
  }

  #followGrowth(): void {
    if (this.#integers[PAGE_COUNT_WORD] > this.#pages) this.#refresh();
  }

  #refresh(): void {
    // Growing by nothing makes the engine catch up with growth on other threads.
    this.memory.grow(0);
    const { buffer } = this.memory;
    this.#pages = buffer.byteLength / PAGE_BYTES;
    this.#doubles = new Float64Array(buffer);
    this.#integers = new Int32Array(buffer);
    this.#words = new Uint32Array(buffer);
  }
}

let current: Machine | undefined;

/** Gives this thread a memory of a size within these bounds, before any other use. It returns the size, or 0 if refused. */
export function reserveMemory(mostBytes?: number, leastBytes?: number): number {
  const grant = requestMemory(mostBytes, leastBytes);
  if (!grant) return 0;
  current = new Machine(grant.memory);
  current.words[MAX_PAGES_WORD] = grant.maxPages;
  return current.grantedBytes;
}

/** This thread's machine, made with a memory of its own on first use. */
export function machine(): Machine {
  if (!current) reserveMemory();
  if (!current) throw new ComputationError(NO_MEMORY);
  return current;
}

/** Makes this thread work on another thread's memory. It must come before any other use. */
export function joinMemory(memory: WebAssembly.Memory): void {
  current = new Machine(memory);
}

export function doublesAt(pointer: Pointer, count: number): Float64Array {
  return machine().doubles.subarray(pointer >>> 3, (pointer >>> 3) + count);
}

export function integersAt(pointer: Pointer, count: number): Int32Array {
  return machine().integers.subarray(pointer >>> 2, (pointer >>> 2) + count);
}
