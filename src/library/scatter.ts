import { vectorOf } from '../core/formats/plain-arrays';
import { SCATTER_FIELDS } from '../core/scattering/settings';
import { openRunner } from '../core/tools/scatter/runner';
import { tool } from '../core/tools/scatter/tool';
import { byAxis } from '../core/trees/points';
import { findOnce } from './options';
import type { Scattering, ScatterOptions } from './scatter-types.js';

const { show, ...others } = SCATTER_FIELDS;

export function scatterOnce(options: ScatterOptions): Scattering {
  const [found, doubts] = findOnce(tool, openRunner(), { ...others, field: show }, options);
  const { wavelength, lengths, curves, field, view, solve } = found;
  const [x, y] = byAxis(found.midpoints, 2);
  return {
    ...{ wavelength, x, y, lengths, curves },
    density: vectorOf(found.density),
    farField: vectorOf(found.farField),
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
    segmentError: found.segmentError as number,
    trusted: solve.verdict === 'trusted',
    converged: solve.outcome === 'converged',
    iterations: solve.iterations,
    errorEstimate: solve.errorEstimate ?? NaN,
    warnings: [...doubts, ...found.warnings],
  };
}
