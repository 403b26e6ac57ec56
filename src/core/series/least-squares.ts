// The inverse nonuniform FFT: the damped least-squares sum of waves through the samples, by the pipeline of any other solve.
import { holdFile, referenceTo } from '../kernels/files';
import { type ComplexArray, realColumn } from '../linalg/matrix';
import { sumBy } from '../numbers';
import type { Assessment, EmitProgress, SolveSummary } from '../pipeline/events';
import { Pipeline } from '../pipeline/pipeline';
import { reportOf } from '../pipeline/report';
import { DEFAULTS, type Experiment } from '../settings/experiment';
import type { Peak } from './peaks';
import type { Samples } from './samples';
import type { SpectrumSettings } from './settings';

/** In the user's units. Phases are those of cosines at the first time. */
export interface LeastSquaresSpectrum {
  readonly frequencies: Float64Array;
  readonly amplitudes: Float64Array;
  readonly phases: Float64Array;
  readonly damp: number;
  /** About ‖WK‖, for a sense of the damping's size. */
  readonly largest: number;
  /** Without damping, from below. */
  readonly condition: number;
  /** Why the samples do not determine these waves, as a sentence. Only the damping then does. */
  readonly undetermined?: string;
  /** Whether the damped problem was solved accurately. */
  readonly isSolved: boolean;
}

/** Ġ pays up to this many unknowns. Past it, plain iterations are quick enough wherever the waves are determined. */
const MAX_INVERTED = 4096;
const HEADROOM = 1.25;
/** Next to no damping, as a share of ‖K‖. With it, Ġ finds the weakest direction, and so the condition number. */
const FAINT_DAMPING = 1e-6;
/** Beyond it, a hundredth of noise or of misfit in the samples may be all that some amplitude shows. */
const MAX_CONDITION = 100;

/** Half of what the samples support leaves the fit well determined. A peak above that takes the grid further. */
function usualHighest(count: number, peaks: readonly number[]): number {
  const supported = Math.floor(count / 2);
  const fastest = Math.max(0, ...peaks.filter((cycles) => cycles < supported + 0.5));
  return Math.min(supported, Math.ceil(Math.max(supported / 2, HEADROOM * fastest + 1)));
}

/** Fits `values` with waves at the whole multiples of about one over the span. */
export function solveForWaves(
  { places, variances, span, size }: Samples,
  values: Float64Array,
  peaks: readonly Peak[],
  {
    maxFrequency,
    damp,
    memoryLimit,
  }: Pick<SpectrumSettings, 'maxFrequency' | 'damp'> & { memoryLimit: number },
  emit: EmitProgress,
): LeastSquaresSpectrum {
  const count = places.length;
  // With evenly spaced times, the frequencies are then those of the FFT.
  const period = (span * count) / (count - 1);
  const highest = maxFrequency
    ? Math.max(1, Math.round(maxFrequency * period))
    : usualHighest(
        count,
        peaks.map(({ frequency }) => frequency * period),
      );
  const meanWeight = sumBy(variances, (variance) => 1 / variance) / count;

  const pipeline = new Pipeline();
  const drops: (() => void)[] = [];
  const hold = (column: Float64Array): string => {
    const contents = realColumn(column);
    const reference = referenceTo(contents, 'samples');
    drops.push(holdFile(reference, contents));
    return reference;
  };
  try {
    const preconditioner = 2 * highest < MAX_INVERTED ? 'inverse' : 'cg';
    const isWeighted = variances.some((variance) => variance !== 1);
    const experiment: Experiment = {
      ...DEFAULTS,
      ...{ kernel: 'formula', dim: 1, phase: 'x*xi', n: 2 * highest + 1 },
      ...{ method: 'fft', tol: 1e-9, check: 'sampled', until: 'solve', preconditioner },
      rowPoints: hold(places.map((place) => (place * span) / period)),
      weights: isWeighted ? hold(variances.map((variance) => (variance * meanWeight) ** -0.5)) : undefined,
    };
    const solve = (more: Partial<Experiment>): SolveSummary & Assessment & { waves: Float64Array } => {
      const input = { action: 'solve', vectors: realColumn(values) } as const;
      const { vectors, solves } = reportOf(
        (tell) => pipeline.run({ experiment: { ...experiment, ...more }, input, memoryLimit }, tell),
        (event) => event.type === 'progress' && emit(event),
      );
      return {
        ...(solves[preconditioner] as SolveSummary & Assessment),
        waves: (vectors as ComplexArray).data,
      };
    };
    const solution = solve({ damp });
    const largest = Math.sqrt(count);
    // Even samples see the waves at plus and minus the Nyquist frequency as one, which is no fault of the samples.
    const n = 2 * highest === count ? count - 1 : experiment.n;
    const { dampedCondition: condition = Infinity } = solve({
      n,
      damp: FAINT_DAMPING * largest,
      maxIterations: 50,
    });

    // Real samples make the wave at −k the conjugate of that at k, so together they are twice its real part.
    const partAt = (bin: number, part: number): number =>
      (bin > 0 ? 2 : 1) * size * solution.waves[2 * (highest + bin) + part];
    const frequencies = new Float64Array(highest + 1).map((_, bin) => bin / period);
    const undetermined =
      2 * highest > count
        ? `Frequencies up to ${Number((highest / period).toPrecision(3))} make ${2 * highest + 1} unknowns, and there are samples at ${count} times.`
        : condition > MAX_CONDITION
          ? `The samples leave some sums of these waves all but unseen: the condition number is at least ${condition.toPrecision(2)}.`
          : undefined;
    return {
      ...{ frequencies, largest, condition, undetermined },
      amplitudes: frequencies.map((_, bin) => Math.hypot(partAt(bin, 0), partAt(bin, 1))),
      phases: frequencies.map((_, bin) => Math.atan2(partAt(bin, 1), partAt(bin, 0))),
      damp: solution.damp ?? 0,
      isSolved: !solution.doubt,
    };
  } finally {
    pipeline.release();
    for (const drop of drops) drop();
  }
}
