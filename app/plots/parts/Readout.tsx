import type { ReactNode } from 'react';
import { clamp, type Size, textWidth } from './geometry';

const LINE_HEIGHT = 16;

interface ReadoutProps {
  readonly at: { readonly x: number; readonly y: number };
  readonly within: Size;
  /** The first is the heading. */
  readonly lines: readonly string[];
}

/** The values under the pointer, kept inside the plot. */
export function Readout({ at: { x, y }, within, lines }: ReadoutProps): ReactNode {
  const width = Math.max(...lines.map((line) => textWidth(line))) + 18;
  const height = lines.length * LINE_HEIGHT + 10;
  const left = clamp(x + 14 + width > within.width ? x - 14 - width : x + 14, 1, within.width - width - 1);
  const top = clamp(y - height - 8 < 0 ? y + 14 : y - height - 8, 1, within.height - height - 1);
  return (
    <g className="readout" transform={`translate(${left},${top})`} role="status">
      <rect width={width} height={height} rx={5} />
      {lines.map((line, k) => (
        <text key={k} x={9} y={17 + k * LINE_HEIGHT} fontWeight={k === 0 ? 600 : 400}>
          {line}
        </text>
      ))}
    </g>
  );
}
