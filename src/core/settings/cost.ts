// The memory and time that a run will take, from formulas fitted to `fio`.
import { MAX_LEVEL_ENTRIES } from '../butterfly/matrix-free';
import {
  bfShape,
  type Depths,
  depthsFor,
  type Extent,
  ibfPaperShape,
  ibfShape,
  idDepthsFor,
  idShape,
  levelSumFor,
  tunedArea,
  usualRank,
} from '../butterfly/shapes';
import { definitionOf, type Source } from '../kernels/catalogue';
import { SPARE_PROBES } from '../linalg/low-rank';
import { ENTRY_BYTES } from '../linalg/matrix';
import { restartLength } from '../solvers/gmres';
import { fullCheckSeconds, plannedCheck } from './checks';
import { ownTolerance } from '../preconditioners/contenders';
import { type Experiment, kernelSpecOf } from './experiment';
import type { MethodId } from '../methods/registry';
import { contendersOf, shownInverse } from './stages';

/** WebAssembly addresses 4 GiB, and some of that is lost between allocations. */
export const MEMORY_LIMIT_BYTES = 3.7e9;

const BASE_BYTES = 10e6;

/** Phases reach n turns, so their rounding alone costs about n·10⁻¹⁵. */
export function toleranceFloor(n: number): number {
  return Number((4e-15 * n).toPrecision(1));
}

export interface Cost {
  /** The most memory in use at once. */
  readonly bytes: number;
  /** On one core of a recent machine; good to a factor of two or so. */
  readonly seconds: number;
}

/** In complex numbers and nanoseconds. */
interface BuildCost {
  readonly stored: number;
  readonly working: number;
  readonly build: number;
  /** One of many vectors in a product. */
  readonly apply: number;
}

const APPLY_NANOSECONDS_PER_ENTRY = 0.4;

export function extentFor(experiment: Source & Pick<Experiment, 'n'>): Extent {
  const [{ n }, { dimension = 1, filling = dimension, bandwidth, shape }] = [
    experiment,
    definitionOf(experiment),
  ];
  const [rows, cols] = [shape?.rows ?? n ** dimension, shape?.cols ?? n ** dimension];
  return {
    rows,
    cols,
    dimension,
    filling,
    bandwidth: bandwidth?.(n) ?? Math.round(Math.max(rows, cols) ** (1 / dimension)),
  };
}

/** Boxes of a level that hold points. A closed curve passes through about four for each one along a side. */
function boxesOn({ dimension, filling }: Extent, level: number): number {
  return Math.min(2 ** (dimension * level), (filling < dimension ? 4 : 1) * 2 ** (filling * level));
}

function pairsOf(extent: Extent, { middle }: Depths): number {
  const total = middle[0] + middle[1];
  return boxesOn(extent, total >> 1) * boxesOn(extent, total - (total >> 1));
}

/** The tables of blocks, which have a line for an empty pair too, in units of entries. */
function tablesOf({ dimension }: Extent, { middle, row, col }: Depths): number {
  return 4 * (row + col - middle[0] - middle[1] + 3) * 2 ** (dimension * (middle[0] + middle[1]));
}

/** Sizes just under a power of two have the fullest blocks, and so the highest ranks. */
function crowding(extent: Extent): number {
  return (
    (extent.bandwidth / 2 ** levelSumFor(extent, tunedArea(extent)) / tunedArea(extent)) **
    (0.35 * extent.filling)
  );
}

function rankFor(experiment: Experiment): number {
  const { n, tol, rank } = experiment;
  const [{ relativeRank }, extent] = [definitionOf(experiment), extentFor(experiment)];
  const relative =
    typeof relativeRank === 'number' ? relativeRank : relativeRank(kernelSpecOf(experiment).params);
  return rank ?? relative * usualRank(extent, Math.max(tol, toleranceFloor(n))) * crowding(extent);
}

/** `isCapped`: no rank exceeds the points of a box, as after any compression. */
function twoHalves(extent: Extent, depths: Depths, rank: number, isCapped = true): number {
  const pairs = pairsOf(extent, depths);
  const pointsAt = (level: number): number => extent.cols / boxesOn(extent, level);
  const rankAt = (level: number): number => Math.min(rank, isCapped ? pointsAt(level) : Infinity);
  let entries = pairs * rankAt(depths.middle[0]) * rankAt(depths.middle[1]);
  for (const [middle, leaf] of [
    [depths.middle[0], depths.row],
    [depths.middle[1], depths.col],
  ]) {
    for (let level = middle; level < leaf; level++)
      entries += 2 ** extent.filling * pairs * rankAt(level) * rankAt(level + 1);
    entries += pairs * rankAt(leaf) * pointsAt(leaf);
  }
  return entries;
}

