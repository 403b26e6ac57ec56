// The settings of a scattering problem, for its page, its command and the library.
import { between, CURVE, numbers, type ValuesOf } from '../settings/fields';

export const SCATTER_FIELDS = {
  curve: CURVE,
  wavelength: between('wavelength', 'in the units of the curve; by default a few span it', 1e-100, 1e100),
  angle: between(
    'angle',
    'the way that a plane wave travels, in degrees from the x axis towards y',
    -360,
    360,
  ),
  source: numbers('source', 'where a point source is, in place of the plane wave', 2, -1e100, 1e100),
  ppw: between(
    'ppw',
    'unknowns a wavelength along the curve; by default as many as settle the far field',
    4,
    1000,
  ),
};

export const SCATTER_DEFAULTS = { angle: 0 };

/** Unless `ppw` is given, it starts here, and doubles until the far field has changed by no more than `SETTLED`. */
export const FIRST_PPW = 15;
export const SETTLED = 0.02;

export interface ScatterSettings extends Partial<ValuesOf<typeof SCATTER_FIELDS>> {
  readonly threads?: number;
}

export const SHOWN_FIELDS = ['total', 'scattered'] as const;
export type ShownField = (typeof SHOWN_FIELDS)[number];
