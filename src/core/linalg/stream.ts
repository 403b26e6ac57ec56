const STEP = 0x9e3779b9;

export function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  value = Math.imul(value ^ (value >>> 15), 0x846ca68b);
  return value ^ (value >>> 16);
}

/**
 * Reproducible random numbers: a hashed counter. Each purpose and block takes a stream of its own,
 * so no value depends on which thread asked first.
 */
export class RandomStream {
  #counter = 0;
  readonly #key: number;

  constructor(seed: number, purpose: string, ...indices: number[]) {
    let key = mix(seed + 1);
    for (let k = 0; k < purpose.length; k++) key = mix(key + purpose.charCodeAt(k));
    for (const index of indices) key = mix(key + index + 1);
    this.#key = key;
  }

  /** Goes on as if `count` uniform numbers had been drawn since the start. */
  seek(count: number): this {
    this.#counter = Math.imul(count, STEP);
    return this;
  }

  /** In [0, 1). */
  uniform(): number {
    this.#counter = (this.#counter + STEP) | 0;
    return (mix(mix(this.#counter) ^ this.#key) >>> 0) / 2 ** 32;
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  shuffled(values: Int32Array): Int32Array {
    const result = values.slice();
    for (let last = result.length - 1; last > 0; last--) {
      const other = Math.floor(this.uniform() * (last + 1));
      [result[last], result[other]] = [result[other], result[last]];
    }
    return result;
  }

  /** `count` distinct indices below `size`, ascending; all of them if there are no more. */
  sample(size: number, count: number): Int32Array {
    const chosen = new Set<number>();
    for (let limit = Math.max(0, size - count); limit < size; limit++) {
      const index = Math.floor(this.uniform() * (limit + 1));
      chosen.add(chosen.has(index) ? limit : index);
    }
    return Int32Array.from(chosen).sort();
  }
}
