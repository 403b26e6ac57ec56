import { range } from 'd3';
import { type ReactNode, useId } from 'react';

export interface ColourBarProps {
  readonly x: number;
  readonly y: number;
  readonly width?: number;
  readonly title: string;
  readonly colour: (fraction: number) => string;
  /** Spread evenly from end to end. */
  readonly labels: readonly string[];
}

export function ColourBar({ x, y, width = 130, title, colour, labels }: ColourBarProps): ReactNode {
  const id = useId();
  return (
    <g transform={`translate(${x},${y})`}>
      <linearGradient id={id}>
        {range(17).map((k) => (
          <stop key={k} offset={k / 16} stopColor={colour(k / 16)} />
        ))}
      </linearGradient>
      <text x={-8} y={8} textAnchor="end" className="tick">
        {title}
      </text>
      <rect width={width} height={8} rx={2} fill={`url(#${id})`} />
      {labels.map((label, k) => (
        <text key={k} x={(k * width) / (labels.length - 1)} y={21} textAnchor="middle" className="tick">
          {label}
        </text>
      ))}
    </g>
  );
}
