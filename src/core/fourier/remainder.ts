// What is left of K on a piece once exp(2πi p·q) is divided out, as a short sum of a function of the row times one of the column.
import { kernelFor } from '../kernels/catalogue';
import type { KernelSpec } from '../kernels/kernel';
import { norm, realScratch } from '../linalg/arithmetic';
import {
  adjoint,
  blank,
  colRange,
  copyInto,
  fromArray,
  identity,
  type Matrix,
  placeRows,
  rowRange,
  shareIndices,
  stacked,
  toArray,
} from '../linalg/matrix';
import { interpolateColumns, pivotedQrInPlace, type Truncation } from '../linalg/qr';
import { sumSeparable, type Terms } from '../linalg/separable';
import { RandomStream } from '../linalg/stream';
import { turnEntries } from '../linalg/tensor';
import { doublesAt, integersAt, type Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { indexRange } from '../trees/points';
import { nearChebyshevNodes } from '../trees/sampling';
import type { Piece } from './separation';

const TILE = 128;
/** The rank has settled when the round before found this share of it. */
const SETTLED = 0.9;

function rowsToTrust(rank: number): number {
  return Math.ceil(1.5 * rank + 6);
}

interface TileArgs {
  readonly spec: KernelSpec;
  /** Of K, and the values of −p and q on just those, axis after axis. */
  readonly rows: Pointer;
  readonly cols: Pointer;
  readonly p: Pointer[];
  readonly q: Pointer[];
  readonly target: Matrix;
}

const fillTiles = defineLoop('remainder.tiles', ({ spec, rows, cols, p, q, target }: TileArgs, tile) => {
  const tilesDown = Math.ceil(target.rows / TILE);
  const top = (tile % tilesDown) * TILE;
  const left = Math.floor(tile / tilesDown) * TILE;
  const block = kernelFor(spec).entries(
    integersAt(rows, target.rows).subarray(top, top + TILE),
    integersAt(cols, target.cols).subarray(left, left + TILE),
  );
  const termsOf = (pointers: Pointer[], first: number, count: number): { terms: Terms } => ({
    terms: pointers.map((pointer) => doublesAt(pointer, first + count).slice(first)),
  });
  const turns = realScratch(block.rows * block.cols);
  sumSeparable(termsOf(p, top, block.rows), termsOf(q, left, block.cols), 0, turns);
  copyInto(rowRange(colRange(target, left, block.cols), top, block.rows), turnEntries(block, turns));
});

/** On some rows of K, and some places among the piece's columns. */
function remainderOn(
  spec: KernelSpec,
  { columns, p, q }: Piece,
  rows: Int32Array,
  places: Int32Array,
): Matrix {
  const target = blank(rows.length, places.length);
  const shared = (values: Float64Array, picked: Int32Array, sign: number): Pointer => {
    const copy = realScratch(picked.length);
    for (let k = 0; k < picked.length; k++) copy[k] = sign * values[picked[k]];
    return copy.byteOffset;
  };
  scoped(() => {
    const args = {
      spec,
      target,
      rows: shareIndices(rows),
      cols: shareIndices(places.map((place) => columns[place])),
      p: p.map((along) => shared(along, rows, -1)),
      q: q.map((along) => shared(along, places, 1)),
    };
    const entries = Math.min(TILE, rows.length) * Math.min(TILE, places.length);
    fillTiles(args, Math.ceil(rows.length / TILE) * Math.ceil(places.length / TILE), 12 * entries);
  });
  return target;
}

/** The columns' root mean square length over the longest. A cutoff goes by the longest, but the error by them all. */
function evennessOf(a: Matrix): number {
  let longest = 0;
  for (let col = 0; col < a.cols; col++) longest = Math.max(longest, norm(colRange(a, col, 1)));
  return longest > 0 ? norm(a) / Math.sqrt(a.cols) / longest : 1;
}

export interface RemainderPlan extends Truncation {
  /** Rows to sample at first. A rank that comes close to their number samples more. */
  readonly samples: number;
  /** Rows that earlier builds got wrong. */
  readonly missedRows: readonly number[];
  /** It gives up on a higher rank. */
  readonly limit: number;
}

/** Random rows cover a square less evenly than Chebyshev nodes cover a line, but its symmetries do not repeat them. */
function sampleRows(spec: KernelSpec, count: number, missedRows: readonly number[]): Int32Array {
  const { rows, rough } = kernelFor(spec);
  const all = indexRange(0, rows.count);
  if (rough) return all;
  const sample =
    rows.dimension > 1
      ? new RandomStream(spec.seed, 'remainder').sample(rows.count, count)
      : nearChebyshevNodes(
          rows,
          all.sort((a, b) => rows.coordinates[a] - rows.coordinates[b]),
          count,
        );
  return Int32Array.from(new Set([...sample, ...missedRows]));
}

/**
 * The remainder as left·right*, in scratch memory, by an interpolative decomposition of sampled rows. It gives nothing
 * where the rank is above the limit.
 */
export function splitRemainder(
  spec: KernelSpec,
  piece: Piece,
  plan: RemainderPlan,
): { left: Matrix; right: Matrix } | undefined {
  const { count, dimension } = kernelFor(spec).rows;
  const places = indexRange(0, piece.columns.length);
  const truncation = { ...plan, maxRank: plan.maxRank ?? plan.limit + 1 };
  const allRows = indexRange(0, count);
  let samples = plan.samples;
  let telling: readonly number[] = [];
  for (;;) {
    const rows = sampleRows(spec, samples, [...plan.missedRows, ...telling]);
    const { rank, pivots, weights } = scoped(() => {
      const sampled = remainderOn(spec, piece, rows, places);
      const found = interpolateColumns(sampled, {
        ...truncation,
        relative: plan.relative * evennessOf(sampled),
      });
      return {
        rank: found.rank,
        pivots: found.pivots.slice(),
        weights: toArray(adjoint(found.interpolation)),
      };
    });
    if (rank > plan.limit && !plan.maxRank) return undefined;
    const skeleton = (): Matrix => remainderOn(spec, piece, allRows, pivots.subarray(0, rank));
    const hasRoom = rowsToTrust(rank) <= rows.length;
    if (rows.length >= count || (hasRoom && (dimension === 1 || telling.length >= SETTLED * rank))) {
      const right = blank(places.length, rank);
      scoped(() => placeRows(right, pivots, stacked([identity(rank), fromArray(weights)])));
      return { left: skeleton(), right };
    }
    // Random rows miss the extremes of a coefficient. The rows that tell the skeleton's columns apart lie just there.
    if (dimension > 1)
      telling = scoped(() => [
        ...pivotedQrInPlace(adjoint(skeleton()), { relative: 0 }).pivots.subarray(0, rank),
      ]);
    samples = Math.max(samples, dimension > 1 ? rowsToTrust(rank) : 2 * rowsToTrust(rank));
  }
}
