// Each thread's stack of temporaries. Other threads may read and write them while their scope lasts.
import { allocate, free } from './heap';
import type { Pointer } from './machine';

const STACK_BYTES = 1 << 22;

let base = 0;
let used = 0;
let depth = 0;
const overflow: Pointer[] = [];

/** Memory that lasts until the innermost `scoped` call returns. */
export function scratch(bytes: number): Pointer {
  if (depth === 0) throw new Error('Scratch memory was taken outside scoped().');
  base ||= allocate(STACK_BYTES);
  const size = Math.ceil(bytes / 16) * 16;
  if (used + size > STACK_BYTES) {
    overflow.push(allocate(size));
    return overflow[overflow.length - 1];
  }
  used += size;
  return base + used - size;
}

/** Frees, on the way out, all scratch memory that `action` took. */
export function scoped<Result>(action: () => Result): Result {
  const usedBefore = used;
  const overflowBefore = overflow.length;
  depth++;
  try {
    return action();
  } finally {
    depth--;
    used = usedBefore;
    if (overflow.length > overflowBefore) overflow.splice(overflowBefore).forEach(free);
  }
}
