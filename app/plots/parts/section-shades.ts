import type { Shades } from '../../../src/core/pictures/shades';
import type { Section } from '../../../src/core/seismic/panel';

const MAX_PIXELS = 1000;
/** Colours end at this share of the largest value, so that weaker events show. */
const CLIP = 0.6;

/** Each pixel has the value of the largest size among its samples. */
export function shadesOfSection({ length, count, values, scale }: Section): Shades {
  const rows = Math.min(length, MAX_PIXELS);
  const cols = Math.min(count, MAX_PIXELS);
  const pooled = new Float32Array(rows * cols);
  let largest = 0;
  for (let line = 0, k = 0; line < count; line++)
    for (let time = 0, col = Math.floor((line * cols) / count); time < length; time++, k++) {
      const at = Math.floor((time * rows) / length) * cols + col;
      if (Math.abs(values[k]) > Math.abs(pooled[at])) pooled[at] = values[k];
      largest = Math.max(largest, Math.abs(values[k]));
    }
  const limit = CLIP * largest || 1;
  const levels = new Uint8ClampedArray(pooled.length);
  for (let k = 0; k < levels.length; k++) levels[k] = 127.5 * (1 + pooled[k] / limit);
  const strengths = new Uint8Array(levels.length).fill(255);
  return {
    rows,
    cols,
    map: 'signed',
    range: [-limit * scale, limit * scale],
    levels: new Uint8Array(levels.buffer),
    strengths,
  };
}
