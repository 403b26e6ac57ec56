// The settings of a scattering problem, for its page, its command and the library.
import { isCurveList, USUAL_CURVE } from '../kernels/named-curves';
import {
  atStage,
  between,
  choice,
  numbers,
  type SettingsOf,
  text,
  THREADS,
  withDefault,
} from '../settings/field';
import { CURVE } from '../settings/fields';

/** No curve: an empty view on the page, to draw in. */
export const BLANK = 'none';

export const SCATTER_FIELDS = {
  curve: withDefault(
    {
      ...CURVE,
      ...text(CURVE.flag, CURVE.help, CURVE.allowed, (curve) => curve === BLANK || isCurveList(curve)),
    },
    USUAL_CURVE,
  ),
  threads: THREADS,
  ...atStage('prepare', {
    wavelength: between('wavelength', 'in the units of the curve; by default a few span it', 1e-100, 1e100),
    ppw: between(
      'ppw',
      'unknowns a wavelength along the curve; by default as many as settle the far field',
      4,
      1000,
    ),
  }),
  ...atStage('solve', {
    angle: withDefault(
      between('angle', 'the way that a plane wave travels, in degrees from the x axis towards y', -360, 360),
      0,
    ),
    source: numbers('source', 'where a point source is, in place of the plane wave', 2, -1e100, 1e100),
    show: choice(
      'show',
      'which field to compute on a grid around the curves; for a picture or a file, total by default',
      ['total', 'scattered'],
    ),
  }),
};

/** Unless `ppw` is given, it starts here, and doubles until the far field has changed by no more than `SETTLED`. */
export const FIRST_PPW = 15;
export const SETTLED = 0.02;

export interface ScatterSettings extends SettingsOf<typeof SCATTER_FIELDS> {
  /** A coarse field, from a looser solve on the first segments. Its errors are not estimated. */
  readonly isDraft?: boolean;
}
