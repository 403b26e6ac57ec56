import { type ReactNode, useCallback } from 'react';
import type { Shades } from '../../../src/core/experiment/shades';
import { paletteOf, phaseColour } from './colours';
import type { Rect } from './geometry';
import { type Paint, Raster } from './Raster';

const PALETTE = paletteOf(phaseColour);

/** Phase as hue, and magnitude as strength against the background. */
export function PhaseImage({ picture, ...rect }: Rect & { picture: Shades }): ReactNode {
  const paint = useCallback<Paint>(
    (context) => {
      const { rows, cols, levels, strengths } = picture;
      const image = context.createImageData(cols, rows);
      const pixels = new Uint32Array(image.data.buffer);
      for (let k = 0; k < pixels.length; k++) pixels[k] = PALETTE[levels[k]] | (strengths[k] << 24);
      context.putImageData(image, 0, 0);
    },
    [picture],
  );
  return <Raster {...rect} paint={paint} grid={[picture.cols, picture.rows]} />;
}
