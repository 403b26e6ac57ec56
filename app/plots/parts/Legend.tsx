import type { ReactNode } from 'react';
import { textWidth } from './geometry';
import { type Marker, markerPath } from './markers';

/** How one series is told from the others: never by colour alone. */
export interface SeriesStyle {
  readonly label: string;
  readonly colour: string;
  readonly dash?: string;
  readonly marker?: Marker;
  /** Markers without a line between them. */
  readonly scattered?: boolean;
}

const ROW_HEIGHT = 18;

interface LegendLayout {
  readonly items: readonly (SeriesStyle & { x: number; y: number })[];
  readonly height: number;
}

/** Flows the entries into rows between `left` and `right`. */
export function layOutLegend(styles: readonly SeriesStyle[], left: number, right: number): LegendLayout {
  let x = left;
  let y = 9;
  const items = styles.map((style) => {
    const width = 27 + textWidth(style.label);
    if (x > left && x + width > right) {
      x = left;
      y = y + ROW_HEIGHT;
    }
    x += width + 12;
    return { ...style, x: x - width - 12, y };
  });
  return { items, height: styles.length > 0 ? y + 18 : 8 };
}

export function Legend({ items }: LegendLayout): ReactNode {
  return items.map(({ label, colour, dash, marker, scattered, x, y }) => (
    <g key={label} transform={`translate(${x},${y})`}>
      {!scattered && <line x2={22} stroke={colour} strokeWidth={2} strokeDasharray={dash} />}
      {marker && <path d={markerPath(marker)} transform="translate(11)" fill={colour} />}
      <text x={27} dy="0.34em">
        {label}
      </text>
    </g>
  ));
}
