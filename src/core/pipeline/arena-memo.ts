import { Arena } from '../simd/arena';

/** Values that are built when first asked for, and then last as long as an arena. */
export class ArenaMemo {
  readonly #arena: Arena;
  readonly #values = new Map<string, unknown>();

  constructor(arena: Arena) {
    this.#arena = arena;
  }

  get<Value>(key: string, build: (arena: Arena) => Value): Value {
    if (!this.#values.has(key)) {
      const arena = new Arena(this.#arena);
      try {
        this.#values.set(key, build(arena));
      } catch (error) {
        arena.release();
        throw error;
      }
    }
    return this.#values.get(key) as Value;
  }
}
