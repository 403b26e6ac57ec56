// The settings of a velocity scan, for its page, its command and the library.
import * as v from 'valibot';
import { describeFile, type FileReference } from '../kernels/files';
import { verticesIn } from '../kernels/named-curves';
import { between, type Field, file, text, tolerance, type ValuesOf, whole } from '../settings/fields';

export const MAX_EVENTS = 24;

/** A time at zero offset, in seconds, and a slowness, in seconds a kilometre. */
export type Reflection = readonly [time: number, slowness: number];

export function reflectionsIn(events: string): readonly Reflection[] | undefined {
  const pairs = events === 'none' ? [] : verticesIn(events);
  return pairs && pairs.length <= MAX_EVENTS && pairs.flat().every((value) => value >= 0) ? pairs : undefined;
}

const TRANSPOSE: Field<boolean> = {
  flag: 'transpose',
  help: 'the gather has a row for each trace, and a column for each time',
  allowed: 'true or false',
  schema: v.pipe(
    v.union([v.boolean(), v.picklist(['true', 'false'])]),
    v.transform((value) => String(value) === 'true'),
  ),
};

export const SEISMIC_FIELDS = {
  gather: file('gather', 'your own gather, with a row for each time and a column for each trace'),
  transpose: TRANSPOSE,
  dt: between('dt', 'the time between its samples', 1e-30, 1e30),
  dx: between('dx', 'the distance between its traces', 1e-30, 1e30),
  firstOffset: between('first-offset', 'the distance from the source to its first trace', -1e30, 1e30),
  events: text(
    'events',
    'without a gather, the reflections of a made one',
    `none, or up to ${MAX_EVENTS} of time,slowness with _ between them`,
    (events) => reflectionsIn(events) !== undefined,
  ),
  size: whole('size', 'the samples and the traces of a made gather', 250, 2000),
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
  tol: tolerance('tol', 'the relative error of the panel'),
};

export const SEISMIC_DEFAULTS = {
  events: '0.8,0.52_1.5,0.42_2.2,0.34_2.4,0.48_3.1,0.27',
  size: 1000,
  firstOffset: 0,
  tol: 0.02,
};

export interface SeismicSettings extends Partial<ValuesOf<typeof SEISMIC_FIELDS>> {
  readonly threads?: number;
}

export function shapeOf(gather: FileReference, transpose = false): { times: number; traces: number } {
  const { rows, cols } = describeFile(gather);
  return transpose ? { times: cols, traces: rows } : { times: rows, traces: cols };
}
