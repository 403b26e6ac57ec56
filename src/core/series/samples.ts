// A series as the fits see it: one sample for each time, in order, with times as shares of the span.
import { InputError } from '../errors';
import { describeFile, fileAt, type FileReference } from '../kernels/files';
import { entriesOf } from '../linalg/matrix';
import { largestSize } from '../numbers';

export interface Samples {
  /** Rising from 0 to 1. Frequencies on them are in cycles a span. */
  readonly places: Float64Array;
  /** Less `offset`, and over `size`, so that they are at most 1. */
  readonly values: Float64Array;
  /** The squared uncertainties, over their median. */
  readonly variances: Float64Array;
  /** In the user's units. */
  readonly start: number;
  readonly span: number;
  readonly offset: number;
  readonly size: number;
  /** Outside the gap, with those that repeat a time. */
  readonly rows: number;
}

type Column = Float64Array;

const MIN_TIMES = 5;
/** Values that vary by less than this share of their size differ by rounding. */
const CONSTANT = 1e-13;
/** A fit passes through a sample this precise already, and more weight would only cost digits. */
const LEAST_VARIANCE = 1e-8;
const MOST_VARIANCE = 1e30;

export function medianOf(values: Float64Array): number {
  return values.toSorted()[values.length >> 1];
}

/** Values at one time become their weighted mean. A row that is repeated counts once. */
function merged(
  order: Uint32Array,
  times: Column,
  values: Column,
  weights: Column,
): [Column, Column, Column] {
  const [distinct, means, sums] = [0, 1, 2].map(() => new Float64Array(order.length));
  let last = -1;
  order.forEach((row, k) => {
    if (k === 0 || times[row] > distinct[last]) distinct[++last] = times[row];
    else if (values[row] === values[order[k - 1]]) return;
    sums[last] += weights[row];
    means[last] += (values[row] - means[last]) * (weights[row] / sums[last]);
  });
  return [distinct.subarray(0, last + 1), means.subarray(0, last + 1), sums.subarray(0, last + 1)];
}

/** It throws `InputError` where the series has no spectrum to find. */
export function samplesOf(series: FileReference, gap?: readonly number[]): Samples {
  const { rows, cols, name } = describeFile(series);
  if (cols < 2 || cols > 3) throw new InputError(`${name} is no series of times and values.`);
  const entries = entriesOf(fileAt(series));
  const [allTimes, allValues, uncertainties] = [0, 1, 2].map((col) =>
    new Float64Array(rows).map((_, row) => (col < cols ? entries[2 * (row + col * rows)] : 1)),
  );
  if (!uncertainties.every((one) => one > 0) || !(largestSize(allTimes) + largestSize(allValues) < 1e150))
    throw new InputError(
      `${name} has an uncertainty that is not above 0, or numbers too large to compute with.`,
    );

  const [from, to] = gap?.toSorted((a, b) => a - b) ?? [Infinity, Infinity];
  const order = Uint32Array.from(allTimes.keys())
    .filter((row) => allTimes[row] < from || allTimes[row] > to)
    .sort(
      (a, b) =>
        allTimes[a] - allTimes[b] || allValues[a] - allValues[b] || uncertainties[a] - uncertainties[b],
    );
  const usual = medianOf(uncertainties);
  const allWeights = uncertainties.map(
    (one) => 1 / Math.min(MOST_VARIANCE, Math.max(LEAST_VARIANCE, (one / usual) ** 2)),
  );
  const [times, values, weights] = merged(order, allTimes, allValues, allWeights);
  if (times.length < MIN_TIMES)
    throw new InputError(
      `A spectrum needs samples at ${MIN_TIMES} different times or more, and ${order.length < rows ? 'the gap leaves' : 'this series has'} ${times.length}.`,
    );

  const offset = medianOf(values);
  const size = largestSize(values.map((value) => value - offset));
  if (size <= CONSTANT * Math.abs(offset))
    throw new InputError('The series is constant, so it has no spectrum.');
  const start = times[0];
  const span = times[times.length - 1] - times[0];
  const usualWeight = medianOf(weights);
  return {
    places: times.map((time) => (time - start) / span),
    values: values.map((value) => (value - offset) / size),
    variances: weights.map((weight) => usualWeight / weight),
    ...{ start, span, offset, size, rows: order.length },
  };
}
