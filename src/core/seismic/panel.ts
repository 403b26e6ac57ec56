// The velocity panel of a gather, which is its sum along the hyperbola of every time and slowness, and its events.
import type { EmitProgress } from '../pipeline/events';
import { scoped } from '../simd/scratch';
import { timed } from '../timing';
import { relativeDifference } from './accuracy';
import { eventsIn, type SeismicEvent } from './events';
import { type Gather, gatherOf, lineOf, type Lines, zeroLines } from './gather';
import { rangeFor } from './range';
import { scanInTime } from './scan';
import type { SeismicSettings } from './settings';
import { sumAlongHyperbolas, type Summation } from './summation';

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

export interface VelocityPanel extends Summation {
  readonly dt: number;
  readonly gather: Section;
  readonly panel: Section;
  /** The events up to any largest slowness that was asked for. */
  readonly peaks: readonly SeismicEvent[];
  readonly searchSeconds: number;
  readonly scan?: { readonly seconds: number; readonly difference: number };
  /** Why the panel is not trusted. It is among the warnings too. */
  readonly doubt?: string;
  readonly warnings: readonly string[];
}

const TOO_FEW_TRACES =
  'No events are listed, because the live traces lie at fewer than three distances from the source, and a hyperbola passes through any two.';

function sectionOf(lines: Lines, { scale }: Gather, first: number, step: number): Section {
  const { length, count } = lines;
  const values = new Float32Array(length * count);
  for (let line = 0; line < count; line++) values.set(lineOf(lines, line), line * length);
  return { length, count, values, scale, first, step };
}

function describeLeftOut(events: readonly SeismicEvent[]): string | undefined {
  if (events.length === 0) return undefined;
  const slowest = Math.max(...events.map(({ slowness }) => slowness)).toPrecision(3);
  return events.length === 1
    ? `An event of slowness ${slowest} lies past max-slowness, and is not listed.`
    : `${events.length} events of slownesses up to ${slowest} lie past max-slowness, and are not listed.`;
}

/**
 * panel(τ, p) = Σ trace(√(τ² + p²h²)) over the traces' offsets h, for each time τ of the record and for even slownesses p
 * from 0. It throws `InputError` where the gather is unusable, or its band too wide.
 */
export function scanVelocities(settings: SeismicSettings, emit: EmitProgress): VelocityPanel {
  return scoped(() => {
    const gather = gatherOf(settings);
    const { traces, dt, dx, firstOffset } = gather;
    const { tol, isDraft, scan: scans, maxFrequency, maxSlowness: asked = Infinity } = settings;

    emit({ type: 'progress', fraction: 0, label: 'Looking for events' });
    const isSought = !isDraft || (settings.gather && asked === Infinity);
    const [events, searchSeconds] = timed(() => (isSought ? eventsIn(gather, maxFrequency) : []));
    const peaks = events?.filter(({ slowness }) => slowness <= asked) ?? [];
    const range = rangeFor(gather, settings, peaks);
    const dp = range.maxSlowness / range.slownesses;

    emit({ type: 'progress', fraction: 0.4, label: 'Summing along hyperbolas' });
    const [panel, summation] = sumAlongHyperbolas(gather, { ...range, tol, maxFrequency, isDraft });
    const { error = 0 } = summation;
    const doubt =
      error <= tol
        ? undefined
        : `The tolerance ${tol} was not met: the error is ${error.toExponential(1)}. Lower max-frequency, or raise tol.`;

    if (scans) emit({ type: 'progress', fraction: 0.6, label: 'Scanning in time' });
    const [scanned, scanning] = timed(
      () => scans && scanInTime(gather, (line) => line * dp, zeroLines(traces.length, range.slownesses)),
    );
    const note = events ? describeLeftOut(events.filter(({ slowness }) => slowness > asked)) : TOO_FEW_TRACES;
    return {
      ...{ dt, ...summation, peaks, searchSeconds, doubt },
      gather: sectionOf(traces, gather, firstOffset, dx),
      panel: sectionOf(panel, gather, 0, dp),
      scan: scanned ? { seconds: scanning, difference: relativeDifference(panel, scanned) } : undefined,
      warnings: [doubt, note].filter((warning) => warning !== undefined),
    };
  });
}
