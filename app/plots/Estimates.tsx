import type { ReactNode } from 'react';
import { scientific } from '../../src/core/units';
import type { SeriesStyle } from './parts/Legend';
import { clamp, polyline, type Size } from './parts/geometry';

interface Estimate extends SeriesStyle {
  readonly values: Float32Array;
  readonly error?: number;
}

const TITLE = 20;

/** Each contender's estimate over the true signal, in a panel of its own. */
export function Estimates({
  truth,
  estimates,
  ...size
}: Size & { truth: Float32Array; estimates: readonly Estimate[] }): ReactNode {
  const across = Math.min(
    estimates.length,
    size.width >= 560 ? 4 : estimates.some(({ label }) => label.length > 16) ? 1 : 2,
  );
  const width = (size.width + 14) / across - 14;
  const height = size.height / Math.ceil(estimates.length / across) - TITLE - 8;
  const reach = 1.3 * Math.max(1e-9, ...truth.map(Math.abs));
  const curve = (values: Float32Array): string =>
    polyline(
      Array.from(values, (value, k) => [
        ((k + 0.5) * width) / values.length,
        (height / 2) * (1 - clamp(value / reach, -1, 1)),
      ]),
    );
  return (
    <svg {...size} role="img" aria-label="Each contender’s estimate of the signal">
      {estimates.map(({ label, colour, values, error }, k) => (
        <g
          key={label}
          transform={`translate(${(k % across) * (width + 14)},${TITLE + Math.floor(k / across) * (height + TITLE + 8)})`}
          data-series={label}
          data-error={error}
        >
          <text y={-6} fontWeight={600}>
            {label}
          </text>
          <text x={width} y={-6} textAnchor="end" className="tick">
            {error !== undefined && `${width > 200 ? 'error ' : ''}${scientific(error)}`}
          </text>
          <rect width={width} height={height} rx={4} className="well" />
          <path
            d={curve(truth)}
            fill="none"
            stroke="var(--faint)"
            strokeWidth={4}
            opacity={0.45}
            strokeLinejoin="round"
          />
          <path d={curve(values)} fill="none" stroke={colour} strokeWidth={1.4} strokeLinejoin="round" />
        </g>
      ))}
    </svg>
  );
}
