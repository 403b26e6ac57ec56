// Reading numbers back from a picture, to the precision of its colours.

import { range } from 'd3';
import { useState, type ReactNode, type SVGProps } from 'react';
import type { Rows } from '../../../src/core/formats/csv';
import type { Shades } from '../../../src/core/pictures/shades';
import { scientific } from '../../../src/core/units';
import { Readout } from './Readout';
import { pointerIn, type Rect, type Size } from './geometry';

function valueAt({ levels, map, range: [low, high] }: Shades, pixel: number): number {
  return map === 'logarithm'
    ? low * (high / low) ** (levels[pixel] / 255)
    : low + ((high - low) * levels[pixel]) / 255;
}

/** What the colour at shares of a picture's sides stands for. */
function shadeText(picture: Shades, down: number, across: number): string {
  const pixel = Math.floor(down * picture.rows) * picture.cols + Math.floor(across * picture.cols);
  if (picture.strengths[pixel] === 0) return 'zero';
  if (picture.map === 'pattern') return 'holds nonzeros';
  const isBelow = picture.map === 'logarithm' && picture.levels[pixel] === 0;
  return `${picture.map === 'phase' ? 'phase ' : ''}${isBelow ? 'below' : 'about'} ${scientific(valueAt(picture, pixel))}`;
}

export function shadesRows(picture: Shades): Rows {
  const { rows, cols, strengths, map } = picture;
  return [
    ['pixel row', 'pixel column', map === 'phase' ? 'phase' : 'value'],
    ...range(rows * cols)
      .filter((k) => strengths[k] > 0)
      .map((k) => [Math.floor(k / cols), k % cols, Number(valueAt(picture, k).toPrecision(3))]),
  ];
}

export interface Panel {
  readonly rect: Rect;
  readonly picture: Shades;
  /** Names the place at shares of the picture's sides. */
  readonly where?: (down: number, across: number) => string;
}

/** The value under the pointer in any of the panels. Spread the handlers on the plot's SVG. */
export function useShadeReadout(
  size: Size,
  panels: readonly Panel[],
): [readout: ReactNode, handlers: SVGProps<SVGSVGElement>] {
  const [[x, y], setSpot] = useState([-1, -1]);
  const readout = panels.map(({ rect, picture, where }, k) => {
    const down = (y - rect.y) / rect.height;
    const across = (x - rect.x) / rect.width;
    const isInside = Math.min(down, across) >= 0 && Math.max(down, across) < 1;
    return (
      isInside && (
        <Readout
          key={k}
          at={{ x, y }}
          within={size}
          lines={[...(where ? [where(down, across)] : []), shadeText(picture, down, across)]}
        />
      )
    );
  });
  const point: SVGProps<SVGSVGElement>['onPointerMove'] = (event) => setSpot(pointerIn(event));
  return [
    readout,
    {
      onPointerMove: point,
      onPointerDown: point,
      onPointerLeave: ({ pointerType }) => pointerType !== 'touch' && setSpot([-1, -1]),
    },
  ];
}
