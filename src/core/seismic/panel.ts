// The velocity panel of a gather: its sum along the hyperbola of every time and slowness.
import { InputError } from '../errors';
import type { Emit } from '../pipeline/events';
import { scoped } from '../simd/scratch';
import { timed } from '../timing';
import { relativeDifference, sampledError } from './accuracy';
import { farthestOffset, type Gather, gatherOf, lineOf, type Lines, zeroLines } from './gather';
import { radonByButterfly, type RadonPlan } from './radon';
import { scanInTime } from './scan';
import { SEISMIC_DEFAULTS, type SeismicSettings } from './settings';
import { bandOf, spectraOf, tracesOf } from './spectra';

export interface SeismicRequest {
  readonly seismic: SeismicSettings;
  /** Its error is not measured. */
  readonly isDraft?: boolean;
  /** Time the scan in the time domain too. */
  readonly scans?: boolean;
}

/** Lines of `length` times, one after another, each times `scale`. */
export interface Section {
  readonly length: number;
  readonly count: number;
  readonly values: Float32Array;
  readonly scale: number;
  /** Where the first line lies, and the step to the next. */
  readonly first: number;
  readonly step: number;
}

export interface VelocityPanel {
  readonly dt: number;
  readonly gather: Section;
  readonly panel: Section;
  readonly maxFrequency: number;
  readonly boxes: number;
  readonly order: number;
  /** From the traces to the panel, over all attempts. */
  readonly seconds: number;
  /** Against direct sums over the same band, at some points. */
  readonly error?: number;
  readonly checkSeconds: number;
  readonly scan?: { readonly seconds: number; readonly difference: number };
  readonly warnings: readonly string[];
}

/** The usual panel ends where the moveout at the last trace is this share of the record. */
const USUAL_SLOPE = 0.75;
/** The most cycles of the phase between two paired boxes. */
const MAX_AREA = 4;
const MAX_DEPTH = 8;
const MAX_COEFFICIENTS = 2 ** 25;
const MAX_ATTEMPTS = 4;
/** Straight lines between samples θ radians apart miss by about a third of this times θ². */
const LINEAR_ERROR = 0.3;
/** A sample tends to miss the worst of the error, so it must clear the tolerance by this factor. */
const SAMPLING_MARGIN = 0.5;

function planFor(params: RadonPlan['params'], tol: number): RadonPlan {
  const range =
    params.cycles * Math.max(1, params.slope * Math.max(Math.abs(params.near), Math.abs(params.near + 1)));
  const depth = Math.max(2, Math.ceil(Math.log2(range / MAX_AREA)));
  const order = Math.ceil(1.3 + (1.3 * range) / 2 ** depth - 1.6 * Math.log10(tol));
  if (depth > MAX_DEPTH || 4 ** depth * order ** 2 > MAX_COEFFICIENTS)
    throw new InputError(
      `The phase turns ${range.toPrecision(3)} times across this panel, which is too many to fit in memory. Lower max-frequency or max-slowness.`,
    );
  return { params, depth, order };
}

function sectionOf(lines: Lines, { scale }: Gather, first: number, step: number): Section {
  const { length, count } = lines;
  const values = new Float32Array(length * count);
  for (let line = 0; line < count; line++) values.set(lineOf(lines, line), line * length);
  return { length, count, values, scale, first, step };
}

/**
 * panel(τ, p) = Σ trace(√(τ² + p²h²)) over the traces' offsets h, for each time τ of the record and for even slownesses p
 * from 0. After a miss, the order is raised and the earliest times are scanned. A warning says if that fails. It throws
 * `InputError` where the gather is unusable, or its band too wide.
 */
