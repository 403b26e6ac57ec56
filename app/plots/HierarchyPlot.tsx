import { max } from 'd3';
import { type ReactNode, useState } from 'react';
import type { BlockOutline } from '../../src/core/pictures/run/hierarchy-blocks';
import { count } from '../../src/core/units';
import { inkOn, magnitudeColour } from './parts/colours';
import type { Rect, Size } from './parts/geometry';
import { takeArrow } from './parts/keys';
import { ShadesBar } from './parts/ShadedImage';

interface HierarchyPlotProps extends Size {
  readonly blocks: readonly BlockOutline[];
  readonly opened: number;
  readonly onOpen: (part: number) => void;
}

function describe({ rows, cols, factors, rank }: BlockOutline): string {
  return `${count(rows)} × ${count(cols)}: ${factors > 2 ? `a butterfly of ${factors} factors, of` : 'plain low rank, of'} rank ${rank}`;
}

/** The blocks off the diagonal, each in the colour of its rank. */
export function HierarchyPlot({ blocks, opened, onOpen, ...size }: HierarchyPlotProps): ReactNode {
  const [hovered, setHovered] = useState<BlockOutline>();
  const side = Math.min(size.width - 8, size.height - 62);
  const scale = side / (blocks[0].rows + blocks[0].cols);
  const highest = max(blocks, ({ rank }) => rank) || 1;
  const chosen = blocks.find(({ part }) => part === opened) ?? blocks[0];
  const rectOf = ({ firstRow, firstCol, rows, cols }: BlockOutline): Rect => ({
    x: scale * firstCol,
    y: scale * firstRow,
    width: scale * cols,
    height: scale * rows,
  });
  return (
    <svg
      {...size}
      role="group"
      tabIndex={0}
      aria-label={`The hierarchy. The open block is ${describe(chosen)}. Arrow keys open another.`}
      onKeyDown={(event) => {
        const [down, right] = takeArrow(event) ?? [0, 0];
        const part = down > 0 ? 2 * opened : down < 0 ? opened >> 1 : opened + right;
        if (part !== opened && blocks.some((block) => block.part === part)) onOpen(part);
      }}
    >
      <text x={size.width / 2} y={13} textAnchor="middle" data-note="">
        {describe(hovered ?? chosen)}
      </text>
      <g transform={`translate(${(size.width - side) / 2},24)`} onPointerLeave={() => setHovered(undefined)}>
        <rect width={side} height={side} fill="var(--ink)" />
        {blocks.map((block) => {
          const rect = rectOf(block);
          const fill = magnitudeColour(block.rank / highest);
          return (
            <g
              key={block.part}
              data-part={block.part}
              cursor="pointer"
              onClick={() => onOpen(block.part)}
              onPointerEnter={() => setHovered(block)}
            >
              <rect {...rect} fill={fill} stroke="var(--paper)" strokeWidth={Math.min(1, rect.width / 12)} />
              {rect.width > 20 && (
                <text
                  x={rect.x + rect.width / 2}
                  y={rect.y + rect.height / 2}
                  dy="0.35em"
                  textAnchor="middle"
                  style={{ fill: inkOn(fill) }}
                >
                  {block.rank}
                </text>
              )}
            </g>
          );
        })}
        <rect {...rectOf(chosen)} fill="none" stroke="var(--error)" strokeWidth={3} pointerEvents="none" />
      </g>
      <ShadesBar
        x={size.width / 2 - 50}
        y={size.height - 26}
        title="rank"
        picture={{ map: 'magnitude', range: [0, highest] }}
      />
    </svg>
  );
}
