import { Scatterer } from '../core/scattering/scatterer';
import { SCATTER_FIELDS, SHOWN_FIELDS } from '../core/scattering/settings';
import { choice } from '../core/settings/fields';
import { byAxis } from '../core/trees/points';
import { vectorOf } from '../core/formats/plain-arrays';
import { withOptions } from './options';
import type { Scattering, ScatterOptions } from './scatter-types.js';

const UNHEARD = (): void => undefined;
const SCATTER_OPTIONS = {
  ...SCATTER_FIELDS,
  field: choice('field', 'which field to compute on a grid', SHOWN_FIELDS),
};

export function scatterOnce(options: ScatterOptions): Scattering {
  const scatterer = new Scatterer();
  try {
    return withOptions(SCATTER_OPTIONS, options, ({ field: shown, ...scattering }, doubts) => {
      const {
        wavelength,
        midpoints,
        lengths,
        density,
        farField,
        field,
        view,
        solve,
        segmentError,
        curves,
        warnings,
      } = scatterer.run({ scattering, field: shown }, UNHEARD);
      const [x, y] = byAxis(midpoints, 2);
      return {
        ...{ wavelength, x, y, lengths, curves },
        density: vectorOf(density),
        farField: vectorOf(farField),
        field: field && {
          ...view,
          cols: field.width,
          rows: field.height,
          values: vectorOf({
            rows: field.width * field.height,
            cols: 1,
            data: new Float64Array(field.values),
          }),
        },
        segmentError: segmentError as number,
        trusted: solve.verdict === 'trusted',
        converged: solve.outcome === 'converged',
        iterations: solve.iterations,
        errorEstimate: solve.errorEstimate ?? NaN,
        warnings: [...doubts, ...warnings],
      };
    });
  } finally {
    scatterer.release();
  }
}
