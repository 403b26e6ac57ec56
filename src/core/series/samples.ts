// A series as the fit sees it: times as shares of one period, and values less their trend.
import { InputError } from '../errors';
import { describeFile, fileAt } from '../kernels/files';
import { entriesOf } from '../linalg/matrix';
import { type SpectrumSettings, TRENDS } from './settings';

export interface Samples {
  /** In [0, 1). */
  readonly places: Float64Array;
  readonly values: Float64Array;
  /** One over the uncertainties, scaled to a mean square of 1. */
  readonly weights: Float64Array;
}

export interface Sampled extends Samples {
  /** The first time, and a length just over the span, in the user's units. */
  readonly start: number;
  readonly period: number;
  /** Of the times, with those in the gap. */
  readonly distinct: number;
  readonly isWeighted: boolean;
  /** What was taken off the values, at a place. */
  readonly trendAt: (place: number) => number;
}

const MIN_TIMES = 5;
/** Values that vary by less than this share of their size differ by rounding. */
const CONSTANT = 1e-13;

export function largestOf(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** Takes the weighted least-squares polynomial off the values, in place, and returns it. Forsythe's recurrence keeps it stable. */
export function removeTrend({ places, values, weights }: Samples, degree: number): Sampled['trendAt'] {
  const inner = (a: Float64Array, b: Float64Array): number =>
    a.reduce((sum, entry, k) => sum + entry * b[k] * weights[k] ** 2, 0);
  const terms: { centre: number; carried: number; coefficient: number }[] = [];
  let earlier = new Float64Array(places.length);
  let present = new Float64Array(places.length).fill(1);
  for (let earlierSquare = 1; terms.length <= degree;) {
    const square = inner(present, present);
    const coefficient = inner(present, values) / square;
    const centre =
      inner(
        present.map((entry, k) => entry * places[k]),
        present,
      ) / square;
    const carried = square / earlierSquare;
    present.forEach((entry, k) => (values[k] -= coefficient * entry));
    terms.push({ centre, carried, coefficient });
    [earlier, present] = [
      present,
      present.map((entry, k) => (places[k] - centre) * entry - carried * earlier[k]),
    ];
    earlierSquare = square;
  }
  return (place) => {
    let sum = 0;
    let before = 0;
    let now = 1;
    for (const { centre, carried, coefficient } of terms) {
      sum += coefficient * now;
      [before, now] = [now, (place - centre) * now - carried * before];
    }
    return sum;
  };
}

function countDistinct(times: Float64Array): number {
  return times.toSorted().filter((time, k, sorted) => k === 0 || time > sorted[k - 1]).length;
}

export function degreeOf({ trend = 'none' }: SpectrumSettings): number {
  return TRENDS.indexOf(trend);
}

/** It throws `InputError` where the series has no spectrum to find. */
export function samplesOf(settings: SpectrumSettings): Sampled {
  const { rows, cols, name } = describeFile(settings.series);
  if (cols < 2 || cols > 3) throw new InputError(`${name} is no series of times and values.`);
  const entries = entriesOf(fileAt(settings.series));
  const column = (index: number): Float64Array =>
    new Float64Array(rows).map((_, row) => entries[2 * (row + index * rows)]);
  const allTimes = column(0);
  const [from, to] = settings.gap?.toSorted((a, b) => a - b) ?? [Infinity, Infinity];
  const kept = (all: Float64Array): Float64Array =>
    all.filter((_, k) => allTimes[k] < from || allTimes[k] > to);
  const times = kept(allTimes);
  const left = countDistinct(times);
  if (left < MIN_TIMES)
    throw new InputError(
      `A spectrum needs samples at ${MIN_TIMES} different times or more, and ${times.length < rows ? 'the gap leaves' : 'this series has'} ${left}.`,
    );
  const distinct = countDistinct(allTimes);
  const start = allTimes.reduce((a, b) => Math.min(a, b));
  // With evenly spaced times, the frequencies are then those of the FFT.
  const period = ((allTimes.reduce((a, b) => Math.max(a, b)) - start) * distinct) / (distinct - 1);
  const uncertainties = cols > 2 ? kept(column(2)) : times.map(() => 1);
  const least = uncertainties.reduce((a, b) => Math.min(a, b));
  const relative = uncertainties.map((uncertainty) => least / uncertainty);
  const size = Math.sqrt(relative.reduce((sum, weight) => sum + weight ** 2, 0) / relative.length);
  const samples = {
    places: times.map((time) => (time - start) / period),
    values: kept(column(1)),
    weights: relative.map((weight) => weight / size),
  };
  const largest = largestOf(samples.values);
  if (!(least > 0 && period < Infinity && largest < 1e150))
    throw new InputError(
      `${name} has an uncertainty that is not above 0, or numbers too large to compute with.`,
    );
  const isConstant = samples.values.every(
    (value) => Math.abs(value - samples.values[0]) <= CONSTANT * largest,
  );
  if (isConstant) throw new InputError('The series is constant, so it has no spectrum.');
  const trendAt = removeTrend(samples, degreeOf(settings));
  if (largestOf(samples.values) <= CONSTANT * largest)
    throw new InputError('The series is all trend, and nothing is left of it to have a spectrum.');
  return { ...samples, start, period, distinct, isWeighted: cols > 2, trendAt };
}
