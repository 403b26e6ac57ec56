import { range } from 'd3';
import { useCallback, type ReactNode } from 'react';
import type { EliminationStep } from '../../src/core/inverse/elimination';
import { count } from '../../src/core/units';
import { activeAfter, forEachGroup, POINT_STYLES } from './ActivePoints';
import type { Rect, Size } from './parts/geometry';
import { layOutLegend, Legend } from './parts/Legend';
import { Raster, type Paint } from './parts/Raster';

interface ActivePlaneProps extends Size {
  readonly step: EliminationStep;
  /** Two shares of the square for each point, in tree order. */
  readonly shares: Float32Array;
}

function Dots({
  step,
  shares,
  isSkeleton,
  ...rect
}: Rect & Pick<ActivePlaneProps, 'step' | 'shares'> & { isSkeleton: boolean }): ReactNode {
  const paint = useCallback<Paint>(
    (context, side) => {
      const pitch = side / Math.sqrt(shares.length / 2);
      const dot = pitch > 4 ? pitch - 1 : pitch;
      context.globalAlpha = isSkeleton ? 1 : 0.35;
      forEachGroup(step, (skeleton, redundant) => {
        for (const point of isSkeleton ? skeleton : redundant)
          context.fillRect(side * shares[2 * point + 1], side * shares[2 * point], dot, dot);
      });
    },
    [step, shares, isSkeleton],
  );
  return <Raster {...rect} paint={paint} colour={POINT_STYLES[isSkeleton ? 0 : 1].colour} />;
}

/** The points of the square that are still active after one sweep: Inverse Figure 5. */
export function ActivePlane({ step, shares, ...size }: ActivePlaneProps): ReactNode {
  const legend = layOutLegend(POINT_STYLES, 0, size.width);
  const side = Math.floor(Math.min(size.width, size.height - legend.height - 22));
  const square = { x: (size.width - side) / 2, y: legend.height, width: side, height: side };
  const cuts = range(1, 2 ** step.level).map((k) => (k * side) / 2 ** step.level);
  return (
    <svg
      {...size}
      role="img"
      aria-label="The active points after a sweep of skeletonization"
      data-active={activeAfter(step)}
    >
      <Legend {...legend} />
      <rect {...square} className="well" />
      {[false, true].map((isSkeleton) => (
        <Dots key={String(isSkeleton)} {...{ ...square, step, shares, isSkeleton }} />
      ))}
      <path
        transform={`translate(${square.x},${square.y})`}
        d={cuts.map((at) => `M${at},0v${side}M0,${at}h${side}`).join('')}
        stroke="var(--ink)"
        opacity={0.6}
      />
      <text x={size.width / 2} y={square.y + side + 16} textAnchor="middle">
        After the {step.kind} of level {step.level}: {count(activeAfter(step))} of {count(shares.length / 2)}{' '}
        active
      </text>
    </svg>
  );
}
