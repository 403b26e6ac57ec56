// The spectrum of samples at any times: the damped least-squares sum of waves, by the same pipeline as any other solve.
import { InputError } from '../errors';
import { realPartsOf } from '../formats/arrays';
import { holdFile, referenceTo } from '../kernels/files';
import { planFft } from '../linalg/fft';
import { type ComplexArray, entriesOf, toArray, zeros } from '../linalg/matrix';
import type { Assessment, Emit, SolveSummary } from '../pipeline/events';
import { Pipeline, type RunRequest } from '../pipeline/pipeline';
import { EMPTY_REPORT, type Report, withEvent } from '../pipeline/report';
import { DEFAULTS, type Experiment } from '../settings/experiment';
import { scoped } from '../simd/scratch';
import { findPeaks, medianOf, type Sinusoid } from './peaks';
import { degreeOf, type Sampled, samplesOf } from './samples';
import type { SpectrumSettings } from './settings';

export interface SpectrumRequest {
  readonly spectrum: SpectrumSettings;
}

/** Values at evenly spaced places. */
export interface Curve {
  readonly start: number;
  readonly step: number;
  readonly values: Float64Array;
}

/** In the user's units. Phases are those of cosines at the first time, which is `fit.start`. */
export interface SeriesSpectrum {
  readonly amplitudes: Curve;
  readonly phases: Float64Array;
  /** Amplitudes as if the samples were even: one product with the adjoint. */
  readonly periodogram: Curve;
  readonly peaks: readonly Sinusoid[];
  /** With the trend. */
  readonly fit: Curve;
  /** The trend alone, at the same times. */
  readonly trend: Float64Array;
  /** The samples outside the gap, and each less the fit. */
  readonly times: Float64Array;
  readonly residuals: Float64Array;
  /** The highest frequency that so many samples could determine. */
  readonly supported: number;
  readonly damp: number;
  /** ‖WK‖, for a sense of the damping's size. */
  readonly largest: number;
  /** Without damping, from below. */
  readonly condition: number;
  readonly warnings: readonly string[];
}

/** Ġ pays up to this many unknowns. Past it, the damping that noise calls for leaves plain iterations quick enough. */
const MAX_INVERTED = 4096;
const MAX_CURVE = 2 ** 17;
const FINER = 4;
/** A periodogram's peak this many times its median is worth a place on the grid. */
const STANDS_OUT = 4.5;
const HEADROOM = 1.25;
/** Next to no damping, as a share of ‖K‖. With it, the condition number can be measured. */
const FAINT_DAMPING = 1e-6;

function columnOf(values: Float64Array): ComplexArray {
  const data = new Float64Array(2 * values.length);
  values.forEach((value, k) => (data[2 * k] = value));
  return { rows: values.length, cols: 1, data };
}

/** Runs on the waves 0, ±1, … ±`highest` at some places. */
type WaveRunner = (
  places: Float64Array,
  highest: number,
  input: NonNullable<RunRequest['input']>,
  settings: Partial<Experiment>,
  emit?: Emit,
) => { vectors: ComplexArray; report: Report };

function periodogramOf({ places, values, weights, distinct }: Sampled, run: WaveRunner): Curve {
  const finer = Math.max(1, Math.min(FINER, Math.floor(MAX_CURVE / distinct)));
  const highest = finer * Math.floor((distinct - 1) / 2);
  const vectors = columnOf(values.map((value, k) => value * weights[k] ** 2));
  const { data } = run(
    places.map((place) => place / finer),
    highest,
    { action: 'adjoint', vectors },
    { tol: 1e-4 },
  ).vectors;
  const amplitudeAt = (k: number): number =>
    (2 * Math.hypot(data[2 * (highest + k)], data[2 * (highest + k) + 1])) / values.length;
  return { start: 0, step: 1 / finer, values: new Float64Array(highest + 1).map((_, k) => amplitudeAt(k)) };
}

/** Half of what the samples support leaves the fit well determined. A peak above that takes the grid further. */
function usualHighest({ step, values }: Curve, supported: number): number {
  const level = Math.max(STANDS_OUT * medianOf(values), 0.05 * values.reduce((a, b) => Math.max(a, b)));
  const last = step * values.findLastIndex((value) => value > level);
  return Math.min(supported, Math.ceil(Math.max(supported / 2, HEADROOM * last + 1)));
}

/** The real sum of the waves, a few times to each cycle of the highest. */
function sumOfWaves({ rows, data }: ComplexArray): Float64Array {
  const size = 2 ** Math.ceil(Math.log2(Math.max(2048, rows, Math.min(MAX_CURVE, 2 * FINER * rows))));
  return scoped(() => {
    const padded = zeros(size, 1);
    const highest = rows >> 1;
    entriesOf(padded).set(data.subarray(2 * highest));
    entriesOf(padded).set(data.subarray(0, 2 * highest), 2 * (size - highest));
    return realPartsOf(toArray(planFft(size)(padded, 1)));
  });
}

