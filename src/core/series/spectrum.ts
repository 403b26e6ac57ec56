// The spectrum of samples at any times: their periodogram, and the peaks that stand out of it.
import { InputError } from '../errors';
import type { FileReference } from '../kernels/files';
import { largestSize } from '../numbers';
import type { EmitProgress } from '../pipeline/events';
import { withArena } from '../simd/arena';
import { formatBytes } from '../units';
import { Scanner } from './candidates';
import { type Lattice, latticeOf } from './lattice';
import { type LeastSquaresSpectrum, solveForWaves } from './least-squares';
import { Modeller } from './model';
import { MAX_WAVES, PeakSearch } from './peak-search';
import { type Peak, describePeaks } from './peaks';
import { BYTES_PER_FREQUENCY, type FrequencyGrid } from './periodogram';
import { type Samples, samplesOf } from './samples';
import { DEGREES, type SpectrumSettings } from './settings';
import { type SpectrumRows, spectrumRowsOf } from './spectrum-rows';

/** In the user's units. */
export interface SeriesSpectrum {
  readonly peaks: readonly Peak[];
  /** Where there is no peak: the best wave that the search met, if noise would seldom outdo it. */
  readonly candidate?: Pick<Peak, 'frequency' | 'period' | 'falseAlarm'>;
  readonly rows: SpectrumRows;
  /** The first time, the time from it to the last, and the rows that were used. */
  readonly start: number;
  readonly span: number;
  readonly samples: number;
  /** The step and the end of the search. */
  readonly spacing: number;
  readonly maxFrequency: number;
  /** Where the times lie on a lattice: half its rate. */
  readonly nyquist?: number;
  /** For `trendAt`, with times as shares of the span. */
  readonly trend: readonly number[];
  /** Whether neighbouring samples share their noise. */
  readonly hasDrift: boolean;
  /** Where damping was asked for. */
  readonly leastSquares?: LeastSquaresSpectrum;
  readonly warnings: readonly string[];
}

/** Frequencies to each 1/span. With a parabola through three of them, that gives a peak's height to about 1%. */
const OVERSAMPLING = 5;
/** The search reaches so many cycles a span, or so many times the mean sampling rate if that is more. */
const USUAL_CYCLES = 2 ** 19 / OVERSAMPLING;
const USUAL_RATES = 4;
/** The plot and the download reach this far past the fastest peak or alias. */
const HEADROOM = 1.25;
/** The fits' columns, the noise filters and the nonuniform FFT's weights. */
const BYTES_PER_SAMPLE = 1200;
/** A wave that noise would outdo more often than this is not even a candidate. */
const WORTH_MENTION = 0.5;
const ALL_TREND = 1e-12;

function gridFor(
  { places, span }: Samples,
  maxFrequency: number | undefined,
  memoryLimit: number,
): { grid: FrequencyGrid; highest: number; lattice?: Lattice } {
  const usual = Math.max(USUAL_CYCLES, USUAL_RATES * places.length);
  const asked = maxFrequency && maxFrequency * span;
  if (asked && asked < 1)
    throw new InputError(
      `A wave of frequency ${maxFrequency} does not repeat within the series. Ask for ${(1.001 / span).toPrecision(4)} or more.`,
    );
  const lattice = latticeOf(places, 2 * Math.max(usual, asked ?? 0));
  const highest = asked ?? lattice?.nyquist ?? usual;
  const steps = Math.ceil(OVERSAMPLING * highest);
  const room = memoryLimit - BYTES_PER_SAMPLE * places.length;
  const most = room / BYTES_PER_FREQUENCY / OVERSAMPLING / span;
  if (steps * BYTES_PER_FREQUENCY > room)
    throw new InputError(
      `${places.length} samples with frequencies up to ${Number((highest / span).toPrecision(3))} do not fit in ${formatBytes(memoryLimit)}. ${most > 0 ? `Set max-frequency to ${Number((0.99 * most).toPrecision(3))} or less.` : 'Use fewer samples.'}`,
    );
  return { grid: { step: highest / steps, count: steps + 1 }, highest, lattice };
}

/** It throws `InputError` where the series has no spectrum, or the search does not fit in memory. */
export function findSpectrum(
  series: FileReference,
  settings: SpectrumSettings,
  memoryLimit: number,
  emit: EmitProgress,
): SeriesSpectrum {
  const { trend, maxFrequency, damp, gap } = settings;
  const samples = samplesOf(series, gap);
  const { start, span, offset, size } = samples;
  const { grid, highest, lattice } = gridFor(samples, maxFrequency, memoryLimit);
  const modeller = new Modeller(samples, highest, DEGREES[trend]);
  const bare = modeller.start();
  if (largestSize(modeller.residualOf(bare)) <= ALL_TREND * (1 + Math.abs(offset) / size))
    throw new InputError('The series is all trend, and nothing is left of it to have a spectrum.');

  return withArena((arena) => {
    const scanner = new Scanner(arena, modeller, grid);
    const found = new PeakSearch(scanner, lattice).run(bare, (waves) =>
      emit({ type: 'progress', fraction: waves / (waves + 2), label: `Looking for wave ${waves + 1}` }),
    );
    const { peaks, model } = describePeaks(modeller, found, lattice);
    const { runnerUp } = found;
    const fastest =
      span * Math.max(0, ...peaks.flatMap(({ frequency, aliases = [] }) => [frequency, ...aliases]));
    const shown = maxFrequency
      ? highest
      : Math.max(
          modeller.count / 2,
          HEADROOM * fastest,
          lattice?.isExact ? Math.min(highest, modeller.count) : 0,
        );
    const leastSquares =
      damp === undefined
        ? undefined
        : solveForWaves(samples, modeller.lessTrend(model), peaks, { maxFrequency, damp, memoryLimit }, emit);
    return {
      ...{ peaks, start, span, leastSquares },
      rows: spectrumRowsOf(scanner, model, peaks, shown),
      candidate:
        peaks.length === 0 && runnerUp && runnerUp.frequency >= 1 && runnerUp.falseAlarm < WORTH_MENTION
          ? { ...runnerUp, frequency: runnerUp.frequency / span, period: span / runnerUp.frequency }
          : undefined,
      samples: samples.rows,
      spacing: grid.step / span,
      maxFrequency: highest / span,
      nyquist: lattice && lattice.nyquist / span,
      trend: model.trend.map((coefficient, power) => size * coefficient + (power === 0 ? offset : 0)),
      hasDrift: model.noise.hasDrift,
      warnings:
        peaks.length > 0 && found.model.waves.length === MAX_WAVES
          ? [
              `The search ends at ${MAX_WAVES} waves, so the spectrum may show fainter peaks that are not listed.`,
            ]
          : [],
    };
  });
}
