// A first-fit allocator for large pieces, usable from every thread. Its state is at the start of the memory.
import { ComputationError } from '../errors';
import { machine, type Pointer } from './machine';

const LOCK = 1;
const FIRST_FREE = 2;
const TOP = 3;
const IN_USE = 4;
const PEAK = 5;
const HIGHEST_TOP = 8;

/** Pieces start on cache lines. The line before each holds its size and, while free, the next free piece. */
const LINE = 64;
const SIZE = 0;
const NEXT = 1;

const MAX_SPINS = 1000;
const NAP_MILLISECONDS = 0.05;
/** An engine without them has no threads either. */
const HAS_ATOMICS = typeof Atomics === 'object';

/** Runs a few instructions while no other thread does. Not re-entrant for one lock. */
export function withLock<Result>(lockWord: number, action: () => Result): Result {
  if (!HAS_ATOMICS) return action();
  const { integers } = machine();
  // If the holder has lost its core, spinning on would keep it from getting one back.
  for (let spins = 0; Atomics.compareExchange(integers, lockWord, 0, 1) !== 0; spins++)
    if (spins > MAX_SPINS) Atomics.wait(integers, lockWord, 1, NAP_MILLISECONDS);
  try {
    return action();
  } finally {
    Atomics.store(integers, lockWord, 0);
  }
}

function takeFreePiece(size: number): Pointer | undefined {
  const { words } = machine();
  for (let link = FIRST_FREE; words[link] !== 0; link = (words[link] >>> 2) + NEXT) {
    const piece = words[link];
    const spare = words[(piece >>> 2) + SIZE] - size;
    if (spare < 0) continue;
    const next = words[(piece >>> 2) + NEXT];
    words[link] = spare === 0 ? next : piece + size;
    if (spare > 0) words.set([spare, next], (piece + size) >>> 2);
    return piece;
  }
  return undefined;
}

function extendTop(size: number): Pointer {
  const piece = machine().words[TOP] || LINE;
  const top = piece + size;
  if (top > machine().bytes && !machine().growTo(top))
    throw new ComputationError(`Out of memory at ${Math.round(top / 1e6)} MB. Lower n or raise tol.`);
  const { words } = machine();
  words[TOP] = top;
  words[HIGHEST_TOP] = Math.max(words[HIGHEST_TOP], top);
  return piece;
}

export function allocate(bytes: number): Pointer {
  const size = Math.ceil(bytes / LINE) * LINE + LINE;
  return withLock(LOCK, () => {
    const piece = takeFreePiece(size) ?? extendTop(size);
    const { words } = machine();
    words[(piece >>> 2) + SIZE] = size;
    words[IN_USE] += size;
    words[PEAK] = Math.max(words[PEAK], words[IN_USE]);
    return piece + LINE;
  });
}

/** Returns a piece to the free list, which is kept in address order so that neighbours merge. */
export function free(pointer: Pointer): void {
  withLock(LOCK, () => {
    const { words } = machine();
    let start = pointer - LINE;
    let end = start + words[(start >>> 2) + SIZE];
    words[IN_USE] -= end - start;
    let link = FIRST_FREE;
    let next = words[link];
    while (next !== 0 && next <= end) {
      const nextEnd = next + words[(next >>> 2) + SIZE];
      if (nextEnd === start) start = next;
      else if (next === end) end = nextEnd;
      else link = (next >>> 2) + NEXT;
      next = words[(next >>> 2) + NEXT];
    }
    if (end === words[TOP]) {
      words[TOP] = start;
      words[link] = 0;
    } else {
      words.set([end - start, next], start >>> 2);
      words[link] = start;
    }
  });
}

export function bytesInUse(): number {
  return machine().words[IN_USE];
}

/** How much of the memory has ever been used. The system gets none of that back while the memory lives. */
export function heldBytes(): number {
  return machine().words[HIGHEST_TOP];
}

/** The most bytes in use at once since the last call. */
export function takePeakBytes(): number {
  const { words } = machine();
  const peak = words[PEAK];
  words[PEAK] = words[IN_USE];
  return peak;
}
