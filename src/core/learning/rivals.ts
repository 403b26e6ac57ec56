// What else the same number of multiplications buys: Learned section 4.1.

import {
  addScaled,
  adjointTimes,
  difference,
  multiply,
  norm,
  realScratch,
  timesAdjoint,
} from '../linalg/arithmetic';
import { copy, copyInto, entriesOf, zeros, type Matrix } from '../linalg/matrix';
import { orthonormalFactor, pivotedQrInPlace } from '../linalg/qr';
import { whiteNoise } from '../linalg/random';
import { RandomStream } from '../linalg/stream';
import { splitLowRank } from '../linalg/svd';
import { doublesAt, type Pointer } from '../simd/machine';
import { checkpoint, defineLoop } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { modelErrorOf, type ModelError } from './apply-model';

export interface Rivals {
  readonly sparse: ModelError;
  readonly lowRank: ModelError;
  readonly sparsePlusLowRank: ModelError;
}

const SPARE_COLUMNS = 8;
const POWER_STEPS = 6;
const ALTERNATIONS = 8;
/** Of the budget, for the low-rank part. */
const SHARES = [0.25, 0.5, 0.75];

/** The square at which `count` of them are at least as large. */
function squareAtRank(entries: Float64Array, count: number): number {
  let squares = new Float64Array(entries.length / 2).map(
    (_, k) => entries[2 * k] ** 2 + entries[2 * k + 1] ** 2,
  );
  // A sample gives a bar that few pass, which leaves few to sort.
  const sample = squares.filter((_, k) => k % 61 === 0).sort();
  const bar = sample[Math.max(0, sample.length - 20 - Math.ceil((1.5 * count) / 61))];
  const passing = squares.filter((square) => square >= bar);
  if (passing.length >= count) squares = passing;
  return squares.sort()[Math.max(0, squares.length - count)];
}

/** Moves the `count` largest entries of a into a matrix of their own. */
function takeLargest(a: Matrix, count: number): Matrix {
  const taken = zeros(a.rows, a.cols);
  const entries = entriesOf(a);
  const bar = count > 0 ? squareAtRank(entries, count) : Infinity;
  const into = entriesOf(taken);
  // Ties, of which a unitary transform is full, come after all that are strictly larger.
  for (const takesTies of [false, true]) {
    for (let k = 0; k < entries.length && count > 0; k += 2) {
      const square = entries[k] ** 2 + entries[k + 1] ** 2;
      if (!(takesTies ? square === bar : square > bar)) continue;
      into[k] = entries[k];
      into[k + 1] = entries[k + 1];
      entries[k] = 0;
      entries[k + 1] = 0;
      count--;
    }
  }
  return taken;
}

/** The best approximation of a rank, by subspace iteration from `start`, which it updates. */
function truncated(a: Matrix, rank: number, start: Matrix, steps: number): Matrix {
  const orthonormal = (columns: Matrix): Matrix =>
    orthonormalFactor(pivotedQrInPlace(columns, { relative: 1e-15 }));
  let range = orthonormal(multiply(a, start));
  for (let step = 1; step < steps; step++)
    range = orthonormal(multiply(a, orthonormal(adjointTimes(a, range))));
  const rows = adjointTimes(a, range);
  copyInto(start, rows);
  const { weighted, basis } = splitLowRank(rows, { relative: 0, maxRank: rank });
  return timesAdjoint(multiply(range, basis), weighted);
}

/**
 * ‖target − S − L‖ with each solved for in turn. The paper's convex relaxation does not hold either to its budget,
 * and this does. With no rank, or no entries, one turn is exact.
 */
export function missOfSum(target: Matrix, rank: number, entries: number): number {
  return scoped(() => {
    const start = whiteNoise(
      target.cols,
      Math.min(target.cols, rank + SPARE_COLUMNS),
      new RandomStream(0, 'rivals'),
    );
    const lessSparse = copy(target);
    let miss = Infinity;
    for (let turn = 0; turn < (rank && entries ? ALTERNATIONS : 1); turn++) {
      checkpoint();
      scoped(() => {
        const rest = rank
          ? difference(target, truncated(lessSparse, rank, start, entries ? 1 : POWER_STEPS))
          : copy(target);
        addScaled(copyInto(lessSparse, target), -1, takeLargest(rest, entries));
        miss = Math.min(miss, norm(rest));
      });
    }
    return miss;
  });
}

const solveSplits = defineLoop(
  'rivals.split',
  (
    { target, budget, ranks, misses }: { target: Matrix; budget: number; ranks: number[]; misses: Pointer },
    k,
  ) => {
    doublesAt(misses, ranks.length)[k] = missOfSum(
      target,
      ranks[k],
      k === 1 ? 0 : budget - ranks[k] * (target.rows + target.cols),
    );
  },
);

export function solveRivals(target: Matrix, budget: number): Rivals {
  return scoped(() => {
    const ranks = [0, 1, ...SHARES].map((share) =>
      Math.floor((share * budget) / (target.rows + target.cols)),
    );
    const misses = realScratch(ranks.length);
    solveSplits({ target, budget, ranks, misses: misses.byteOffset }, ranks.length, 1e7);
    return {
      sparse: modelErrorOf(target, misses[0]),
      lowRank: modelErrorOf(target, misses[1]),
      sparsePlusLowRank: modelErrorOf(target, Math.min(...misses)),
    };
  });
}
