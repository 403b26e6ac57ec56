// The settings of a velocity scan, for its page, its command and the library.
import { describeFile } from '../kernels/files';
import { verticesIn } from '../kernels/named-curves';
import {
  between,
  file,
  type SettingsOf,
  text,
  THREADS,
  toggle,
  tolerance,
  whole,
  withDefault,
} from '../settings/field';

export const MAX_EVENTS = 24;

/** A time at zero offset, in seconds, and a slowness, in seconds a kilometre. */
export type Reflection = readonly [time: number, slowness: number];

export function reflectionsIn(events: string): readonly Reflection[] | undefined {
  const pairs = events === 'none' ? [] : verticesIn(events);
  return pairs && pairs.length <= MAX_EVENTS && pairs.flat().every((value) => value >= 0) ? pairs : undefined;
}

export const SEISMIC_FIELDS = {
  gather: file('gather', 'your own gather, with a row for each time and a column for each trace'),
  transpose: toggle('transpose', 'the gather has a row for each trace, and a column for each time'),
  dt: between('dt', 'the time between its samples', 1e-30, 1e30),
  dx: between('dx', 'the distance between its traces', 1e-30, 1e30),
  firstOffset: withDefault(
    between('first-offset', 'the distance from the source to its first trace', -1e30, 1e30),
    0,
  ),
  events: withDefault(
    text(
      'events',
      'without a gather, the reflections of a made one',
      `none, or up to ${MAX_EVENTS} of time,slowness with _ between them`,
      (events) => reflectionsIn(events) !== undefined,
    ),
    '0.8,0.52_1.5,0.42_2.2,0.34_2.4,0.48_3.1,0.27',
  ),
  size: withDefault(whole('size', 'the samples and the traces of a made gather', 250, 2000), 1000),
  maxSlowness: between(
    'max-slowness',
    'the end of the panel, in time over distance; by default a little past the slowest event',
    1e-60,
    1e60,
  ),
  slownesses: whole(
    'slownesses',
    'the columns of the panel; by default one for each trace, or more where the events need them',
    2,
    4096,
  ),
  maxFrequency: between(
    'max-frequency',
    'what lies above is left out; by default the traces decide',
    1e-30,
    1e30,
  ),
  tol: withDefault(tolerance('tol', 'the relative error of the panel'), 0.02),
  scan: toggle('scan', 'time a plain scan in the time domain too'),
  threads: THREADS,
};

export interface SeismicSettings extends SettingsOf<typeof SEISMIC_FIELDS> {
  /** Its error is not measured, and events are sought only if the range hangs on them. */
  readonly isDraft?: boolean;
}

export function shapeOf({ gather, transpose, size }: SeismicSettings): { times: number; traces: number } {
  const { rows, cols } = gather ? describeFile(gather) : { rows: size, cols: size };
  return transpose ? { times: cols, traces: rows } : { times: rows, traces: cols };
}

/** The terms that a plain scan adds up. */
export function scanLength(settings: SeismicSettings): number {
  const { times, traces } = shapeOf(settings);
  return times * traces * (settings.slownesses ?? traces);
}
