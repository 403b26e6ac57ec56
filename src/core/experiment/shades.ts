import type { ComplexArray } from '../linalg/matrix';

/** A picture ready for a colour map, row by row. Making it in a worker leaves the page one lookup a pixel. */
export interface Shades {
  readonly rows: number;
  readonly cols: number;
  /** Places on the colour map, from 0 to 255. */
  readonly levels: Uint8Array;
  /** Opacities. */
  readonly strengths: Uint8Array;
}

/** Phase as level, and magnitude, relative to the largest, as strength. */
export function phaseShades({ rows, cols, data }: ComplexArray): Shades {
  const [levels, strengths] = [new Uint8Array(rows * cols), new Uint8Array(rows * cols)];
  let largest = Number.MIN_VALUE;
  for (let k = 0; k < data.length; k += 2) largest = Math.max(largest, data[k] ** 2 + data[k + 1] ** 2);
  for (let j = 0, k = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++, k += 2) {
      const turns = Math.atan2(data[k + 1], data[k]) / (2 * Math.PI);
      levels[i * cols + j] = Math.round(255 * (turns < 0 ? turns + 1 : turns));
      strengths[i * cols + j] = 255 * Math.sqrt((data[k] ** 2 + data[k + 1] ** 2) / largest);
    }
  }
  return { rows, cols, levels, strengths };
}
