// How many wedges give the shortest sum, judged from the ranks of small samples.
import { kernelFor } from '../kernels/catalogue';
import type { KernelSpec, Oscillation } from '../kernels/kernel';
import { pivotedQr } from '../linalg/qr';
import { RandomStream } from '../linalg/stream';
import { sum } from '../numbers';
import { scoped } from '../simd/scratch';
import { entriesOn, remainderOf } from './remainder-entries';
import type { Piece } from './separation';
import { separateOnWedge, type Wedge, wedgesOf } from './wedges';

const MAX_WEDGE_RANK = 48;
const SAMPLED_WEDGES = 3;
const MOST_WEDGES = 96;
/** A wedge's windows take as much memory, and as long to set up, as this many of its terms. */
const TERMS_PER_WEDGE = 3;

/** The rank of a sample of what remains on a piece, or infinity from `maxRank` on. All of it has a rather higher one. */
export function sampledRank(spec: KernelSpec, piece: Piece, tolerance: number, maxRank: number): number {
  return scoped(() => {
    const remainder = remainderOf(spec, piece);
    const stream = new RandomStream(spec.seed, 'wedges');
    const [rows, cols] = [remainder.rows, remainder.cols].map((count) => stream.sample(count, 2 * maxRank));
    const { rank } = pivotedQr(entriesOn(remainder, rows, cols), { relative: tolerance, maxRank });
    return rank < maxRank ? rank : Infinity;
  });
}

export interface WedgeChoice {
  readonly wedges: readonly Wedge[];
  /** Expected, in all wedges together. */
  readonly terms: number;
}

/** It doubles their number until the sum stops getting shorter. Nothing, if every rank stays high. */
export function chooseWedges(
  spec: KernelSpec,
  oscillation: Oscillation,
  tolerance: number,
): WedgeChoice | undefined {
  const kernel = kernelFor(spec);
  const { dimension } = kernel.cols;
  let best: WedgeChoice | undefined;
  let leastCost = Infinity;
  for (let tiles = 2; 2 * dimension * tiles ** (dimension - 1) <= MOST_WEDGES; tiles *= 2) {
    const wedges = wedgesOf(kernel.cols, tiles);
    const sampled = new RandomStream(spec.seed, 'wedges').sample(wedges.length, SAMPLED_WEDGES);
    const ranks = Array.from(sampled, (k) =>
      sampledRank(spec, separateOnWedge(kernel, oscillation, wedges[k]), tolerance, MAX_WEDGE_RANK),
    );
    const terms = (wedges.length * sum(ranks)) / ranks.length;
    const cost = terms + TERMS_PER_WEDGE * wedges.length;
    if (best && cost >= leastCost) break;
    if (cost < Infinity) [best, leastCost] = [{ wedges, terms }, cost];
  }
  return best;
}
