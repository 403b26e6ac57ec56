// How well a Ricker wavelet matches each trace along a hyperbola, and the hyperbola nearby on which it matches best.
import { largestSize, sumBy } from '../numbers';
import { arrivalAt, type Hyperbola, type Residual, type Trace } from './traces';

/** For each trace: the height of the Ricker wavelet that fits it best, and that height's derivatives in time. */
export interface Matches {
  readonly heights: Float64Array;
  readonly slopes: Float64Array;
  readonly bends: Float64Array;
}

/** In periods to either side: where the filter is cut off, and how much of it must lie in the record. */
const FILTER_REACH = 1.15;
const RECORDED_REACH = 0.75;
/** In samples. A shorter filter would not be blind to a bias. */
const MIN_PERIOD = 4;
/** The square of the norm of (1 − 2x²)·exp(−x²). */
const RICKER_ENERGY = 0.75 * Math.sqrt(Math.PI / 2);
const MAX_STEPS = 12;
/** In periods: the most that a step moves an arrival, and the step at which it has settled. */
const LONGEST_STEP = 0.2;
const SETTLED = 5e-4;
/** In periods, from the main lobe of a match to its first side lobes. */
const SIDE_LOBE = 0.43;
const MAX_GROUPS = 8;
const MIN_GROUP = 4;

/** The traces that hold the whole wavelet, `lag` samples after the hyperbola. */
export function tracesOn(traces: readonly Trace[], curve: Hyperbola, lag = 0): Trace[] {
  const reach = RECORDED_REACH * curve.period;
  const crossed: Trace[] = [];
  for (const trace of traces) {
    const centre = arrivalAt(curve, trace) + lag;
    if (centre + reach > trace.end - 1) break;
    if (centre - reach >= trace.start) crossed.push(trace);
  }
  return crossed;
}

export function matchesOn(traces: readonly Trace[], curve: Hyperbola, lag = 0): Matches {
  const [heights, slopes, bends] = [0, 1, 2].map(() => new Float64Array(traces.length));
  const step = Math.PI / curve.period;
  const reach = FILTER_REACH * curve.period;
  const decay = Math.exp(-2 * step * step);
  for (let index = 0; index < traces.length; index++) {
    const { samples, end } = traces[index];
    const centre = arrivalAt(curve, traces[index]) + lag;
    const first = Math.max(0, Math.ceil(centre - reach));
    const last = Math.min(end - 1, Math.floor(centre + reach));
    let x = (first - centre) * step;
    // A Gaussian on an even grid, by recurrence.
    let bell = Math.exp(-x * x);
    let ratio = Math.exp(-step * (2 * x + step));
    let height = 0;
    let slope = 0;
    let bend = 0;
    for (let k = first; k <= last; k++, x += step, bell *= ratio, ratio *= decay) {
      const value = samples[k] * bell;
      const square = x * x;
      height += value * (1 - 2 * square);
      slope += value * x * (6 - 4 * square);
      bend += value * (square * (24 - 8 * square) - 6);
    }
    heights[index] = (height * step) / RICKER_ENERGY;
    slopes[index] = (slope * step ** 2) / RICKER_ENERGY;
    bends[index] = (bend * step ** 3) / RICKER_ENERGY;
  }
  return { heights, slopes, bends };
}

export function totalWeight(traces: readonly Trace[]): number {
  return sumBy(traces, ({ weight }) => weight);
}

export function meanOver(traces: readonly Trace[], values: ArrayLike<number>): number {
  return sumBy(traces, ({ weight }, k) => weight * values[k]) / totalWeight(traces);
}

export interface Group {
  readonly distance: number;
  readonly weight: number;
  readonly mean: number;
}

/** The means of a few runs of neighbouring traces. */
export function groupsOf(traces: readonly Trace[], values: Float64Array): Group[] {
  const count = Math.max(1, Math.min(MAX_GROUPS, Math.floor(traces.length / MIN_GROUP)));
  return Array.from({ length: count }, (_, group) => {
    const [from, to] = [group, group + 1].map((end) => Math.round((end * traces.length) / count));
    const members = traces.slice(from, to);
    const distances = members.map(({ distance }) => distance);
    return {
      distance: meanOver(members, distances),
      weight: totalWeight(members),
      mean: meanOver(members, values.subarray(from, to)),
    };
  });
}

