import { allocate, free, withLock } from './heap';
import { doublesAt, integersAt, machine, type Pointer } from './machine';

/** The address of an arena's header: all that another thread needs to allocate from it. */
export type ArenaHandle = Pointer;

const LOCK = 0;
const LAST_CHUNK = 1;
const CURSOR = 2;
const LIMIT = 3;
const TOTAL = 4;
const CHUNK_HEADER_BYTES = 64;
const MIN_CHUNK_BYTES = 1 << 15;
const MAX_CHUNK_BYTES = 1 << 22;
const SLAB_BYTES = 1 << 15;

function takeShared(arena: ArenaHandle, size: number): Pointer {
  const header = arena >>> 2;
  return withLock(header + LOCK, () => {
    const { words } = machine();
    if (words[header + CURSOR] + size > words[header + LIMIT]) {
      const usual = Math.min(Math.max(words[header + TOTAL] / 4, MIN_CHUNK_BYTES), MAX_CHUNK_BYTES);
      const room = Math.max(size, Math.ceil(usual));
      const chunk = allocate(CHUNK_HEADER_BYTES + room);
      machine().words[chunk >>> 2] = words[header + LAST_CHUNK];
      const start = chunk + CHUNK_HEADER_BYTES;
      words.set([chunk, start, start + room, words[header + TOTAL] + room], header + LAST_CHUNK);
    }
    const pointer = words[header + CURSOR];
    words[header + CURSOR] += size;
    return pointer;
  });
}

let slabs: Map<ArenaHandle, { cursor: Pointer; limit: Pointer }> | undefined;

/** Takes memory from an arena. Any thread may call it. */
export function allocateIn(arena: ArenaHandle, bytes: number): Pointer {
  const size = Math.ceil(bytes / 16) * 16;
  if (!slabs || size > SLAB_BYTES / 4) return takeShared(arena, size);
  let slab = slabs.get(arena);
  if (!slab || slab.cursor + size > slab.limit) {
    const cursor = takeShared(arena, SLAB_BYTES);
    slabs.set(arena, (slab = { cursor, limit: cursor + SLAB_BYTES }));
  }
  return (slab.cursor += size) - size;
}

/** While threads work side by side, each takes small pieces from slabs of its own, and so shares no lock or cache line. */
export function withSlabs(action: () => void): void {
  slabs = new Map();
  try {
    action();
  } finally {
    slabs = undefined;
  }
}

/** Owns memory that outlives a function call. Releasing an arena releases its children too. */
export class Arena {
  readonly handle: ArenaHandle = allocate(32);
  readonly #children = new Set<Arena>();
  readonly #parent?: Arena;
  #released = false;

  constructor(parent?: Arena) {
    machine().words.fill(0, this.handle >>> 2, (this.handle >>> 2) + 8);
    this.#parent = parent;
    if (parent) parent.#children.add(this);
  }

  allocate(bytes: number): Pointer {
    return allocateIn(this.handle, bytes);
  }

  storeDoubles(values: ArrayLike<number>): Pointer {
    const pointer = this.allocate(8 * values.length);
    doublesAt(pointer, values.length).set(values);
    return pointer;
  }

  storeIntegers(values: ArrayLike<number>): Pointer {
    const pointer = this.allocate(4 * values.length);
    integersAt(pointer, values.length).set(values);
    return pointer;
  }

  release(): void {
    if (this.#released) return;
    this.#released = true;
    slabs?.delete(this.handle);
    for (const child of this.#children) child.release();
    if (this.#parent) this.#parent.#children.delete(this);
    const { words } = machine();
    for (let chunk = words[(this.handle >>> 2) + LAST_CHUNK]; chunk !== 0;) {
      const previous = words[chunk >>> 2];
      free(chunk);
      chunk = previous;
    }
    free(this.handle);
  }
}

/** Lends an arena for the length of a call, however the call ends. */
export function withArena<Result>(action: (arena: Arena) => Result): Result {
  const arena = new Arena();
  try {
    return action(arena);
  } finally {
    arena.release();
  }
}