function analyse(
  settings: SpectrumSettings,
  run: WaveRunner,
  hold: (values: Float64Array) => string,
  emit: Emit,
): SeriesSpectrum {
  const samples = samplesOf(settings);
  const { places, values, start, period, distinct, trendAt } = samples;
  const supported = Math.floor((distinct - 1) / 2);
  const asked = settings.maxFrequency && Math.max(1, Math.round(settings.maxFrequency * period));
  if (asked && asked > supported)
    throw new InputError(
      `Frequencies up to ${settings.maxFrequency} make ${2 * asked + 1} unknowns, and there are samples at ${distinct} times. They support frequencies up to ${Number((supported / period).toPrecision(3))}.`,
    );
  const periodogram = periodogramOf(samples, run);
  const highest = asked ?? usualHighest(periodogram, supported);

  const solving = {
    weights: samples.isWeighted ? hold(samples.weights) : undefined,
    preconditioner: 2 * highest < MAX_INVERTED ? 'inverse' : 'cg',
    until: 'solve',
  } as const;
  const solve = (
    more: Partial<Experiment>,
    tell?: Emit,
  ): ReturnType<WaveRunner> & { summary: SolveSummary & Assessment } => {
    const result = run(
      places,
      highest,
      { action: 'solve', vectors: columnOf(values) },
      { ...solving, ...more },
      tell,
    );
    return { ...result, summary: result.report.solves[solving.preconditioner] as SolveSummary & Assessment };
  };
  const { vectors: waves, report, summary } = solve({ damp: settings.damp ?? 'auto' }, emit);
  const largest = report.damping?.path.largest ?? Math.sqrt(places.length);
  const { condition } = solve({ damp: FAINT_DAMPING * largest, maxIterations: 50 }).summary;
  const fitted = realPartsOf(run(places, highest, { action: 'apply', vectors: waves }, {}).vectors);

  // Real samples make the wave at −k the conjugate of that at k, so together they are twice its real part.
  const partAt = (bin: number, part: number): number =>
    (bin > 0 ? 2 : 1) * waves.data[2 * (highest + bin) + part];
  const amplitudes = new Float64Array(highest + 1).map((_, bin) =>
    Math.hypot(partAt(bin, 0), partAt(bin, 1)),
  );
  const sum = sumOfWaves(waves);
  const trend = sum.map((_, k) => trendAt(k / sum.length));
  const peaks = findPeaks(samples, amplitudes, degreeOf(settings));
  return {
    amplitudes: { start: 0, step: 1 / period, values: amplitudes },
    phases: amplitudes.map((_, bin) => Math.atan2(partAt(bin, 1), partAt(bin, 0))),
    periodogram: {
      start: 0,
      step: periodogram.step / period,
      values: periodogram.values.slice(0, highest / periodogram.step + 1),
    },
    peaks: peaks
      .filter(({ frequency }) => frequency >= 1)
      .map((peak) => ({ ...peak, frequency: peak.frequency / period })),
    fit: { start, step: period / sum.length, values: sum.map((value, k) => value + trend[k]) },
    trend,
    times: places.map((place) => start + place * period),
    residuals: values.map((value, k) => value - fitted[k]),
    supported: supported / period,
    damp: summary.damp ?? 0,
    largest,
    condition,
    warnings: [
      peaks[0]?.frequency < 1 && 'The series drifts, and that leaks into every frequency. Remove a trend.',
      summary.doubt &&
        'These samples do not determine the spectrum with so little damping. Raise it, or lower the highest frequency.',
    ].filter((warning) => typeof warning === 'string'),
  };
}

/**
 * Fits waves at the whole multiples of one over the series' span, with the damping that cross-validation picks unless one
 * is given. It throws `InputError` where the series has no spectrum, or the frequencies outnumber its times.
 */
export function spectrumOf({ spectrum: settings }: SpectrumRequest, emit: Emit): SeriesSpectrum {
  const pipeline = new Pipeline();
  const drops: (() => void)[] = [];
  const hold = (values: Float64Array): string => {
    const contents = columnOf(values);
    const reference = referenceTo(contents, 'samples');
    drops.push(holdFile(reference, contents));
    return reference;
  };
  const run: WaveRunner = (places, highest, input, more, tell) => {
    const waves = { kernel: 'formula', dim: 1, phase: 'x*xi', rowPoints: hold(places), n: 2 * highest + 1 };
    const method = { method: 'fft', tol: 1e-9, check: 'sampled', until: 'factorize' } as const;
    let report = EMPTY_REPORT;
    const { vectors } = pipeline.run(
      { experiment: { ...DEFAULTS, ...waves, ...method, ...more }, input },
      (event) => {
        report = withEvent(report, event);
        if (event.type === 'progress') tell?.(event);
      },
    );
    return { vectors: vectors as ComplexArray, report };
  };
  try {
    return analyse(settings, run, hold, emit);
  } finally {
    pipeline.release();
    for (const drop of drops) drop();
  }
}
