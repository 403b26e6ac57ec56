import type { ReactNode } from 'react';
import type { Inspection } from '../../src/core/pictures/kernel/inspection';
import { count, scientific } from '../../src/core/units';
import { LineChart, type Chart, type Point } from './LineChart';
import type { Size } from './parts/geometry';
import { ShadedImage } from './parts/ShadedImage';

interface BlockInspectorProps extends Size {
  readonly inspection: Inspection;
  readonly tol: number;
  /** What the ticks along the first picture are, and their places along its sides. */
  readonly marks: Inspection['marks'] & { readonly label: string };
}

export function singularValueChart(
  { singularValues: values, rank }: Pick<Inspection, 'singularValues' | 'rank'>,
  tol: number,
): Chart {
  const points = values.map((value, k): Point => [k + 1, value]);
  return {
    x: { label: 'index', type: 'count', domain: [0, Math.max(4, values.length + 1)] },
    y: { label: 'singular value', type: 'log' },
    rules: [{ axis: 'y', at: tol, label: 'tolerance' }],
    series: [
      {
        label: 'kept',
        colour: 'var(--accent)',
        marker: 'circle',
        scattered: true,
        points: points.slice(0, rank),
      },
      {
        label: 'dropped',
        colour: 'var(--faint)',
        marker: 'diamond',
        scattered: true,
        points: points.slice(rank),
      },
    ],
  };
}

const GAP = 14;

/** One block, the same without its oscillation, a low-rank copy and what that misses; and its singular values. */
export function BlockInspector({ inspection, tol, marks, ...size }: BlockInspectorProps): ReactNode {
  const { pictures, rows, cols, rank, numericalRank, error, sampled, isWhole } = inspection;
  const across = isWhole ? 3 : 4;
  const side = Math.floor(Math.min((size.width - (across - 1) * GAP - 10) / across, 0.36 * size.height));
  const left = (size.width - across * (side + GAP) + GAP) / 2 + 4;
  const isNarrow = side < 96;
  const panels = [
    { part: 'entries', title: 'entries', note: '' },
    { part: 'smooth', title: isNarrow ? 'smooth part' : 'no oscillation', note: '' },
    { part: 'approximation', title: `rank ${rank}`, note: '' },
    { part: 'residual', title: 'residual', note: scientific(error) },
  ] as const;
  const top = 44;
  const chartTop = top + side + 36;
  return (
    <svg {...size} role="group" aria-label="The selected block" data-rank={numericalRank}>
      <text y={12}>
        <tspan fontWeight={600}>
          {count(rows)} × {count(cols)} entries, rank {numericalRank}
        </tspan>
        <tspan className="tick">
          {' '}
          at {scientific(tol)}
          {sampled && ', from a sample'}
        </tspan>
      </text>
      {panels
        .filter(({ part }) => !isWhole || part !== 'smooth')
        .map(({ part, title, note }, k) => (
          <g key={k} data-part={part} transform={`translate(${left + k * (side + GAP)},${top})`}>
            <text x={side / 2} y={-8} textAnchor="middle">
              {title}
            </text>
            <rect width={side} height={side} className="well" />
            <ShadedImage x={0} y={0} width={side} height={side} picture={pictures[part]} />
            <text x={side / 2} y={side + 18} textAnchor="middle" className="tick">
              {note}
            </text>
          </g>
        ))}
      <g
        transform={`translate(${left},${top})`}
        data-part="marks"
        visibility={isWhole ? 'hidden' : undefined}
        strokeWidth={1.4}
        data-marks={marks.cols.length}
      >
        <path stroke="var(--row)" d={marks.rows.map((share) => `M-1,${share * side}h-6`).join('')} />
        <path stroke="var(--col)" d={marks.cols.map((share) => `M${share * side},${side + 1}v6`).join('')} />
        <text y={side + 20} className="tick">
          {marks.label}
        </text>
      </g>
      <g transform={`translate(0,${chartTop})`}>
        <LineChart
          width={size.width}
          height={size.height - chartTop}
          chart={singularValueChart(inspection, tol)}
          label="The block’s singular values, over the largest"
        />
      </g>
    </svg>
  );
}