function idCost(experiment: Experiment): BuildCost {
  const extent = extentFor(experiment);
  const depths = idDepthsFor(extent, idShape(extent, experiment.rank));
  const [size, pairs] = [extent.cols, pairsOf(extent, depths)];
  const rank = rankFor(experiment) * (definitionOf(experiment).branches ?? 1);
  const [rowLeaf, colLeaf] = [extent.rows / boxesOn(extent, depths.row), size / boxesOn(extent, depths.col)];
  const perLevel = (2 ** extent.filling - 1) * pairs * rank ** 2;
  const atLeaves =
    pairs * Math.min(rank, 0.8 * rowLeaf) * (rowLeaf + Math.max(0.25 * colLeaf, colLeaf - rank));
  const isFull = rank === Infinity;
  const stored = isFull
    ? extent.rows * size
    : Math.min(extent.rows * size, (depths.row - depths.middle[0]) * perLevel + atLeaves);
  return {
    stored,
    working: tablesOf(extent, depths) + (extent.filling > 1 || isFull ? stored / 2 : 2.4 * perLevel),
    build: stored * (isFull ? 12 * Math.sqrt(Math.min(extent.rows, size)) : 110),
    apply: APPLY_NANOSECONDS_PER_ENTRY * stored,
  };
}

function interpolationOf(experiment: Experiment): { extent: Extent; nodes: number; depths: Depths } {
  const { n, tol, order: fixed } = experiment;
  const [extent, digits] = [extentFor(experiment), -Math.log10(Math.max(tol, toleranceFloor(n)))];
  const order =
    fixed ?? (extent.dimension > 1 ? 3.5 + 1.15 * digits : (13 + 1.7 * digits) * crowding(extent));
  return {
    extent,
    nodes: order ** extent.dimension,
    depths: depthsFor(extent, fixed ? ibfPaperShape(extent) : ibfShape(extent, order)),
  };
}

function ibfCost(experiment: Experiment): BuildCost {
  const { extent, nodes, depths } = interpolationOf(experiment);
  const swept =
    extent.dimension > 1 ? 0.47 * nodes : experiment.order ? Math.min(0.85 * nodes, 16) : rankFor(experiment);
  const rank = experiment.sweeps === 'none' ? nodes : swept;
  const stored =
    (definitionOf(experiment).branches ?? 1) * twoHalves(extent, depths, rank, experiment.sweeps === 'both');
  return {
    stored,
    working: tablesOf(extent, depths) + 0.25 * stored + 3 * pairsOf(extent, depths) * nodes * rank,
    build: 300 * stored,
    apply: APPLY_NANOSECONDS_PER_ENTRY * stored,
  };
}

/** Polar boxes for each box of the square grid. */
const POLAR_EXCESS = 8;

function matrixFreeCost(experiment: Experiment): BuildCost {
  const { extent, nodes, depths } = interpolationOf(experiment);
  const { conical, branches = 1 } = definitionOf(experiment);
  const coefficients = (conical ? POLAR_EXCESS : 1) * pairsOf(extent, depths) * nodes;
  const levels = depths.row + depths.col - depths.middle[0] - depths.middle[1];
  const product =
    branches ** 2 *
    coefficients *
    (conical
      ? 45 * (levels + 2) * (extent.dimension - 1)
      : 22 * (levels + 10) + (extent.dimension > 1 ? 5 * nodes : 0));
  // Room for a few terms of an amplitude, or for the vectors that measure the error.
  return {
    stored: 2 * Math.min(4 * coefficients, 1.1 * MAX_LEVEL_ENTRIES),
    working: 12 * extent.cols,
    build: 4 * product,
    apply: product / 2,
  };
}

function bfCost(experiment: Experiment, byProducts: boolean): BuildCost {
  const extent = extentFor(experiment);
  const depths = depthsFor(extent, bfShape(extent, experiment.rank));
  const [size, pairs, colBoxes] = [extent.cols, pairsOf(extent, depths), boxesOn(extent, depths.middle[1])];
  const rank = Math.min(rankFor(experiment), size / colBoxes);
  const stored = twoHalves(extent, depths, rank);
  const sketches = size * colBoxes * (rank + SPARE_PROBES);
  const apply = APPLY_NANOSECONDS_PER_ENTRY * stored;
  const splitting = 20 * sketches * rank + 60 * stored;
  if (!byProducts)
    return {
      stored,
      working: tablesOf(extent, depths) + 0.3 * stored + 2 * pairs * rank ** 2 + 10 * size * rank,
      build: 2 * splitting + 1e5 * pairs,
      apply,
    };
  const isComposed = definitionOf(experiment).access === 'products';
  const blackBox = idCost({
    ...experiment,
    kernel: isComposed ? 'fio' : experiment.kernel,
    rank: undefined,
    tol: blackBoxTolerance(experiment),
  });
  const products = ((isComposed ? 4 : 2) * sketches * blackBox.apply) / size;
  return {
    stored,
    working: blackBox.stored + Math.max(0.3 * stored, 1.5 * sketches - 0.3 * stored),
    build: splitting + products,
    apply,
  };
}

