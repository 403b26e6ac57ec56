import { range } from 'd3';
import { useCallback, type ReactNode } from 'react';
import type { EliminationStep } from '../../src/core/inverse/elimination';
import { count } from '../../src/core/units';
import { layOutLegend, Legend, type SeriesStyle } from './parts/Legend';
import { Raster, type Paint } from './parts/Raster';
import type { Rect, Size } from './parts/geometry';

interface ActivePointsProps extends Size {
  readonly steps: readonly EliminationStep[];
  /** The steps after this one are not drawn. */
  readonly last: number;
}

/** Calls `visit` with each group's skeleton, and the points that it eliminates. */
export function forEachGroup(
  { points, sizes, kept }: EliminationStep,
  visit: (skeleton: Int32Array, redundant: Int32Array) => void,
): void {
  for (let group = 0, start = 0; group < sizes.length; start += sizes[group++])
    visit(
      points.subarray(start, start + kept[group]),
      points.subarray(start + kept[group], start + sizes[group]),
    );
}

export function activeAfter({ kept }: EliminationStep): number {
  return kept.reduce((total, points) => total + points, 0);
}

export const POINT_STYLES: readonly SeriesStyle[] = [
  { label: 'skeleton, still active', colour: 'var(--inverse)', marker: 'square', scattered: true },
  { label: 'eliminated now', colour: 'var(--dense)', marker: 'square', scattered: true },
];

function Row({
  step,
  total,
  isSkeleton,
  ...rect
}: Rect & { step: EliminationStep; total: number; isSkeleton: boolean }): ReactNode {
  const paint = useCallback<Paint>(
    (context, width, height) => {
      const pitch = width / total;
      context.globalAlpha = isSkeleton ? 1 : 0.55;
      forEachGroup(step, (skeleton, redundant) => {
        for (const point of isSkeleton ? skeleton : redundant)
          context.fillRect(Math.floor(point * pitch), 0, Math.max(1, Math.floor(0.8 * pitch)), height);
      });
    },
    [step, total, isSkeleton],
  );
  return <Raster {...rect} paint={paint} colour={POINT_STYLES[isSkeleton ? 0 : 1].colour} />;
}

/** The points of a line, level by level: those that a step keeps, above those that it eliminates. */
export function ActivePoints({ steps, last, ...size }: ActivePointsProps): ReactNode {
  const legend = layOutLegend(POINT_STYLES, 40, size.width);
  const total = steps[0].points.length;
  const left = 44;
  const top = legend.height + 16;
  const width = size.width - 44 - 52;
  const pitch = (size.height - top - 20) / steps.length;
  const height = 0.38 * pitch;
  return (
    <svg {...size} role="img" aria-label="The active points after each level of skeletonization">
      <Legend {...legend} />
      <text y={top - 6} className="tick">
        level
      </text>
      <text x={size.width} y={top - 6} textAnchor="end" className="tick">
        active
      </text>
      {steps.slice(0, last + 1).map((step, k) => (
        <g key={k} transform={`translate(0,${top + k * pitch})`} data-active={activeAfter(step)}>
          <text x={12} y={height + 4} textAnchor="middle">
            {step.level}
          </text>
          <rect x={left} width={width} height={2 * height} className="well" />
          <Row x={left} y={0} {...{ width, height, step, total }} isSkeleton />
          <Row x={left} y={height} {...{ width, height, step, total }} isSkeleton={false} />
          {step.sizes.length <= 64 && (
            <path
              stroke="var(--ink)"
              d={range(1, step.sizes.length)
                .map((node) => `M${left + (node * width) / step.sizes.length},-2v${2 * height + 4}`)
                .join('')}
            />
          )}
          <text x={size.width} y={height + 4} textAnchor="end">
            {count(activeAfter(step))}
          </text>
        </g>
      ))}
      <text x={left + width / 2} y={size.height - 6} textAnchor="middle" className="axis-label">
        the {count(total)} columns of K, in order
      </text>
    </svg>
  );
}
