// The remainder as a short sum of a function of the row times one of the column, from a few of its rows and
// columns.
//
// `splitRemainder` gives it as left·right*, in `arena`, in O(rank²) operations a row or column, or gives
// nothing where the rank is above the limit. It finds a skeleton on random rows and columns, tries it on many
// others, and adds those that it misses to the sample.
//
// Error: `plan.tolerance` of a typical entry, in the root mean square, as far as the lines that were tried can
// tell. SHARES divides that among the steps. A feature on a few entries that no probe meets is lost silently,
// and so is whatever lies past `plan.maxRank`.
import { adjointTimes, divideColumns, multiply, norm, scale } from '../linalg/arithmetic';
import {
  adjoint,
  blank,
  colRange,
  copy,
  entriesOf,
  identity,
  type Matrix,
  matrixIn,
  pickRows,
  placeRows,
  stacked,
} from '../linalg/matrix';
import { interpolateColumns, leastSquares, pivotedQr, triangularFactorAdjoint } from '../linalg/qr';
import { RandomStream } from '../linalg/stream';
import { splitLowRank } from '../linalg/svd';
import { sum } from '../numbers';
import type { Arena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { indexRange } from '../trees/points';
import { entriesOn, type Mixture, mixtureOn, type Remainder } from './remainder-entries';

export interface RemainderPlan {
  /** On the error over the remainder, both in the Frobenius norm. */
  readonly tolerance: number;
  readonly maxRank?: number;
  /** Rows and columns to draw at first. */
  readonly samples: number;
  /** Rows that earlier builds got wrong. */
  readonly missedRows: readonly number[];
  /** It gives up on a higher rank. */
  readonly limit: number;
}

/** Shares of the tolerance: for the skeleton on its sample, for the skeleton on all lines, and for the final SVD. */
const SHARES = { sample: 0.1, lines: 0.15, truncation: 0.55 };
/** A skeleton has up to this many times the rank that the SVD leaves. */
const SKELETON_EXCESS = 1.5;
const PROBES = 12;
/** A skeleton is tried on as many lines as this many entries allow, and on no fewer than these. */
const TRIED_ENTRIES = 2 ** 19;
const MIN_TRIED = 4096;
const MAX_ROUNDS = 12;
const LEAST_CUTOFF = 1e-14;

function linesToTrust(rank: number): number {
  return Math.ceil(1.5 * rank + 6);
}

/** One side of a sample a: a* or a is about its columns at `pivots` up to `rank`, times weights*. */
interface Skeleton {
  /** The sampled rows or columns. */
  readonly lines: Int32Array;
  readonly pivots: Int32Array;
  readonly rank: number;
  readonly weights: Matrix;
}

/** Each column is matched to `allowed` an entry. */
function skeletonOf(a: Matrix, lines: Int32Array, allowed: number, maxRank: number): Skeleton {
  const longest = Math.max(...Array.from(lines, (_, col) => norm(colRange(a, col, 1))));
  const relative = Math.max(LEAST_CUTOFF, (allowed * Math.sqrt(a.rows)) / (longest || 1));
  const { rank, pivots, interpolation } = interpolateColumns(copy(a), { relative, maxRank });
  const weights = placeRows(blank(a.cols, rank), pivots, stacked([identity(rank), adjoint(interpolation)]));
  return { lines, pivots, rank, weights };
}

function linesAt({ lines }: Skeleton, places: Int32Array): Int32Array {
  return places.map((place) => lines[place]);
}

function keptOf({ pivots, rank }: Skeleton): Int32Array {
  return pivots.subarray(0, rank);
}

function triedLines(
  remainder: Remainder,
  isAdjoint: boolean,
  rank: number,
  stream: RandomStream,
): Int32Array {
  const count = Math.max(MIN_TRIED, Math.ceil(TRIED_ENTRIES / (rank + PROBES)));
  return stream.sample(isAdjoint ? remainder.cols : remainder.rows, count);
}

/**
 * Tries the skeleton of one side on many lines of the other. Nothing, if it is good to `allowed` an entry there;
 * otherwise some of the lines where it is worst.
 */
function linesMissed(
  remainder: Remainder,
  isAdjoint: boolean,
  skeleton: Skeleton,
  allowed: number,
  stream: RandomStream,
): number[] {
  const { pivots, rank, weights } = skeleton;
  const probes = stream.shuffled(pivots.subarray(rank)).subarray(0, PROBES);
  const mix = stacked([adjoint(pickRows(weights, probes)), scale(identity(probes.length), -1)]);
  const tried = triedLines(remainder, isAdjoint, rank, stream);
  const count = tried.length;
  const lines = linesAt(skeleton, Int32Array.of(...keptOf(skeleton), ...probes));
  const misses = entriesOf(mixtureOn(remainder, { isAdjoint, lines, mix }, tried));
  const squares = new Float64Array(count);
  for (let k = 0; k < misses.length; k++) squares[(k >> 1) % count] += misses[k] ** 2 / probes.length;
  if (sum(squares) <= count * allowed ** 2) return [];
  // The very worst are neighbours, which would tell the same, so they are thinned.
  const wanted = Math.ceil(rank / 2) + 4;
  const worst = indexRange(0, count)
    .filter((line) => squares[line] > allowed ** 2)
    .sort((a, b) => squares[b] - squares[a]);
  return Array.from({ length: Math.min(wanted, worst.length) }, (_, k) => {
    const share = k / Math.min(wanted, worst.length);
    return tried[worst[Math.max(k, Math.floor(share ** 3 * worst.length))]];
  });
}

/** left·right* */
export interface LowRank {
  readonly left: Matrix;
  readonly right: Matrix;
}

/** With the sample ≈ UΣV*, the remainder is about (its sampled columns)·VΣ⁻¹ times U†·(its sampled rows). */
function singularMixtures(sample: Matrix, byRows: Skeleton, byCols: Skeleton): Mixture[] {
  const root = triangularFactorAdjoint(pivotedQr(byCols.weights, { relative: 0 }));
  const kept = pickRows(adjoint(sample), keptOf(byCols));
  const { weighted, basis, values } = splitLowRank(adjointTimes(kept, root), { relative: LEAST_CUTOFF });

  // Rounding tilts the last columns of U towards the first, by far more than their singular values. Its pseudo-inverse allows for that.
  const left = divideColumns(weighted, values);
  const dual = adjoint(leastSquares(adjointTimes(left, left), adjoint(left)));
  const mixture = (skeleton: Skeleton, mix: Matrix): Mixture => ({
    isAdjoint: skeleton === byRows,
    lines: linesAt(skeleton, keptOf(skeleton)),
    mix,
  });
  return [
    mixture(byCols, divideColumns(multiply(root, basis), values)),
    mixture(byRows, adjointTimes(byRows.weights, dual)),
  ];
}

/**
 * The fewest terms that leave out no more than `allowed` an entry. The last ones live on a few extreme lines, so the
 * sample's own singular values would underrate them.
 */
function termsWithin(
  remainder: Remainder,
  mixtures: Mixture[],
  allowed: number,
  stream: RandomStream,
): number {
  let rank = mixtures[0].mix.cols;
  const [left, right] = mixtures.map((mixture) =>
    mixtureOn(remainder, mixture, triedLines(remainder, mixture.isAdjoint, rank, stream)),
  );
  const squareOf = (term: number): number =>
    (norm(colRange(left, term, 1)) * norm(colRange(right, term, 1))) ** 2 / (left.rows * right.rows);
  for (let room = allowed ** 2; rank > 0 && (room -= squareOf(rank - 1)) >= 0;) rank--;
  return rank;
}

export function splitRemainder(arena: Arena, remainder: Remainder, plan: RemainderPlan): LowRank | undefined {
  const { tolerance, maxRank, limit } = plan;
  const most = linesToTrust(maxRank ?? limit);
  const stream = new RandomStream(remainder.spec.seed, 'remainder');
  const added = { rows: [...plan.missedRows], cols: [] as number[] };
  let drawn = { rows: new Int32Array(), cols: new Int32Array() } as Record<'rows' | 'cols', Int32Array>;
  const draw = (count: number): void => {
    drawn = { rows: stream.sample(remainder.rows, count), cols: stream.sample(remainder.cols, count) };
  };

  const attempt = (isLast: boolean): LowRank | undefined | 'again' => {
    const [rows, cols] = (['rows', 'cols'] as const).map((side) =>
      Int32Array.from(new Set([...drawn[side], ...added[side]])),
    );
    const sample = entriesOn(remainder, rows, cols);
    // Added lines may be far heavier than the rest, so the size of an entry is judged by the random ones.
    const random = { ...sample, rows: drawn.rows.length, cols: drawn.cols.length };
    const size = Math.max(
      norm(random) / Math.sqrt(random.rows * random.cols),
      norm(sample) / Math.sqrt(remainder.rows * remainder.cols),
    );
    const allowed = tolerance * size;
    const byCols = skeletonOf(sample, cols, SHARES.sample * allowed, most);
    if (!maxRank && byCols.rank > SKELETON_EXCESS * limit) return undefined;
    const isShort = (side: 'rows' | 'cols'): boolean =>
      drawn[side].length < Math.min(remainder[side], linesToTrust(byCols.rank));
    if (isShort('rows') || isShort('cols')) {
      draw(2 * linesToTrust(byCols.rank));
      return 'again';
    }
    const byRows = skeletonOf(adjoint(sample), rows, SHARES.sample * allowed, most);
    const missed = (side: 'rows' | 'cols', skeleton: Skeleton): number[] =>
      isLast || maxRank || drawn[side].length === remainder[side] || skeleton.rank === skeleton.lines.length
        ? []
        : scoped(() => linesMissed(remainder, side === 'cols', skeleton, SHARES.lines * allowed, stream));
    const more = { rows: missed('rows', byCols), cols: missed('cols', byRows) };
    added.rows.push(...more.rows);
    added.cols.push(...more.cols);
    if (more.rows.length + more.cols.length > 0) return 'again';

    const mixtures = singularMixtures(sample, byRows, byCols);
    const needed = scoped(() => termsWithin(remainder, mixtures, SHARES.truncation * allowed, stream));
    const rank = Math.min(maxRank ?? Infinity, needed);
    if (!maxRank && rank > limit) return undefined;
    const [left, right] = mixtures.map((mixture) => {
      const count = mixture.isAdjoint ? remainder.cols : remainder.rows;
      const leading = { ...mixture, mix: colRange(mixture.mix, 0, rank) };
      return mixtureOn(remainder, leading, indexRange(0, count), matrixIn(arena, count, rank));
    });
    return { left, right };
  };

  draw(plan.samples);
  for (let round = 1; ; round++) {
    const result = scoped(() => attempt(round >= MAX_ROUNDS));
    if (result !== 'again') return result;
  }
}