export interface Gain {
  /** The size of the mean height. */
  readonly height: number;
  /** What taking a Ricker wavelet off the hyperbola would take off the traces' energy, up to a constant factor. */
  readonly energy: number;
}

/** From an even sample of the traces, where it crosses more than `most`. */
export function gainOn({ traces }: Residual, curve: Hyperbola, most = Infinity): Gain {
  const crossed = tracesOn(traces, curve);
  const skip = Math.max(1, Math.ceil(crossed.length / most));
  const some = crossed.filter((_, k) => k % skip === skip >> 1);
  const height = Math.abs(meanOver(some, matchesOn(some, curve).heights)) || 0;
  return { height, energy: curve.period * totalWeight(crossed) * height ** 2 };
}

/** The hyperbola that comes nearest to the arrivals plus their shifts. Its square is linear in time² and moveout². */
function shifted(traces: readonly Trace[], curve: Hyperbola, shifts: Float64Array): Hyperbola {
  let ones = 0;
  let squares = 0;
  let fourths = 0;
  let wanted = 0;
  let wantedBySquares = 0;
  traces.forEach((trace, k) => {
    const arrival = arrivalAt(curve, trace);
    const weight = trace.weight / arrival ** 2;
    const square = trace.distance ** 2;
    const target = arrival * (arrival + 2 * shifts[k]);
    ones += weight;
    squares += weight * square;
    fourths += weight * square ** 2;
    wanted += weight * target;
    wantedBySquares += weight * square * target;
  });
  const free = (ones * wantedBySquares - squares * wanted) / (ones * fourths - squares ** 2);
  const timeSquared = (wanted - squares * Math.max(0, free)) / ones;
  const moveoutSquared = timeSquared < 0 ? wantedBySquares / fourths : free;
  return {
    ...curve,
    time: Math.sqrt(Math.max(0, timeSquared)),
    moveout: Math.sqrt(Math.max(0, moveoutSquared)),
  };
}

/** To the nearest maximum of the gain, by Newton's method. */
function climb({ traces }: Residual, start: Hyperbola, shortest: number): Hyperbola {
  let curve = start;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const crossed = tracesOn(traces, curve);
    const { period } = curve;
    const { heights, slopes, bends } = matchesOn(crossed, curve);
    const height = meanOver(crossed, heights);
    // Ricker wavelets of the periods a and b match with a curvature of 10π²/(a² + b²).
    const sharpness = Math.max(-meanOver(crossed, bends) / height, 2 * (Math.PI / period) ** 2);
    const shiftsBy = (share: number): Float64Array =>
      slopes.map((slope) => (share * slope) / (sharpness * height));
    const moveBy = (share: number): Hyperbola => shifted(crossed, curve, shiftsBy(share));
    const whole = moveBy(1);
    const move =
      largestSize(crossed.map((trace) => arrivalAt(whole, trace) - arrivalAt(curve, trace))) / period;
    if (!(whole.time + whole.moveout >= 0)) break;
    const matched = Math.sqrt(Math.max(period ** 2 / 2, (10 * Math.PI ** 2) / sharpness - period ** 2));
    const next = Math.max(MIN_PERIOD, shortest, Math.min(Math.SQRT2 * period, matched));
    curve = { ...(move > LONGEST_STEP ? moveBy(LONGEST_STEP / move) : whole), period: next };
    if (move < SETTLED && Math.abs(next / period - 1) < 0.02) break;
  }
  return curve;
}

/** The best match nearby that is no side lobe of a better one. Its period is at least `shortest`. */
export function bestMatchNear(residual: Residual, start: Hyperbola, shortest: number): Hyperbola {
  const summit = climb(residual, start, shortest);
  const crossed = tracesOn(residual.traces, summit);
  const lags = [0, -SIDE_LOBE, SIDE_LOBE].map((lag) => lag * summit.period);
  const sizes = lags.map((lag) => Math.abs(meanOver(crossed, matchesOn(crossed, summit, lag).heights)));
  const lag = lags[sizes.indexOf(Math.max(...sizes))];
  if (!lag) return summit;
  const other = climb(
    residual,
    shifted(crossed, summit, new Float64Array(crossed.length).fill(lag)),
    shortest,
  );
  return gainOn(residual, other).energy > gainOn(residual, summit).energy ? other : summit;
}
