import { type ReactNode, useCallback } from 'react';
import type { ColourMap, Shades } from '../../../src/core/pictures/shades';
import { scientific } from '../../../src/core/units';
import { ColourBar, type ColourBarProps } from './ColourBar';
import { COLOUR_MAPS, paletteOf } from './colours';
import type { Rect } from './geometry';
import { type Paint, Raster } from './Raster';

const PALETTES = Object.fromEntries(
  Object.entries(COLOUR_MAPS).map(([map, colour]) => [map, paletteOf(colour)]),
);

export function ShadedImage({ picture, ...rect }: Rect & { picture: Shades }): ReactNode {
  const paint = useCallback<Paint>(
    (context) => {
      const { rows, cols, levels, strengths } = picture;
      const palette = PALETTES[picture.map];
      if (rows * cols === 0) return;
      const image = context.createImageData(cols, rows);
      const pixels = new Uint32Array(image.data.buffer);
      for (let k = 0; k < pixels.length; k++) pixels[k] = palette[levels[k]] | (strengths[k] << 24);
      context.putImageData(image, 0, 0);
    },
    [picture],
  );
  return <Raster {...rect} paint={paint} grid={[picture.cols, picture.rows]} />;
}

interface ShadesBarProps extends Pick<ColourBarProps, 'x' | 'y' | 'width'> {
  readonly picture: Pick<Shades, 'map' | 'range'>;
  readonly title?: string;
}

const TITLES: Record<ColourMap, string> = {
  phase: 'phase',
  signed: 'real part',
  magnitude: 'magnitude',
  logarithm: 'magnitude',
  pattern: '',
  grey: 'brightness',
};

export const PHASE_SCALE: ShadesBarProps['picture'] = { map: 'phase', range: [0, 2 * Math.PI] };

export function ShadesBar({
  picture: { map, range: ends },
  title = TITLES[map],
  ...place
}: ShadesBarProps): ReactNode {
  return (
    map !== 'pattern' && (
      <ColourBar
        {...place}
        title={title}
        colour={COLOUR_MAPS[map]}
        labels={map === 'phase' ? ['0', 'π', '2π'] : ends.map((end) => scientific(end))}
      />
    )
  );
}
