import { range } from 'd3';
import type { ReactNode } from 'react';
import { polyline, type Size } from './parts/geometry';

const DECIBELS = 40;
const RING_DECIBELS = 10;

/** Sizes at even angles, in decibels below the largest. */
export function PolarPlot({
  sizes,
  label,
  ...size
}: Size & { sizes: Float64Array; label: string }): ReactNode {
  const radius = Math.min(size.width / 2 - 40, size.height / 2 - 22);
  const largest = sizes.reduce((most, value) => Math.max(most, value), Number.MIN_VALUE);
  const at = (turns: number, share: number): number[] => [
    share * radius * Math.cos(2 * Math.PI * turns),
    -share * radius * Math.sin(2 * Math.PI * turns),
  ];
  const points = Array.from(sizes, (value, k) =>
    at(k / sizes.length, Math.max(0, 1 + (20 * Math.log10(value / largest)) / DECIBELS)),
  );
  return (
    <svg {...size} role="img" aria-label={label}>
      <g transform={`translate(${size.width / 2},${size.height / 2})`}>
        {range(0, DECIBELS, RING_DECIBELS).map((below) => (
          <circle key={below} r={radius * (1 - below / DECIBELS)} className="grid" fill="none" />
        ))}
        {range(0, 360, 45).map((degrees) => {
          const [x, y] = at(degrees / 360, 1);
          return (
            <g key={degrees}>
              <line x2={x} y2={y} className="grid" />
              <text
                x={x * (1 + 20 / radius)}
                y={y * (1 + 13 / radius)}
                dy="0.32em"
                textAnchor="middle"
                className="tick"
              >
                {degrees}°
              </text>
            </g>
          );
        })}
        <path
          d={`${polyline(points)}Z`}
          fill="var(--accent)"
          fillOpacity={0.15}
          stroke="var(--accent)"
          strokeWidth={1.3}
          strokeLinejoin="round"
        />
        {range(RING_DECIBELS, DECIBELS, RING_DECIBELS).map((below) => (
          <text key={below} x={3} y={radius * (1 - below / DECIBELS) - 3} className="tick halo thin">
            −{below} dB
          </text>
        ))}
      </g>
    </svg>
  );
}
