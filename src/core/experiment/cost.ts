// The memory and time that a run will take, from formulas fitted to `fio`.
import {
  bfShape,
  type Depths,
  depthsFor,
  IBF_PAPER_SHAPE,
  ibfShape,
  idDepthsFor,
  idShape,
  levelSumFor,
  TUNED_AREA,
  usualRank,
} from '../butterfly/shapes';
import { KERNELS } from '../kernels/catalogue';
import { SPARE_PROBES } from '../linalg/low-rank';
import { ENTRY_BYTES } from '../linalg/matrix';
import { restartLength } from '../solvers/gmres';
import { type Experiment, reaches } from './experiment';
import type { MethodId } from './methods';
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

function pairsOf({ middle }: Depths): number {
  return 2 ** (middle[0] + middle[1]);
}

/** Sizes just under a power of two have the fullest blocks, and so the highest ranks. */
function crowding(n: number): number {
  return (n / 2 ** levelSumFor(n, TUNED_AREA) / TUNED_AREA) ** 0.35;
}

function rankFor({ kernel, n, tol, rank }: Experiment): number {
  return rank ?? KERNELS[kernel].relativeRank * usualRank(Math.max(tol, toleranceFloor(n))) * crowding(n);
}

function twoHalves(n: number, depths: Depths, rank: number): number {
  const pairs = pairsOf(depths);
  const rankAt = (level: number): number => Math.min(rank, n / 2 ** level);
  let entries = pairs * rankAt(depths.middle[0]) ** 2;
  for (const [middle, leaf] of [
    [depths.middle[0], depths.row],
    [depths.middle[1], depths.col],
  ]) {
    for (let level = middle; level < leaf; level++) entries += 2 * pairs * rankAt(level) * rankAt(level + 1);
    entries += (n * pairs * rankAt(leaf)) / 2 ** leaf;
  }
  return entries;
}

function idCost(experiment: Experiment): BuildCost {
  const { n } = experiment;
  const depths = idDepthsFor(n, n, idShape(experiment.rank));
  const [pairs, rank] = [pairsOf(depths), rankFor(experiment)];
  const isFull = rank === Infinity;
  const stored = isFull
    ? n * n
    : Math.min(
        n * n,
        (depths.row - depths.middle[0] + 0.3) * pairs * rank ** 2 +
          (n * pairs * Math.min(rank, 12)) / 2 ** depths.row,
      );
  const build = stored * (isFull ? 12 * Math.sqrt(n) : 110);
  return {
    stored,
    working: isFull ? stored / 2 : 2.4 * pairs * rank ** 2,
    build,
    apply: APPLY_NANOSECONDS_PER_ENTRY * stored,
  };
}

function interpolationOf({ n, tol, order: fixed }: Experiment): { order: number; depths: Depths } {
  const order = fixed ?? (13 - 1.7 * Math.log10(Math.max(tol, toleranceFloor(n)))) * crowding(n);
  return { order, depths: depthsFor(n, n, fixed ? IBF_PAPER_SHAPE : ibfShape(order)) };
}

function ibfCost(experiment: Experiment): BuildCost {
  const { order, depths } = interpolationOf(experiment);
  const rank =
    experiment.sweeps === 'none'
      ? order
      : experiment.order
        ? Math.min(0.85 * order, 16)
        : rankFor(experiment);
  const stored = twoHalves(experiment.n, depths, rank);
  return {
    stored,
    working: 0.25 * stored + 3 * pairsOf(depths) * order * rank,
    build: 300 * stored,
    apply: APPLY_NANOSECONDS_PER_ENTRY * stored,
  };
}

function matrixFreeCost(experiment: Experiment): BuildCost {
  const { order, depths } = interpolationOf(experiment);
  const levels = depths.row + depths.col - depths.middle[0] - depths.middle[1] + 10;
  const product = 22 * levels * pairsOf(depths) * order;
  // Room for a few terms of an amplitude, or for the vectors that measure the error.
  return {
    stored: 8 * pairsOf(depths) * order,
    working: 12 * experiment.n,
    build: 5 * product,
    apply: product / 2,
  };
}

function bfCost(experiment: Experiment, byProducts: boolean): BuildCost {
  const { n } = experiment;
  const depths = depthsFor(n, n, bfShape(experiment.rank));
  const rank = Math.min(rankFor(experiment), n / 2 ** depths.middle[1]);
  const stored = twoHalves(n, depths, rank);
  const sketches = n * 2 ** depths.middle[1] * (rank + SPARE_PROBES);
  const apply = APPLY_NANOSECONDS_PER_ENTRY * stored;
  const splitting = 20 * sketches * rank + 60 * stored;
  if (!byProducts)
    return {
      stored,
      working: 0.3 * stored + 2 * pairsOf(depths) * rank ** 2 + 10 * n * rank,
      build: 2 * splitting + 1e5 * pairsOf(depths),
      apply,
    };
  const isComposed = KERNELS[experiment.kernel].access === 'products';
  const blackBox = idCost({
    ...experiment,
    kernel: isComposed ? 'fio' : experiment.kernel,
    rank: undefined,
    tol: blackBoxTolerance(experiment),
  });
  const products = ((isComposed ? 4 : 2) * sketches * blackBox.apply) / n;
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
  'bf-sampling': (experiment) => bfCost(experiment, false),
  'bf-matvec': (experiment) => bfCost(experiment, true),
  'matrix-free': matrixFreeCost,
};

/** Peeling, both solves and the spectra, counting a lone vector as two. */
const PRODUCTS_TO_INVERT = 1200;

/** What the contenders cost beyond one inverse. `apply` is in nanoseconds. */
function raceCost(experiment: Experiment, apply: number): Cost {
  const { n, maxIterations } = experiment;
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

export function costOf(method: MethodId, experiment: Experiment): Cost {
  const { n, tol } = experiment;
  const { stored, working, build, apply } = BUILD_COSTS[method](experiment);
  const inverts = reaches(experiment, 'invert');
  const inverting = inverts ? n * (540 - 45 * Math.log10(Math.max(tol, toleranceFloor(n)))) : 0;
  const racing = raceCost(experiment, apply);
  return {
    bytes: racing.bytes + BASE_BYTES + ENTRY_BYTES * (1.05 * stored + Math.max(working, inverting)),
    seconds: racing.seconds + 1e-9 * (build + (inverts ? PRODUCTS_TO_INVERT * apply : 0)),
  };
}
