import type { ReactNode } from 'react';
import { scientific } from '../../src/core/units';
import { ColourBar } from './parts/ColourBar';
import { magnitudeColour } from './parts/colours';
import type { Size } from './parts/geometry';
import { Readout } from './parts/Readout';
import { useNearest } from './parts/useNearest';

interface HeatMapsProps extends Size {
  readonly rowNames: readonly string[];
  readonly columns: readonly number[];
  /** Values by row and column. */
  readonly maps: readonly {
    readonly title: string;
    readonly values: readonly (readonly (number | undefined)[])[];
  }[];
  readonly quantity: string;
}

const LOWEST = -4;
const HIGHEST = 0;
const LABEL_WIDTH = 78;
const GAP = 16;
const HEAD = 20;
const FOOT = 36;

export function heatMapsHeight(width: number): number {
  return (width < 700 ? 2 : 1) * (8 * 22 + HEAD + FOOT) + 40;
}

/** Several grids of numbers on one logarithmic colour scale. */
export function HeatMaps({ rowNames, columns, maps, quantity, ...size }: HeatMapsProps): ReactNode {
  const across = size.width < 700 ? 2 : maps.length;
  const width = (size.width - LABEL_WIDTH + GAP) / across - GAP;
  const height = (size.height - 40) / Math.ceil(maps.length / across) - HEAD - FOOT;
  const cellWidth = width / columns.length;
  const cellHeight = height / rowNames.length;
  const originOf = (k: number): number[] => [
    LABEL_WIDTH + (k % across) * (width + GAP),
    HEAD + Math.floor(k / across) * (height + HEAD + FOOT),
  ];
  const cells = maps.flatMap(({ title, values }, k) =>
    values.flatMap((own, row) =>
      own.map((value, column) => ({
        x: originOf(k)[0] + (column + 0.5) * cellWidth,
        y: originOf(k)[1] + (row + 0.5) * cellHeight,
        value,
        name: `${title}: ${rowNames[row]}, N = ${columns[column]}`,
      })),
    ),
  );
  const [spot, handlers] = useNearest(cells);
  return (
    <svg {...size} {...handlers} role="img" aria-label={`${quantity} of each method on each target`}>
      {maps.map(({ title }, k) => (
        <g key={title} transform={`translate(${originOf(k).join()})`} textAnchor="middle">
          <text x={width / 2} y={-7} fontWeight={600}>
            {title}
          </text>
          {k % across === 0 &&
            rowNames.map((name, row) => (
              <text key={name} x={-7} y={(row + 0.5) * cellHeight + 4} textAnchor="end" className="tick">
                {name}
              </text>
            ))}
          {columns.map(
            (n, column) =>
              column % 2 === 0 && (
                <text key={n} x={(column + 0.5) * cellWidth} y={height + 13} className="tick">
                  {n}
                </text>
              ),
          )}
          <text x={width / 2} y={height + 27} className="axis-label">
            N
          </text>
        </g>
      ))}
      {cells.map(({ x, y, value, name }) => (
        <rect
          key={name}
          x={x - cellWidth / 2}
          y={y - cellHeight / 2}
          width={cellWidth - 1}
          height={cellHeight - 1}
          fill={
            value === undefined
              ? 'var(--well)'
              : magnitudeColour((Math.log10(value) - LOWEST) / (HIGHEST - LOWEST))
          }
        />
      ))}
      <ColourBar
        x={size.width / 2 - 50}
        y={size.height - 28}
        width={150}
        title={quantity}
        colour={magnitudeColour}
        labels={['≤ 10⁻⁴', '10⁻²', '1']}
      />
      {spot && (
        <Readout
          at={spot}
          within={size}
          lines={[spot.name, spot.value === undefined ? 'not run' : scientific(spot.value)]}
        />
      )}
    </svg>
  );
}
