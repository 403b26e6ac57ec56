// The settings of a spectrum, for its page and its command.
import * as v from 'valibot';
import type { FileReference } from '../kernels/files';
import { choice, DAMP, type Field, numbers, numeric, type ValuesOf } from '../settings/fields';

/** Of the polynomial that is fitted with the waves. With `auto` the samples decide. */
export const DEGREES = { auto: undefined, none: 0, linear: 1, quadratic: 2, cubic: 3 };
export const TRENDS = Object.keys(DEGREES) as (keyof typeof DEGREES)[];

export const SPECTRUM_FIELDS = {
  trend: choice('trend', 'the polynomial that is fitted with the waves', TRENDS),
  maxFrequency: {
    flag: 'max-frequency',
    help: 'the highest frequency, in cycles a unit of time; by default the samples decide',
    allowed: 'a number above 0',
    schema: v.pipe(numeric, v.gtValue(0)),
  } as Field<number>,
  damp: { ...DAMP, help: 'asks for the least-squares spectrum, with this λ' },
  gap: numbers('gap', 'the first and last time of a stretch to leave out', 2, -1e300, 1e300),
};

export interface SpectrumSettings extends Partial<ValuesOf<typeof SPECTRUM_FIELDS>> {
  /** A row a sample: time, value, and any uncertainty. */
  readonly series: FileReference;
  readonly threads?: number;
}
