import type { ReactNode } from 'react';
import { scientific } from '../../../../src/core/units';
import type { TipErrors } from './numerics/plane';
import { ColourBar } from '../../../plots/parts/ColourBar';
import { magnitudeColour } from '../../../plots/parts/colours';
import { clamp, type Size } from '../../../plots/parts/geometry';
import { Readout } from '../../../plots/parts/Readout';
import { useNearest } from '../../../plots/parts/useNearest';

const LOWEST = -7;
const HIGHEST = -3;
const HEAD = 20;
const FOOT = 36;

/** The frequencies around ξ = 0, with each box coloured by the error of interpolation in it. */
export function BoxErrors({
  errors: { width, boxes, rings },
  ...size
}: Size & { errors: TipErrors }): ReactNode {
  const scale = Math.min(size.width - 4, size.height - HEAD - FOOT) / width;
  const centreX = size.width / 2;
  const centreY = HEAD + (scale * width) / 2;
  const square = (x: number, y: number, side: number): Record<string, number> => ({
    x: x - (scale * side) / 2,
    y: y - (scale * side) / 2,
    width: scale * side,
    height: scale * side,
  });
  const cells = boxes.map(({ corner: [down, across], side, error }) => ({
    x: centreX + scale * (across + side / 2),
    y: centreY + scale * (down + side / 2),
    side,
    error,
  }));
  const [spot, handlers] = useNearest(cells);
  return (
    <svg
      {...size}
      {...handlers}
      role="img"
      aria-label="The error of interpolation in each box of frequencies"
    >
      <text x={centreX} y={12} textAnchor="middle" className="side-label" fill="var(--col-ink)">
        the {width} × {width} frequencies around ξ = 0
      </text>
      {cells.map(({ x, y, side, error }, k) => (
        <rect
          key={k}
          {...square(x, y, side)}
          data-part={
            Math.max(Math.abs(x - centreX), Math.abs(y - centreY)) < scale * side ? 'tip' : undefined
          }
          stroke="var(--paper)"
          fill={
            error === undefined
              ? 'var(--dense)'
              : magnitudeColour(clamp((Math.log10(error) - LOWEST) / (HIGHEST - LOWEST), 0, 1))
          }
        />
      ))}
      {rings.map((side) => (
        <rect
          key={side}
          {...square(centreX, centreY, side)}
          fill="none"
          stroke="var(--col)"
          strokeWidth={3}
        />
      ))}
      <text x={centreX} y={centreY + 4} textAnchor="middle" className="halo" fontWeight={620}>
        {rings.length > 0 ? 'dense' : 'ξ = 0'}
      </text>
      <ColourBar
        x={centreX - 55}
        y={HEAD + scale * width + 10}
        width={150}
        title="error"
        colour={magnitudeColour}
        labels={['≤ 10⁻⁷', '10⁻⁵', '≥ 10⁻³']}
      />
      {spot && (
        <Readout
          at={spot}
          within={size}
          lines={[
            `${spot.side} × ${spot.side} frequencies`,
            spot.error === undefined ? 'stored densely' : `error ${scientific(spot.error)}`,
          ]}
        />
      )}
    </svg>
  );
}
