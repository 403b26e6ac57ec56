import { placesOf, timesOf } from '../core/seismic/panel-files';
import { openRunner } from '../core/tools/seismic/runner';
import { tool } from '../core/tools/seismic/tool';
import { findOnce } from './options';
import type { VelocityScan, VelocityScanOptions } from './seismic-types.js';

export function scanGather(options: VelocityScanOptions): VelocityScan {
  const [found, doubts] = findOnce(tool, openRunner(), tool.fields, options);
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
}
