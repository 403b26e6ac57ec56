// Whether what lies along a hyperbola is an event, and not noise, hum, a spike or the remains of a stronger event.
import { sumBy } from '../numbers';
import { amplitudeOf, type Echo } from './echo';
import { type Group, groupsOf, matchesOn, meanOver, totalWeight, tracesOn } from './matching';
import {
  arrivalAt,
  distinctDistances,
  type Hyperbola,
  medianOf,
  offsetsNeeded,
  type Residual,
  type Trace,
} from './traces';

/** In periods before and after the hyperbola: where the noise is measured. */
const LAGS = [1.2, 1.8, 2.4, 3, 3.6, 4.2, 4.8].flatMap((lag) => [-lag, lag]);
/** Student's t of the traces' own heights. A spike has 1. */
const MIN_AGREEMENT = 4;
/** The share of the traces that carry it. A hyperbola that only touches an echo has less. */
const MIN_COVERAGE = 0.5;
/** It needs this much where it keeps close to a stronger one. */
const WHOLE_COVERAGE = 0.85;
/** Its height over the median envelope before and after it. Hum has about 1. */
const MIN_CONTRAST = 3;
/** The scatter of the groups has few terms, so it counts only where it is this much above what the traces predict. */
const GROUP_ALLOWANCE = 1.5;
/** Taking an echo out leaves up to this share of it, where its shape or its timing changes along the offsets. */
const REMAINS = 0.35;
/** In periods to either side. */
const REMAINS_REACH = 0.8;
/** An event must be clear of such remains on this share of its traces. */
const MIN_CLEAR = 0.3;
/** A wavelet may ring at this share of its height one period away, and the ringing falls with the distance. */
const RINGING = 0.3;
/** In periods: two hyperbolas are parallel if the gap between them is this near its median on half of the traces. */
const PARALLEL = 0.08;

/** The variance of the mean, from the scatter about it. */
function scatterOf(traces: readonly Trace[], heights: Float64Array, mean: number): number {
  const squares = sumBy(traces, ({ weight }, k) => (weight * (heights[k] - mean)) ** 2);
  return squares / (totalWeight(traces) ** 2 - sumBy(traces, ({ weight }) => weight ** 2));
}

/** 1 where all groups have one mean, and 1/k where only one group in k has any. */
function coverageOf(groups: readonly Group[]): number {
  const moment = (power: number): number => sumBy(groups, ({ weight, mean }) => weight * mean ** power);
  return moment(1) ** 2 / (moment(0) * moment(2));
}

interface Surroundings {
  /** Of one trace of full weight, and the number of terms that it rests on. */
  readonly variance: number;
  readonly freedom: number;
  /** The median envelope of the mean along parallel curves. */
  readonly level: number;
}

/** Noise that neighbouring traces share does not average out, and shows in the scatter of whole groups. */
function surroundingsOf(crossed: readonly Trace[], curve: Hyperbola): Surroundings {
  const envelopes: number[] = [];
  let squares = 0;
  let freedom = 0;
  let groupSquares = 0;
  let groupFreedom = 0;
  for (const lag of LAGS) {
    const traces = tracesOn(crossed, curve, lag * curve.period);
    if (traces.length < 2) continue;
    const { heights, slopes } = matchesOn(traces, curve, lag * curve.period);
    const mean = meanOver(traces, heights);
    const groups = groupsOf(traces, heights);
    const quadrature = (meanOver(traces, slopes) * curve.period) / (2 * Math.PI);
    envelopes.push(Math.hypot(mean, quadrature) * Math.sqrt(traces.length / crossed.length));
    squares += sumBy(traces, ({ weight }, k) => weight * (heights[k] - mean) ** 2);
    freedom += traces.length - 1;
    for (const group of groups) groupSquares += group.weight * (group.mean - mean) ** 2;
    groupFreedom += groups.length - 1;
  }
  const level = medianOf(envelopes.length, (k) => envelopes[k]);
  return groupSquares / groupFreedom > (GROUP_ALLOWANCE * squares) / freedom
    ? { variance: groupSquares / groupFreedom, freedom: groupFreedom, level }
    : { variance: squares / freedom, freedom, level };
}

export interface Evidence {
  /** The mean height over its standard deviation in the noise nearby. */
  readonly signalToNoise: number;
  /** The least of its marks, each over the mark that an event needs. */
  readonly standing: number;
}

/**
 * The traces must still hold the event. `threshold` is in standard deviations. Once the standing is known to be under
 * `least`, the noise is not measured.
 */
export function evidenceFor(residual: Residual, curve: Hyperbola, threshold: number, least = 0): Evidence {
  const crossed = tracesOn(residual.traces, curve);
  if (distinctDistances(crossed).length < offsetsNeeded(residual)) return { signalToNoise: 0, standing: 0 };
  const { heights } = matchesOn(crossed, curve);
  const mean = meanOver(crossed, heights);
  const agreement = Math.abs(mean) / Math.sqrt(scatterOf(crossed, heights, mean));
  const coverage = coverageOf(groupsOf(crossed, heights));
  const evenness = Math.min(agreement / MIN_AGREEMENT, coverage / MIN_COVERAGE) || 0;
  if (evenness < least) return { signalToNoise: 0, standing: evenness };
  const { variance, freedom, level } = surroundingsOf(crossed, curve);
  const signalToNoise = Math.abs(mean) * Math.sqrt(totalWeight(crossed) / variance);
  // The normal number that is as rare as this value of Student's t.
  const deviations = Math.sqrt(freedom * Math.log1p(signalToNoise ** 2 / freedom));
  return {
    signalToNoise,
    standing: Math.min(evenness, deviations / threshold, Math.abs(mean) / level / MIN_CONTRAST) || 0,
  };
}

/** Whether it keeps so close to stronger echoes that it may be what taking them out has left. */
export function isRemainOf(
  { traces }: Residual,
  curve: Hyperbola,
  amplitude: number,
  echoes: readonly Echo[],
): boolean {
  const crossed = tracesOn(traces, curve);
  const stronger = echoes.filter((echo) => Math.abs(amplitude) < REMAINS * Math.abs(amplitudeOf(echo)));
  const clear = crossed.filter((trace) =>
    stronger.every(
      (echo) =>
        Math.abs(arrivalAt(echo, trace) - arrivalAt(curve, trace)) >
        REMAINS_REACH * echo.period + Math.max(0, curve.period - echo.period) / 2,
    ),
  );
  return clear.length < MIN_CLEAR * crossed.length;
}

/** Whether it is a lobe of the other's wavelet, or more of an event that one hyperbola does not fit. */
export function isPartOf({ traces }: Residual, echo: Echo, other: Echo): boolean {
  const share = Math.abs(amplitudeOf(echo) / amplitudeOf(other));
  if (!(share < 1)) return false;
  const gaps = tracesOn(traces, echo).map(
    (trace) => (arrivalAt(echo, trace) - arrivalAt(other, trace)) / Math.max(echo.period, other.period),
  );
  const typicalGapFrom = (centre: number): number => medianOf(gaps.length, (k) => Math.abs(gaps[k] - centre));
  const gap = medianOf(gaps.length, (k) => gaps[k]);
  const isLobe = share < RINGING / Math.abs(gap) ** 1.5 && typicalGapFrom(gap) < PARALLEL;
  return isLobe || (coverageOf(echo.profile) < WHOLE_COVERAGE && typicalGapFrom(0) < REMAINS_REACH);
}
