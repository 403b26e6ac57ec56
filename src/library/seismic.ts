import { velocityPanel } from '../core/seismic/panel';
import { peaksOf } from '../core/seismic/peaks';
import { SEISMIC_FIELDS } from '../core/seismic/settings';
import { withOptions } from './options';
import type { VelocityScan, VelocityScanOptions } from './seismic-types.js';

export function scanGather(options: VelocityScanOptions): VelocityScan {
  return withOptions(SEISMIC_FIELDS, options, (seismic, doubts) => {
    const found = velocityPanel({ seismic }, () => undefined);
    const { length, count, values, scale, step } = found.panel;
    return {
      panel: Array.from({ length }, (_, time) =>
        new Float64Array(count).map((_, line) => scale * values[line * length + time]),
      ),
      slownesses: new Float64Array(count).map((_, line) => line * step),
      peaks: peaksOf(found),
      error: found.error ?? NaN,
      warnings: [...doubts, ...found.warnings],
    };
  });
}