/** The products that bf-matvec probes must be far more accurate than the factors that it is to find. */
export function blackBoxTolerance({ n, tol, rank }: Pick<Experiment, 'n' | 'tol' | 'rank'>): number {
  return Math.max(toleranceFloor(n) / 2, rank ? 10 ** -(3 + 1.2 * rank) : 0.02 * tol);
}

const BUILD_COSTS: Record<MethodId, (experiment: Experiment) => BuildCost> = {
  id: idCost,
  ibf: ibfCost,
  mibf: ibfCost,
  'bf-sampling': (experiment) => bfCost(experiment, false),
  'bf-matvec': (experiment) => bfCost(experiment, true),
  'matrix-free': matrixFreeCost,
  loaded: (experiment) => {
    const built = idCost(experiment);
    return { ...built, working: 0, build: 0, apply: 3 * built.apply };
  },
};

/** Peeling and inverting: entries held for each column, products with K̇, and other nanoseconds a column. */
function inverseCost(experiment: Experiment): { held: number; products: number; other: number } {
  const { n, tol, inverseTol = tol } = experiment;
  const digits = -Math.log10(
    Math.max(ownTolerance(shownInverse(experiment) ?? '') ?? inverseTol, toleranceFloor(n)),
  );
  if (!shownInverse(experiment)) return { held: 60, products: 0, other: 0 };
  return extentFor(experiment).filling > 1
    ? { held: 600 + 130 * digits ** 2, products: 2 * (1000 + 330 * digits), other: 1e5 * digits ** 2 }
    : {
        held: (definitionOf(experiment).singular ? 2.4 : 1) * (350 + 45 * digits),
        products: 700,
        other: 0,
      };
}

/** Both solves and the spectra, counting a lone vector as two. */
const PRODUCTS_TO_SOLVE = { factorize: 0, invert: 0, solve: 150, spectra: 500 };

/** What the contenders cost beyond one inverse. `apply` is in nanoseconds. */
function raceCost(experiment: Experiment, apply: number): Cost {
  const [n, { maxIterations }] = [extentFor(experiment).cols, experiment];
  const contenders = contendersOf(experiment);
  const others = contenders.filter(
    (contender) => !['adjoint', 'none', shownInverse(experiment)].includes(contender),
  ).length;
  const [steps, restart] = contenders.includes('none')
    ? [Math.min(n, maxIterations), restartLength(n)]
    : [0, 0];
  return {
    bytes: ENTRY_BYTES * (others * 80 * n + restart * (n + restart)),
    seconds: 1e-9 * (others * 500 * apply + steps * (2 * apply + 0.6 * n * restart)),
  };
}

export type CostPart = 'build' | 'peel' | 'invert' | 'solve';

export interface RunCost extends Cost {
  /** Seconds for each. */
  readonly parts: Readonly<Record<CostPart, number>>;
  readonly factorBytes: number;
}

export function costOf(method: MethodId, experiment: Experiment): RunCost {
  const extent = extentFor(experiment);
  const size = extent.cols;
  const checking = plannedCheck(experiment, extent) === 'full' ? fullCheckSeconds(experiment, extent) : 0;
  const { stored, working, build, apply } = BUILD_COSTS[method](experiment);
  const [inverse, racing] = [inverseCost(experiment), raceCost(experiment, apply)];
  const parts = {
    build: 1e-9 * build + checking,
    peel: 1e-9 * inverse.products * apply,
    invert: 1e-9 * inverse.other * size,
    solve: racing.seconds + 1e-9 * PRODUCTS_TO_SOLVE[experiment.until] * apply,
  };
  return {
    parts,
    factorBytes: ENTRY_BYTES * stored,
    bytes:
      racing.bytes +
      BASE_BYTES +
      ENTRY_BYTES *
        ((experiment.matrix ? size * extent.rows : 0) +
          1.05 * stored +
          Math.max(working, size * inverse.held)),
    seconds: parts.build + parts.peel + parts.invert + parts.solve,
  };
}