export function velocityPanel(
  { seismic: settings, isDraft, scans }: SeismicRequest,
  emit: Emit,
): VelocityPanel {
  return scoped(() => {
    const gather = gatherOf(settings);
    const { traces, dt, dx, firstOffset } = gather;
    const duration = traces.length * dt;
    const spread = traces.count * dx;
    const farthest = farthestOffset(gather);
    const { tol = SEISMIC_DEFAULTS.tol, slownesses = Math.max(traces.count, 200), maxFrequency } = settings;
    const { maxSlowness = Number(((USUAL_SLOPE * duration) / farthest).toPrecision(2)) } = settings;
    const slope = (maxSlowness * spread) / duration;
    planFor({ cycles: 1, slope, delay: 0, near: firstOffset / spread }, tol);
    // The traces are padded so that no hyperbola wraps around.
    const period = 2 ** Math.ceil(Math.log2(Math.hypot(duration, maxSlowness * farthest) / dt + 2));

    emit({ type: 'progress', stage: 'interpolate', fraction: 0, label: 'Summing along hyperbolas' });
    const [spectra, spectraSeconds] = timed(() => {
      const bins = maxFrequency
        ? Math.floor(maxFrequency * period * dt) + 1
        : bandOf(traces, period, tol / 2);
      return spectraOf(traces, period, Math.max(2, Math.min(period / 2 + 1, bins)));
    });
    let plan = planFor(
      { cycles: (spectra.rows * traces.length) / period, slope, delay: 0, near: firstOffset / spread },
      tol,
    );
    // The phase is a cone at τ = 0, where polynomials fit it slowly. Finely sampled traces are scanned there instead.
    const mendEarlyTimes = (panel: Lines, share: number): void =>
      scoped(() => {
        const finer =
          2 **
          Math.max(
            0,
            Math.ceil(Math.log2((2 * Math.PI * spectra.rows) / period / Math.sqrt(tol / LINEAR_ERROR))),
          );
        const fine = { ...gather, dt: dt / finer, traces: tracesOf(spectra, finer * period, finer * period) };
        scanInTime(
          fine,
          maxSlowness / slownesses,
          { ...panel, length: 4 * Math.floor((share * panel.length) / 4) },
          finer,
        );
      });
    let seconds = spectraSeconds;
    let checkSeconds = 0;
    for (let attempt = 1; ; attempt++) {
      const [panel, summing] = timed(() => {
        const whole = radonByButterfly(plan, spectra, traces.length, slownesses);
        if (attempt > 1) mendEarlyTimes(whole, 2 ** (attempt - 1 - MAX_ATTEMPTS));
        return whole;
      });
      const [error, checking] = timed(() => (isDraft ? undefined : sampledError(plan, spectra, panel)));
      seconds += summing;
      checkSeconds += checking;
      const isMissed = error !== undefined && !(error <= tol);
      if (
        error !== undefined &&
        error > SAMPLING_MARGIN * tol &&
        attempt < MAX_ATTEMPTS &&
        4 ** plan.depth * (plan.order + 2) ** 2 <= MAX_COEFFICIENTS
      ) {
        plan = { ...plan, order: plan.order + 2 };
        continue;
      }
      if (scans) emit({ type: 'progress', stage: 'check', fraction: 0.2, label: 'Scanning in time' });
      const [scanned, scanning] = timed(
        () => scans && scanInTime(gather, maxSlowness / slownesses, zeroLines(traces.length, slownesses)),
      );
      return {
        ...{ dt, seconds, error, checkSeconds },
        gather: sectionOf(traces, gather, firstOffset, dx),
        panel: sectionOf(panel, gather, 0, maxSlowness / slownesses),
        maxFrequency: (spectra.rows - 1) / (period * dt),
        boxes: 2 ** plan.depth,
        order: plan.order,
        scan: scanned ? { seconds: scanning, difference: relativeDifference(panel, scanned) } : undefined,
        warnings: isMissed
          ? [
              `The tolerance ${tol} was not met: the error is ${error.toExponential(1)}. Lower max-frequency, or raise tol.`,
            ]
          : [],
      };
    }
  });
}
