// The settings of a spectrum, for its page and its command.
import * as v from 'valibot';
import type { FileReference } from '../kernels/files';
import { choice, DAMP, type Field, numbers, numeric, type ValuesOf } from '../settings/fields';

/** By the degree of the polynomial that is taken off. The mean always is. */
export const TRENDS = ['none', 'linear', 'quadratic', 'cubic'] as const;

export const SPECTRUM_FIELDS = {
  trend: choice('trend', 'the polynomial that is removed first', TRENDS),
  maxFrequency: {
    flag: 'max-frequency',
    help: 'the highest frequency, in cycles a unit of time; by default the samples decide',
    allowed: 'a number above 0',
    schema: v.pipe(numeric, v.gtValue(0)),
  } as Field<number>,
  damp: DAMP,
  gap: numbers('gap', 'the first and last time of a stretch to leave out', 2, -1e300, 1e300),
};

export interface SpectrumSettings extends Partial<ValuesOf<typeof SPECTRUM_FIELDS>> {
  /** A row a sample: time, value, and any uncertainty. */
  readonly series: FileReference;
  readonly threads?: number;
}
