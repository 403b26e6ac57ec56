import { fused, plain } from './generated/binaries';
import type { Loops } from './generated/loops';

/** A byte offset into the shared memory. */
export type Pointer = number;

export const PAGE_BYTES = 65536;
export const MAX_PAGES = 65535;
const INITIAL_PAGES = 256;
/** The first word of the memory says how many pages it has, so that other threads notice growth. */
const PAGE_COUNT_WORD = 0;

function decode(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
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
    const fusedBinary = decode(fused);
    this.hasFusedMultiplyAdd = WebAssembly.validate(fusedBinary);
    const module = new WebAssembly.Module(this.hasFusedMultiplyAdd ? fusedBinary : decode(plain));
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

  /** Views taken earlier stay valid over their old range, as shared memory never moves. */
  growTo(pages: number): void {
    this.memory.grow(pages - this.bytes / PAGE_BYTES);
    this.#refresh();
    Atomics.store(this.#integers, PAGE_COUNT_WORD, pages);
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

/** This thread's machine, made with a memory of its own on first use. */
export function machine(): Machine {
  return (current ??= new Machine(
    new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: MAX_PAGES, shared: true }),
  ));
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
