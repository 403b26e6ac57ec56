import type { Experiment } from './experiment';

/** The only N×N matrices that a run forms are these. A race is worth the longer wait. */
export function maxDenseSize({ race }: Pick<Experiment, 'race'>): number {
  return race ? 512 : 256;
}

/** Up to here the error of Ġ K̇* is measured against K itself. */
export const MAX_DIRECT_ENTRIES = 4096 ** 2;
