import { type ReactNode, useCallback } from 'react';
import type { ComplexArray } from '../../../src/core/linalg/matrix';
import { PALETTE_SIZE, paletteOf, phaseColour } from './colours';
import type { Rect } from './geometry';
import { type Paint, Raster } from './Raster';

const PALETTE = paletteOf(phaseColour);

/** Phase as hue, and magnitude as strength against the background. */
export function PhaseImage({ picture, ...rect }: Rect & { picture: ComplexArray }): ReactNode {
  const paint = useCallback<Paint>(
    (context) => {
      const { rows, cols, data } = picture;
      const image = context.createImageData(cols, rows);
      const pixels = new Uint32Array(image.data.buffer);
      let largest = Number.MIN_VALUE;
      for (let k = 0; k < data.length; k += 2) largest = Math.max(largest, data[k] ** 2 + data[k + 1] ** 2);
      for (let j = 0, k = 0; j < cols; j++) {
        for (let i = 0; i < rows; i++, k += 2) {
          const turns = Math.atan2(data[k + 1], data[k]) / (2 * Math.PI);
          const alpha = 255 * Math.sqrt((data[k] ** 2 + data[k + 1] ** 2) / largest);
          pixels[i * cols + j] =
            PALETTE[Math.round((turns < 0 ? turns + 1 : turns) * (PALETTE_SIZE - 1))] | (alpha << 24);
        }
      }
      context.putImageData(image, 0, 0);
    },
    [picture],
  );
  return <Raster {...rect} paint={paint} grid={[picture.cols, picture.rows]} />;
}
