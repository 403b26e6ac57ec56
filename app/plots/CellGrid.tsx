import { range } from 'd3';
import { useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import { boxAt, cellAt, type GridCell } from '../../src/core/inverse/cells';
import { pointerIn, type Size } from './parts/geometry';
import { takeArrow } from './parts/keys';
import { layOutLegend, Legend, type SeriesStyle } from './parts/Legend';
import { Readout } from './parts/Readout';

export interface CellStyle {
  readonly fill: string;
  readonly opacity?: number;
  readonly text?: string;
  /** What the cell is, for the readout. */
  readonly role: string;
}

interface CellGridProps extends Size {
  readonly level: number;
  readonly cell: GridCell;
  readonly styles: readonly SeriesStyle[];
  readonly styleOf: (box: number) => CellStyle;
  readonly label: string;
  readonly onPick: (cell: GridCell) => void;
}

/** The cells of one level of the quadtree, one of which is picked. */
export function CellGrid({ level, cell, styles, styleOf, label, onPick, ...size }: CellGridProps): ReactNode {
  const legend = layOutLegend(styles, 0, size.width);
  const cells = 2 ** level;
  const pitch = Math.min(size.width - 4, size.height - legend.height - 4) / cells;
  const left = (size.width - cells * pitch) / 2;
  const top = legend.height;
  const [hovered, setHovered] = useState<GridCell>();
  const cellUnder = (event: MouseEvent): GridCell | undefined => {
    const [x, y] = pointerIn(event);
    const at = [Math.floor((y - top) / pitch), Math.floor((x - left) / pitch)] as const;
    return at.every((index) => index >= 0 && index < cells) ? at : undefined;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const arrow = takeArrow(event);
    if (arrow) onPick([(cell[0] + arrow[0] + cells) % cells, (cell[1] + arrow[1] + cells) % cells]);
  };
  return (
    <svg
      {...size}
      tabIndex={0}
      role="img"
      aria-label={`${label}. Arrow keys move the picked cell.`}
      onKeyDown={onKeyDown}
      onClick={(event) => onPick(cellUnder(event) ?? cell)}
      onPointerMove={(event) => setHovered(cellUnder(event))}
      onPointerLeave={() => setHovered(undefined)}
    >
      <Legend {...legend} />
      {range(cells ** 2).map((box) => {
        const [i, j] = cellAt(level, box);
        const { fill, opacity, text, role } = styleOf(box);
        return (
          <g key={box} transform={`translate(${left + j * pitch},${top + i * pitch})`} data-role={role}>
            <rect width={pitch - 1} height={pitch - 1} fill={fill} opacity={opacity} />
            {text && pitch >= 18 && (
              <text
                x={pitch / 2}
                y={pitch / 2}
                dy="0.3em"
                textAnchor="middle"
                fontSize={Math.min(15, pitch / 2)}
              >
                {text}
              </text>
            )}
          </g>
        );
      })}
      <rect
        x={left + cell[1] * pitch}
        y={top + cell[0] * pitch}
        width={pitch - 1}
        height={pitch - 1}
        className="ring"
      />
      {hovered && (
        <Readout
          at={{ x: left + (hovered[1] + 0.5) * pitch, y: top + hovered[0] * pitch }}
          within={size}
          lines={[`Cell (${hovered.join(', ')})`, styleOf(boxAt(level, hovered)).role]}
        />
      )}
    </svg>
  );
}
