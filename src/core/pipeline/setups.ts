// The preconditioners of one factorization. Each is kept for its last λ, and Ġ's peeling for every λ.
import type { Contender } from '../preconditioners/contenders';
import type { Experiment } from '../settings/experiment';
import { setupKey } from '../settings/reuse';
import type { Fit } from '../solvers/fit';
import { ArenaMemo } from './arena-memo';
import type { Emit } from './events';
import type { Factorization } from './factorize';
import { setUp, type Setup } from './setup';
import { StageCache } from './stage-cache';

/** A preconditioner, and what its solves have built on top of it. */
export interface KeptSetup extends Setup {
  readonly memo: ArenaMemo;
}

interface ForEveryDamping {
  readonly shared: ArenaMemo;
  readonly latest: StageCache<KeptSetup>;
}

export class Setups {
  readonly #caches = new Map<Contender, StageCache<ForEveryDamping>>();

  get(
    experiment: Experiment,
    factorization: Factorization,
    fit: Fit,
    contender: Contender,
    emit: Emit,
  ): KeptSetup {
    const cache = this.#caches.get(contender) ?? new StageCache<ForEveryDamping>();
    this.#caches.set(contender, cache);
    const { shared, latest } = cache.get(setupKey(experiment), emit, (arena) => ({
      shared: new ArenaMemo(arena),
      latest: new StageCache<KeptSetup>(arena),
    }));
    return latest.get([fit.damp], emit, (arena, record) => ({
      ...setUp(arena, { experiment, factorization, fit, shared }, contender, record),
      memo: new ArenaMemo(arena),
    }));
  }

  dropAllBut(kept: readonly (Contender | undefined)[] = []): void {
    for (const [contender, cache] of this.#caches) {
      if (kept.includes(contender)) continue;
      cache.clear();
      this.#caches.delete(contender);
    }
  }
}
