import { max, min, range } from 'd3';
import type { ReactNode } from 'react';
import { count } from '../../src/core/units';
import { ColourBar } from './parts/ColourBar';
import { inkOn, magnitudeColour } from './parts/colours';
import type { Size } from './parts/geometry';
import { Readout } from './parts/Readout';
import { useNearest } from './parts/useNearest';

interface HodlrRanksProps extends Size {
  readonly size: number;
  readonly depth: number;
  /** The levels peeled so far, from the top. */
  readonly ranks: readonly Int32Array[];
  /** How many points each node keeps, by level. */
  readonly skeletons: Readonly<Record<number, Int32Array | undefined>>;
}

const TABLE_WIDTH = 140;
const MIN_BLOCK_PIXELS = 2;

function spread(values: Int32Array | undefined): string {
  if (!values) return '·';
  return min(values) === max(values) ? String(values[0]) : `${min(values)}–${max(values)}`;
}

/** The partition of a HODLR matrix with each block's rank, beside a table by level. */
export function HodlrRanks({ size: points, depth, ranks, skeletons, ...size }: HodlrRanksProps): ReactNode {
  const side = Math.floor(Math.min(size.width - TABLE_WIDTH - 16, size.height - 40));
  const left = Math.floor((size.width - side - TABLE_WIDTH - 16) / 2);
  const maxRank = Math.max(1, ...ranks.map((level) => max(level) ?? 0));
  const drawn = ranks.slice(0, Math.floor(Math.log2(side / MIN_BLOCK_PIXELS)));
  const blocks = drawn.flatMap((level, k) => {
    const width = side / 2 ** (k + 1);
    return range(2 * level.length).map((node) => ({
      x: left + ((node ^ 1) + 0.5) * width,
      y: 2 + (node + 0.5) * width,
      width,
      level: k + 1,
      rank: level[node >> 1],
    }));
  });
  const [spot, handlers] = useNearest(blocks);
  const leaf = side / 2 ** drawn.length;
  const rowHeight = Math.min(20, (size.height - 24) / depth);

  return (
    <svg
      {...size}
      {...handlers}
      role="img"
      aria-label="Ranks of the off-diagonal blocks of the normal matrix"
    >
      {range(2 ** drawn.length).map((node) => (
        <rect
          key={node}
          x={left + node * leaf}
          y={2 + node * leaf}
          width={leaf}
          height={leaf}
          fill={ranks.length === depth ? 'var(--dense)' : 'var(--well)'}
        />
      ))}
      {blocks.map(({ x, y, width, rank }, k) => (
        <g key={k} data-rank={rank}>
          <rect
            x={x - width / 2}
            y={y - width / 2}
            width={width}
            height={width}
            fill={magnitudeColour(rank / maxRank)}
            stroke="var(--paper)"
            strokeWidth={Math.min(1.5, width / 10)}
          />
          {width >= 15 && (
            <text
              x={x}
              y={y}
              dy="0.35em"
              textAnchor="middle"
              fontSize={Math.min(20, 7 + width / 6)}
              fill={inkOn(magnitudeColour(rank / maxRank))}
            >
              {rank}
            </text>
          )}
        </g>
      ))}
      <ColourBar
        x={left + 36}
        y={side + 14}
        width={Math.min(110, side - 110)}
        title="rank"
        colour={magnitudeColour}
        labels={['0', String(maxRank)]}
      />
      <rect x={left + side - 50} y={side + 14} width={9} height={9} fill="var(--dense)" />
      <text x={left + side - 36} y={side + 22} className="tick">
        dense
      </text>
      <g transform={`translate(${left + side + 16},12)`} textAnchor="end">
        {[
          ['level', 'rank', 'skeleton'],
          ...range(1, depth + 1).map((level) => [
            String(level),
            spread(ranks[level - 1]),
            spread(skeletons[level]),
          ]),
        ].map((cells, row) =>
          cells.map((cell, column) => (
            <text
              key={`${row}.${column}`}
              x={[28, 78, TABLE_WIDTH - 2][column]}
              y={row * rowHeight}
              className={row === 0 || column === 0 ? 'tick' : undefined}
            >
              {cell}
            </text>
          )),
        )}
      </g>
      {spot && (
        <>
          <rect
            x={spot.x - spot.width / 2}
            y={spot.y - spot.width / 2}
            width={spot.width}
            height={spot.width}
            className="ring"
          />
          <Readout
            at={spot}
            within={size}
            lines={[
              `Level ${spot.level}: rank ${spot.rank}`,
              `about ${count(Math.round(points / 2 ** spot.level))} rows and columns`,
            ]}
          />
        </>
      )}
    </svg>
  );
}
