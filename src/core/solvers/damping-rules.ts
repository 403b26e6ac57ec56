// Which λ to take, if any, from the solutions at falling λ. The data have length 1 throughout.
import { leastBy } from '../numbers';

/** What one λ makes of pure noise of length 1. B is the matrix that takes data to their residual. */
export interface NoiseResponse {
  /** ‖Bz‖ */
  readonly misfit: number;
  /** z*Bz: the share of all directions that this λ gives up. */
  readonly trace: number;
  /** Of the solution. */
  readonly size: number;
}

export interface RulePoint {
  readonly damp: number;
  /** ‖Kf − u‖ */
  readonly misfit: number;
  /** ‖f‖ */
  readonly size: number;
  readonly noise: NoiseResponse;
}

export interface Trials {
  /** From the largest λ down. The last stands for no damping. */
  readonly points: readonly RulePoint[];
  /** The rows that are measurements of their own. */
  readonly distinctRows: number;
  readonly cols: number;
  /** The relative error of K̇. */
  readonly error: number;
}

export interface Pending {
  readonly damp: number;
  readonly size: number;
}

export interface Choice {
  readonly rule: 'discrepancy' | 'predictive-risk' | 'cross-validation';
  /** 0 where damping has no case. */
  readonly damp: number;
  /** The λ that would have a case, should the undamped solution turn out to be this long. */
  readonly pending?: Pending;
}

/** Damping always loses some signal, so it must take at least this share of the noise out of the solution. */
const WORTHWHILE = 0.1;

function isWorthwhile({ noise }: RulePoint, last: RulePoint): boolean {
  return noise.size < (1 - WORTHWHILE) * last.noise.size;
}

/** Morozov's discrepancy rule: the λ whose misfit is the noise level. Some point must fit that well. */
function dampByDiscrepancy(points: readonly RulePoint[], noiseLevel: number): number {
  const first = points.findIndex(({ misfit }) => misfit <= noiseLevel);
  if (first === 0) return points[0].damp;
  const above = points[first - 1];
  const below = points[first];
  const share = Math.log(above.misfit / noiseLevel) / Math.log(above.misfit / below.misfit);
  return Number((above.damp * (below.damp / above.damp) ** share).toPrecision(3));
}

/** Noise that makes this share of the undamped solution's length has swamped it. */
const SWAMPED = 0.7;

/**
 * For a known noise level; nothing, if no point fits the data that well. The discrepancy rule damps hard, which is
 * right only where noise swamps the solution. Elsewhere it would lose more signal than noise, so λ minimizes Mallows'
 * estimate of ‖Kf − u‖ against the data without their noise, with its trace raised by a standard deviation.
 */
export function dampForNoiseLevel({ points, distinctRows }: Trials, noiseLevel: number): Choice | undefined {
  const last = points.at(-1);
  if (!last || !points.some(({ misfit }) => misfit <= noiseLevel)) return undefined;
  const riskOf = ({ misfit, noise }: RulePoint): number =>
    misfit ** 2 - 2 * noiseLevel ** 2 * (noise.trace + noise.misfit / Math.sqrt(distinctRows));
  const best = leastBy(points, riskOf);
  if (!isWorthwhile(best, last)) return { rule: 'predictive-risk', damp: 0 };
  return noiseLevel * last.noise.size > SWAMPED * last.size
    ? { rule: 'discrepancy', damp: dampByDiscrepancy(points, noiseLevel) }
    : { rule: 'predictive-risk', damp: best.damp };
}

/** Standard deviations by which a score is raised, and by which the misfit of true noise may fall short. */
const CAUTION = { score: 3, level: 2 };
/** The noise that a smaller λ sees may be this many times less, beyond what chance explains. */
const LEVEL_FALL = 1.2;
/** The singular values that are given up must typically lie this many times below λ. */
const MIN_DEPTH = 2.6;
/** So many more rows than columns measure the noise by themselves. */
const MIN_SPARE_ROWS = 4;
/** Without spare rows, data that would be more noise than this may as well be a rough signal. */
const MAX_UNPROVEN_MISFIT = 0.5;
/** A misfit within this many times the error of K̇ is no fault of the data. */
const CLEARANCE = 10;
/** A level is seen over at least this many more points. */
const MIN_BELOW = 2;

export function hasSpareRows({ distinctRows, cols }: Trials): boolean {
  return distinctRows >= cols + MIN_SPARE_ROWS;
}

/** How many directions a point's misfit rests on. */
function componentsOf({ noise }: RulePoint, distinctRows: number): number {
  return distinctRows * (noise.trace / noise.misfit) ** 2;
}

/** The noise level at which a point's misfit would be noise alone. */
function levelOf({ misfit, noise }: RulePoint): number {
  return misfit / noise.misfit;
}

/** Signal fades with the singular values, and noise does not. So the level of noise holds at every smaller λ. */
function leavesOnlyNoise({ points, distinctRows, error }: Trials, place: number): boolean {
  const [point, ...below] = points.slice(place);
  const mostAt = (other: RulePoint): number =>
    levelOf(other) * Math.exp(CAUTION.level / Math.sqrt(componentsOf(other, distinctRows)));
  return (
    below.length >= MIN_BELOW &&
    levelOf(point) > CLEARANCE * error &&
    !below.some((other) => levelOf(point) > LEVEL_FALL * mostAt(other))
  );
}

/**
 * The length past which a less damped solution has grown as only magnified noise would make it. Each direction that it
 * takes back adds (level/σ)² to its square, so the growth tells how far below λ the data still hold their level.
 * `trace` is of what it still gives up.
 */
function blownUpSize(point: RulePoint, trace: number): number {
  const perDirection = (MIN_DEPTH * levelOf(point)) / point.damp;
  return Math.hypot(point.size, perDirection * Math.sqrt(point.noise.trace - trace));
}

/**
 * Generalized cross-validation (Golub, Heath and Wahba, 1979), which estimates how well each row would be predicted
 * from the others. A score that rests on a few components is often low by chance, and is raised.
 */
export function validationScore(point: RulePoint, distinctRows: number): number {
  if (!(point.noise.trace > 0)) return Infinity;
  const caution = 1 + CAUTION.score / Math.sqrt(componentsOf(point, distinctRows));
  return (point.misfit / point.noise.trace) ** 2 * caution;
}

/**
 * For an unknown noise level. Cross-validation alone damps exact data too, as a square K fits anything and its scores
 * then say little. So it chooses among the points that leave out only noise, and its choice needs evidence: a misfit in
 * spare rows, or a solution that blows up. Noise that is magnified only mildly cannot be told from signal, and stays.
 */
export function dampByValidation(trials: Trials): Choice {
  const { points, distinctRows } = trials;
  const last = points[points.length - 1];
  const rule = 'cross-validation';
  const possible = points.filter((_, place) => leavesOnlyNoise(trials, place));
  if (possible.length === 0) return { rule, damp: 0 };
  const best = leastBy(possible, (point) => validationScore(point, distinctRows));
  if (!isWorthwhile(best, last)) return { rule, damp: 0 };
  if (hasSpareRows(trials)) return { rule, damp: best.damp };
  if (best.misfit > MAX_UNPROVEN_MISFIT) return { rule, damp: 0 };
  if (last.size >= blownUpSize(best, last.noise.trace)) return { rule, damp: best.damp };
  return { rule, damp: 0, pending: { damp: best.damp, size: blownUpSize(best, 0) } };
}
