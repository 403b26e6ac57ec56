import type { ReactNode } from 'react';
import { scientific } from '../../../../src/core/units';
import { butterflyName, type FftFactors } from './numerics/fft';
import { entryOf, indices } from './numerics/small-matrices';
import { COLOUR_MAPS } from '../../../plots/parts/colours';
import { clamp, type Size } from '../../../plots/parts/geometry';
import { takeArrow } from '../../../plots/parts/keys';
import { Readout } from '../../../plots/parts/Readout';
import { PHASE_SCALE, ShadesBar } from '../../../plots/parts/ShadedImage';
import { useNearest } from '../../../plots/parts/useNearest';

interface FftWingsProps extends Size {
  readonly factors: FftFactors;
  /** The one input that is not zero. */
  readonly input: number;
  /** How many butterfly factors it has passed. */
  readonly stage: number;
  readonly onPick: (input: number) => void;
}

const TOP = 26;
const FOOT = 32;
const MARGIN = 34;

/** The FFT's graph: a line for each nonzero of each factor, and one input on its way to every output. */
export function FftWings({
  factors: { order, butterflies, products },
  input,
  stage,
  onPick,
  ...size
}: FftWingsProps): ReactNode {
  const n = order.length;
  const pitch = (size.height - TOP - FOOT) / n;
  // Column 0 is the input as it comes, and column 1 the same after P.
  const xOf = (column: number): number => MARGIN + (column * (size.width - 2 * MARGIN)) / products.length;
  const yOf = (place: number): number => TOP + (place + 0.5) * pitch;
  const edge = (column: number, from: number, to: number): string =>
    `M${xOf(column)},${yOf(from)}L${xOf(column + 1)},${yOf(to)}`;

  const nodes = indices(products.length + 1).flatMap((column) =>
    indices(n).map((place) => {
      const [re, im] =
        column === 0 ? [Number(place === input), 0] : entryOf(products[column - 1], place, input);
      const isReached = column <= stage + 1 && (re !== 0 || im !== 0);
      const turns = isReached ? (Math.atan2(im, re) / (2 * Math.PI) + 1 + 1e-9) % 1 : undefined;
      return { x: xOf(column), y: yOf(place), column, place, turns };
    }),
  );
  const edges = [products[0], ...butterflies].map((factor, column) =>
    indices(n).flatMap((to) =>
      indices(n)
        .filter((from) => entryOf(factor, to, from).some(Boolean))
        .map((from) => ({
          d: edge(column, from, to),
          isLit: column <= stage && nodes[column * n + from].turns !== undefined,
        })),
    ),
  );
  const [spot, handlers] = useNearest(nodes);
  const wing = [0, 2].flatMap((from) => [0, 2].map((to) => edge(2, from, to))).join('');

  return (
    <svg
      {...size}
      {...handlers}
      tabIndex={0}
      role="img"
      aria-label={`The graph of the FFT of size ${n}, with the paths from input ${input}. Up and down pick another.`}
      onClick={() => spot && onPick(spot.column === 0 ? spot.place : order[spot.place])}
      onKeyDown={(event) => {
        const [down] = takeArrow(event) ?? [];
        if (down) onPick(clamp(input + down, 0, n - 1));
      }}
    >
      <rect {...size} fill="transparent" />
      {edges.map((lines, column) => (
        <g key={column} data-part={column === 0 ? 'P' : 'B'}>
          <text x={xOf(column + 0.5)} y={15} textAnchor="middle" fontSize={15} fontWeight={620}>
            {column === 0 ? 'P' : butterflyName(column)}
          </text>
          <path d={lines.map(({ d }) => d).join('')} stroke="var(--faint)" strokeOpacity={0.6} />
        </g>
      ))}
      <path d={wing} data-part="wing" stroke="var(--ink)" strokeWidth={2.4} />
      <path
        d={edges.flatMap((lines) => lines.flatMap(({ d, isLit }) => (isLit ? d : []))).join('')}
        data-part="path"
        stroke="var(--accent)"
        strokeWidth={2.2}
      />
      {nodes.map(({ x, y, turns }, k) => (
        <circle
          key={k}
          cx={x}
          cy={y}
          r={turns === undefined ? 2.5 : Math.min(7, 0.42 * pitch)}
          fill={turns === undefined ? 'var(--paper)' : COLOUR_MAPS.phase(turns)}
          stroke={turns === undefined ? 'var(--faint)' : 'var(--accent)'}
        />
      ))}
      {['input', 'output'].map((side, k) => (
        <g key={side} fill={k ? 'var(--row-ink)' : 'var(--col-ink)'} textAnchor={k ? 'end' : 'start'}>
          <text x={k * size.width} y={15} className="side-label">
            {side}
          </text>
          {indices(n).map((place) => (
            <text key={place} x={k ? size.width - 6 : 6} y={yOf(place) + 4} fontSize={11}>
              {place}
            </text>
          ))}
        </g>
      ))}
      <ShadesBar x={size.width / 2 - 45} y={size.height - 25} picture={PHASE_SCALE} />
      {spot && (
        <Readout
          at={spot}
          within={size}
          lines={[
            `Entry ${spot.place}`,
            spot.turns === undefined
              ? 'not reached'
              : `size 1, phase ${scientific(Math.round(n * spot.turns) / n, 4)} turns`,
          ]}
        />
      )}
    </svg>
  );
}
