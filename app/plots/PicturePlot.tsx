import { range } from 'd3';
import { useState, type ReactNode } from 'react';
import type { Rows } from '../../src/core/formats/csv';
import type { Shades } from '../../src/core/pictures/shades';
import { count, scientific } from '../text/numbers';
import { pointerIn, type Size } from './parts/geometry';
import { Readout } from './parts/Readout';
import { ShadedImage, ShadesBar } from './parts/ShadedImage';

interface PicturePlotProps extends Size {
  readonly picture: Shades;
  /** The matrix's own rows and columns, which set the picture's proportions. */
  readonly rows: number;
  readonly cols: number;
  readonly heading: string;
  readonly note?: string;
  readonly barTitle?: string;
}

function valueAt({ levels, map, range: [low, high] }: Shades, pixel: number): number {
  return map === 'logarithm'
    ? low * (high / low) ** (levels[pixel] / 255)
    : low + ((high - low) * levels[pixel]) / 255;
}

/** What the colour at shares of a picture's sides stands for. */
export function shadeText(picture: Shades, down: number, across: number): string {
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

/** A picture of a matrix in true proportion, with its colour bar. */
export function PicturePlot({
  picture,
  rows,
  cols,
  heading,
  note,
  barTitle,
  ...size
}: PicturePlotProps): ReactNode {
  const scale = Math.min((size.width - 2) / cols, (size.height - 76) / rows);
  const rect = {
    x: (size.width - scale * cols) / 2,
    y: 40 + (size.height - 76 - scale * rows) / 2,
    width: scale * cols,
    height: scale * rows,
  };
  const [spot, setSpot] = useState<readonly [x: number, y: number]>();
  const [down, across] = spot
    ? [(spot[1] - rect.y) / rect.height, (spot[0] - rect.x) / rect.width]
    : [-1, -1];
  return (
    <svg
      {...size}
      role="img"
      aria-label={`${heading}. ${note ?? ''}`}
      onPointerMove={(event) => setSpot(pointerIn(event))}
      onPointerLeave={() => setSpot(undefined)}
    >
      <text x={size.width / 2} y={13} textAnchor="middle" fontWeight={600} fontSize={14}>
        {heading}
      </text>
      <text x={size.width / 2} y={30} textAnchor="middle" className="tick" data-note="">
        {note}
      </text>
      <rect {...rect} className="well" />
      <ShadedImage {...rect} picture={picture} />
      <ShadesBar
        x={size.width / 2 - 45}
        y={size.height - 26}
        width={130}
        picture={picture}
        title={barTitle}
      />
      {spot && Math.min(down, across) >= 0 && Math.max(down, across) < 1 && (
        <Readout
          x={spot[0]}
          y={spot[1]}
          within={size}
          lines={[
            `Row ${count(Math.floor(down * rows))}, column ${count(Math.floor(across * cols))}`,
            shadeText(picture, down, across),
          ]}
        />
      )}
    </svg>
  );
}
