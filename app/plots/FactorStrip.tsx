import type { ReactNode } from 'react';
import type { ModelPictures } from '../../src/core/pictures/training/model-pictures';
import type { Size } from './parts/geometry';
import { useShadeReadout } from './parts/shade-values';
import { PHASE_SCALE, ShadedImage, ShadesBar } from './parts/ShadedImage';

const GAP = 8;
const TITLE = 24;

function layOut(count: number, width: number): { across: number; side: number } {
  const across = Math.ceil(count / Math.ceil((count * 70) / width));
  return { across, side: Math.min(150, (width + GAP) / across - GAP) };
}

export function stripHeight(count: number, width: number): number {
  const { across, side } = layOut(count, Math.max(1, width));
  return Math.ceil(count / across) * (side + TITLE + 4) + 36;
}

/** Small sparse factors in a row, with phase as colour and size as strength. */
export function FactorStrip({ factors, ...size }: Size & { factors: ModelPictures['factors'] }): ReactNode {
  const { across, side } = layOut(factors.length, size.width);
  const left = (size.width - across * (side + GAP) + GAP) / 2;
  const spare = Math.max(0, size.height - stripHeight(factors.length, size.width)) / 2;
  const panels = factors.map(({ name, shades }, k) => {
    const unit = side / Math.max(shades.rows, shades.cols);
    return {
      name,
      picture: shades,
      rect: {
        x: left + (k % across) * (side + GAP),
        y: spare + TITLE + Math.floor(k / across) * (side + TITLE + 4),
        width: unit * shades.cols,
        height: unit * shades.rows,
      },
    };
  });
  const [readout, handlers] = useShadeReadout(size, panels);
  return (
    <svg {...size} {...handlers} role="img" aria-label="The factors, from left to right">
      {panels.map(({ name, picture, rect }, k) => (
        <g key={k} data-factor={name}>
          <text
            x={rect.x + rect.width / 2}
            y={rect.y - 9}
            textAnchor="middle"
            className="symbol"
            fontSize={15}
          >
            {name[0]}
            <tspan dy={3} fontSize={10} className="upright">
              {name.slice(1)}
            </tspan>
          </text>
          <rect {...rect} className="well" />
          <ShadedImage {...rect} picture={picture} />
        </g>
      ))}
      <ShadesBar x={size.width / 2 - 45} y={size.height - spare - 26} picture={PHASE_SCALE} />
      {readout}
    </svg>
  );
}
