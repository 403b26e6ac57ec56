// The HODLR form of a Hermitian operator from its products alone, level by level: Inverse section 3.2.
//
// `peel` needs neighbours in the operator's order to be neighbours along a line. Its result lives in `arena`,
// and is Hermitian, but may be indefinite even if the operator is not.
//
// Error: each off-diagonal block is kept to about `tolerance` of its own size, or to the noise in the products
// if that is larger, and errors on one level pass into those below. A block that `maxProbes` probes do not
// resolve is cut short, and `saturated` says so.
//
// The paper probes each off-diagonal block from both sides and joins the two samples by pseudo-inverses,
// (3.10). Here the second probe is the basis that the first one found. That takes fewer products and amplifies
// no noise.
import { divideColumns, makeHermitian, multiply, norm, scaleColumns } from '../linalg/arithmetic';
import {
  addToDiagonal,
  blank,
  colRange,
  copyInto,
  fromArray,
  type Matrix,
  realColumn,
  sideBySide,
  zeros,
} from '../linalg/matrix';
import { inPasses } from '../linalg/interleave';
import { createList, itemAt, type MatrixList, sizesOf, storeItem } from '../linalg/matrix-list';
import { type LinearOperator, move } from '../linalg/operator';
import { orthonormalFactor, pivotedQr, pivotSizes } from '../linalg/qr';
import { fillWithProbes } from '../linalg/random';
import { RandomStream } from '../linalg/stream';
import { splitLowRank } from '../linalg/svd';
import { maxOf } from '../numbers';
import { type Arena, withArena } from '../simd/arena';
import { doublesAt, integersAt, type Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { scoped, scratch } from '../simd/scratch';
import { type Hodlr, type HodlrLevel, nodeRows, ranksOf, subtractOffDiagonal } from './hodlr';

export interface PeelingOptions {
  /** Relative to each block. */
  readonly tolerance: number;
  /** The relative error in the operator's products. It has no low rank, so no rank is spent on it. */
  readonly noise: number;
  readonly seed: number;
}

export interface PeeledLevel {
  readonly level: number;
  readonly depth: number;
  readonly ranks: Int32Array;
  /** Products taken so far. */
  readonly products: number;
}

export interface Peeled {
  readonly hodlr: Hodlr;
  readonly products: number;
  /** Some block was still not resolved with the most probes. */
  readonly saturated: boolean;
}

/** A leaf costs one product a point; one more level costs about twenty. */
const LEAF_SIZE = 32;
const FIRST_PROBES = 16;
/** A sample passes when its last few probes add nothing. */
const SPARE_PROBES = 4;
const MAX_PROBES = 192;
/** Up to this size even blocks of full rank are affordable, so any matrix can be inverted. */
const MAX_FULL_RANK_SIZE = 2048;

export function maxProbes(size: number): number {
  return size <= MAX_FULL_RANK_SIZE ? size + MAX_PROBES : MAX_PROBES;
}

/** The largest singular value of noise, over its root mean square. */
const NOISE_MARGIN = 3;
/** A flat tail within this factor of the expected noise is noise. */
const PLATEAU_ALLOWANCE = 10;
/** Range bases reach a little past the tolerance; the SVD makes the final cut. */
const RANGE_MARGIN = 0.2;

function peelingDepth(size: number): number {
  return Math.max(1, Math.ceil(Math.log2(size / LEAF_SIZE)));
}

/** Whether the last pivots of a sample are negligible, or are noise that more probes would not remove. */
function isResolved(pivots: number[], probes: number, negligible: number): boolean {
  if (pivots.length <= probes - SPARE_PROBES) return true;
  const tail = pivots[probes - SPARE_PROBES];
  const isFlat = tail > 0.5 * pivots[Math.max(0, probes - 2 * SPARE_PROBES)];
  return tail <= negligible * (isFlat ? PLATEAU_ALLOWANCE : 1);
}

/** What the tasks of one level share. */
interface LevelState extends PeelingOptions {
  /** For each pair, orthonormal columns that span about the range of its block, on the side probed next. */
  ranges: MatrixList;
  /** For each pair, the size of singular value that noise alone would give. */
  noiseLevels: Pointer;
  /** Two words: some sample is not resolved; some sample's tail is noise. */
  flags: Pointer;
}

const UNRESOLVED = 0;
const NOISY = 1;

/** A basis for each block A₂₁ from its sample A₂₁·R. */
const findRanges = defineLoop(
  'peeling.range',
  ({ samples, ...state }: LevelState & { samples: Matrix }, pair) => {
    const { ranges, tolerance, noise } = state;
    const nodes = 2 * ranges.length;
    const response = nodeRows(samples, nodes, 2 * pair);
    const sampleNoise = (NOISE_MARGIN * noise * norm(response)) / Math.sqrt(samples.cols);
    doublesAt(state.noiseLevels, ranges.length)[pair] = sampleNoise / Math.sqrt(response.rows);

    const qr = pivotedQr(nodeRows(samples, nodes, 2 * pair + 1), { relative: RANGE_MARGIN * tolerance });
    storeItem(ranges, pair, orthonormalFactor(qr));
    if (qr.rank === qr.packed.rows) return;
    const pivots = pivotSizes(qr);
    const flags = integersAt(state.flags, 2);
    if (!isResolved(pivots, samples.cols, Math.max(tolerance * pivots[0], sampleNoise)))
      flags[UNRESOLVED] = 1;
    if (sampleNoise > tolerance * pivots[0]) flags[NOISY] = 1;
  },
);

interface ImageArgs extends LevelState {
  /** The block times its range basis, on the nodes of this parity. */
  images: Matrix;
  parity: number;
}

function splitImage(
  { images, parity, ranges, noiseLevels, tolerance }: ImageArgs,
  pair: number,
): ReturnType<typeof splitLowRank> {
  const image = colRange(
    nodeRows(images, 2 * ranges.length, 2 * pair + parity),
    0,
    itemAt(ranges, pair).cols,
  );
  return splitLowRank(image, {
    relative: tolerance,
    absolute: doublesAt(noiseLevels, ranges.length)[pair],
  });
}

/** One step of subspace iteration: the image's own basis becomes the next probe. */
const refineRanges = defineLoop('peeling.refine', (args: ImageArgs, pair) => {
  const { weighted } = splitImage(args, pair);
  storeItem(args.ranges, pair, orthonormalFactor(pivotedQr(weighted, { relative: 0 })));
});

/** A block is about (block·Q)·Q*, truncated by the SVD of the first factor. */
const compressBlocks = defineLoop('peeling.compress', (args: ImageArgs & HodlrLevel, pair) => {
  const { weighted, basis, values } = splitImage(args, pair);
  const roots = values.map(Math.sqrt);
  storeItem(args.bases, 2 * pair + args.parity, divideColumns(weighted, roots));
  storeItem(
    args.bases,
    2 * pair + 1 - args.parity,
    scaleColumns(multiply(itemAt(args.ranges, pair), basis), roots),
  );
  storeItem(args.weights, pair, fromArray(realColumn(roots)));
});

const drawProbes = defineLoop(
  'peeling.probes',
  ({ probes, nodes, seed, batch }: { probes: Matrix; nodes: number; seed: number; batch: number }, pair) => {
    fillWithProbes(nodeRows(probes, nodes, 2 * pair), new RandomStream(seed, 'peeling', nodes, pair, batch));
  },
);

/** The operator less the levels peeled so far, which leaves it block diagonal: (3.12). */
type Remainder = (x: Matrix) => Matrix;

/** Adds random probes on the even nodes until every pair's sample is resolved. */
function sampleRanges(remainder: Remainder, size: number, state: LevelState, firstProbes: number): void {
  const pairs = state.ranges.length;
  const flags = integersAt(state.flags, 2);
  let samples = blank(size, 0);
  let count = firstProbes;
  while (count > 0) {
    const probes = zeros(size, count);
    drawProbes(
      { probes, nodes: 2 * pairs, seed: state.seed, batch: samples.cols },
      pairs,
      (4 * size * count) / pairs,
    );
    samples = sideBySide([samples, remainder(probes)]);
    flags.fill(0);
    findRanges({ ...state, samples }, pairs, (size * samples.cols ** 2) / pairs);
    if (!flags[UNRESOLVED]) return;
    count = Math.min(maxProbes(size) - samples.cols, 8 * Math.ceil(samples.cols / 24));
  }
}

function peelLevel(
  arena: Arena,
  remainder: Remainder,
  size: number,
  pairs: number,
  firstProbes: number,
  options: PeelingOptions,
): HodlrLevel & { saturated: boolean } {
  return withArena((working) => {
    const state = {
      ...options,
      ranges: createList(working, pairs),
      noiseLevels: scratch(8 * pairs),
      flags: scratch(8),
    };
    const flags = integersAt(state.flags, 2);
    scoped(() => sampleRanges(remainder, size, state, firstProbes));

    const imagesOn = (parity: number): ImageArgs => {
      const probes = zeros(size, maxOf(sizesOf(state.ranges, 'cols')));
      for (let pair = 0; pair < pairs; pair++)
        copyInto(nodeRows(probes, 2 * pairs, 2 * pair + 1 - parity), itemAt(state.ranges, pair));
      return { ...state, parity, images: remainder(probes) };
    };
    const cost = (size * firstProbes ** 2) / pairs;
    // A random probe gathers noise from the whole block, √size times what a well-aimed one does.
    if (flags[NOISY]) scoped(() => refineRanges(imagesOn(0), pairs, cost));
    const level = { bases: createList(arena, 2 * pairs), weights: createList(arena, pairs) };
    compressBlocks({ ...imagesOn(flags[NOISY]), ...level }, pairs, cost);
    return { ...level, saturated: flags[UNRESOLVED] !== 0 };
  });
}

/** With every level gone, one identity matrix a leaf reads all the diagonal blocks at once. */
function readLeaves(arena: Arena, remainder: Remainder, size: number, nodes: number): MatrixList {
  const probes = zeros(size, Math.ceil(size / nodes));
  for (let node = 0; node < nodes; node++) addToDiagonal(nodeRows(probes, nodes, node), 1);
  const images = remainder(probes);
  const leaves = createList(arena, nodes);
  for (let node = 0; node < nodes; node++) {
    const rows = nodeRows(images, nodes, node);
    scoped(() => makeHermitian(storeItem(leaves, node, colRange(rows, 0, rows.rows))));
  }
  return leaves;
}

/** Hears each batch of products, with the number of levels that were peeled before it. */
export type ProbeObserver = (levelsAbove: number, probes: Matrix, images: Matrix) => void;

export function peel(
  arena: Arena,
  operator: LinearOperator,
  options: PeelingOptions,
  onLevel: (level: PeeledLevel) => void,
  onProbed?: ProbeObserver,
): Peeled {
  const size = operator.rows;
  const depth = peelingDepth(size);
  const levels: HodlrLevel[] = [];
  let products = 0;
  const remainder: Remainder = (x) => {
    products += x.cols;
    const images = blank(size, x.cols);
    // A pass at a time, as each step of the operator holds a copy of its vectors.
    inPasses(x, images, (probes, part) => move(part, operator.apply(probes)));
    subtractOffDiagonal(images, levels, x);
    onProbed?.(levels.length, x, images);
    return images;
  };

  let saturated = false;
  for (let level = 1, firstProbes = FIRST_PROBES; level <= depth; level++) {
    const peeled = scoped(() => peelLevel(arena, remainder, size, 2 ** (level - 1), firstProbes, options));
    levels.push({ bases: peeled.bases, weights: peeled.weights });
    saturated ||= peeled.saturated;
    const ranks = ranksOf(peeled);
    onLevel({ level, depth, ranks, products });
    // Ranks change little from level to level, except after the first, which also holds the matrix's corner.
    const expected = maxOf(ranks) / (level === 1 ? 2 : 1);
    firstProbes = Math.min(maxProbes(size), 4 * Math.ceil((expected + SPARE_PROBES + 1) / 4));
  }
  const leaves = scoped(() => readLeaves(arena, remainder, size, 2 ** depth));
  return { hodlr: { size, levels, leaves }, products, saturated };
}
