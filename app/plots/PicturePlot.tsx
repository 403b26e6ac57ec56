import type { ReactNode } from 'react';
import type { Shades } from '../../src/core/pictures/shades';
import { count } from '../../src/core/units';
import type { Size } from './parts/geometry';
import { useShadeReadout } from './parts/shade-values';
import { ShadedImage, ShadesBar } from './parts/ShadedImage';

interface PicturePlotProps extends Size {
  readonly picture: Shades;
  /** The matrix's own rows and columns, which set the picture's proportions. */
  readonly rows: number;
  readonly cols: number;
  readonly heading: string;
  readonly note?: string;
}

/** A picture of a matrix in true proportion, with its colour bar. */
export function PicturePlot({ picture, rows, cols, heading, note, ...size }: PicturePlotProps): ReactNode {
  const scale = Math.min((size.width - 2) / cols, (size.height - 76) / rows);
  const rect = {
    x: (size.width - scale * cols) / 2,
    y: 40 + (size.height - 76 - scale * rows) / 2,
    width: scale * cols,
    height: scale * rows,
  };
  const where = (down: number, across: number): string =>
    `Row ${count(Math.floor(down * rows))}, column ${count(Math.floor(across * cols))}`;
  const [readout, handlers] = useShadeReadout(size, [{ rect, picture, where }]);
  return (
    <svg {...size} role="img" aria-label={`${heading}. ${note ?? ''}`} {...handlers}>
      <text x={size.width / 2} y={13} textAnchor="middle" fontWeight={600} fontSize={14}>
        {heading}
      </text>
      <text x={size.width / 2} y={30} textAnchor="middle" className="tick" data-note="">
        {note}
      </text>
      <rect {...rect} className="well" />
      <ShadedImage {...rect} picture={picture} />
      <ShadesBar x={size.width / 2 - 45} y={size.height - 26} picture={picture} />
      {readout}
    </svg>
  );
}
