import { checkpoint } from './parallel';
import { scoped } from './scratch';

/** Visits the indices below `count`, `width` at a time. Between strips it frees scratch memory, and can be stopped. */
export function forStrips(
  count: number,
  width: number,
  visit: (strip: Int32Array, first: number) => unknown,
): void {
  for (let first = 0; first < count; first += width) {
    checkpoint();
    const strip = new Int32Array(Math.min(width, count - first));
    for (let k = 0; k < strip.length; k++) strip[k] = first + k;
    scoped(() => visit(strip, first));
  }
}
