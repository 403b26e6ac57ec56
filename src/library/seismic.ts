import { velocityPanel } from '../core/seismic/panel';
import { placesOf, timesOf } from '../core/seismic/panel-files';
import { SEISMIC_FIELDS } from '../core/seismic/settings';
import { withOptions } from './options';
import type { VelocityScan, VelocityScanOptions } from './seismic-types.js';

export function scanGather(options: VelocityScanOptions): VelocityScan {
  return withOptions(SEISMIC_FIELDS, options, (seismic, doubts) => {
    const found = velocityPanel({ seismic }, () => undefined);
    const { length, count, values, scale } = found.panel;
    return {
      panel: Array.from({ length }, (_, time) =>
        new Float64Array(count).map((_, line) => scale * values[line * length + time]),
      ),
      times: timesOf(found.panel, found.dt),
      slownesses: placesOf(found.panel),
      peaks: found.peaks,
      error: found.error ?? NaN,
      warnings: [...doubts, ...found.warnings],
    };
  });
}
