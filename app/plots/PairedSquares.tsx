import { useId, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import type { PlanePartition, Polyline } from '../../src/core/pictures/kernel/partition';
import { count } from '../../src/core/units';
import { SIDE_COLOURS } from './parts/colours';
import { clamp, pointerIn, polyline, type Size } from './parts/geometry';
import { takeArrow } from './parts/keys';

interface PairedSquaresProps extends Size {
  readonly partition: PlanePartition;
  readonly variables: readonly [row: string, col: string];
  /** A point in each square. */
  readonly picked: Polyline;
  readonly onPick: (picked: Polyline) => void;
}

const KEY_STEP = 1 / 16;

/** The rows' square and the columns', each cut into boxes, with one pair of boxes joined: CDY Figures 1 and 2. */
export function PairedSquares({
  partition: { sides },
  variables,
  picked,
  onPick,
  ...size
}: PairedSquaresProps): ReactNode {
  const clip = useId();
  const gap = size.width < 500 ? 14 : 44;
  const side = Math.min((size.width - gap - 4) / 2, size.height - 44);
  const lefts = [0, 1].map((k) => size.width / 2 + (k ? gap / 2 : -gap / 2 - side));
  const top = 22;
  const path = (outlines: readonly Polyline[]): string =>
    outlines
      .map((outline) => polyline(outline.map(([down, across]) => [side * across, side * down])))
      .join('');
  const pick = (k: number, shares: number[]): void =>
    onPick(picked.with(k, [clamp(shares[0], 0, 0.999), clamp(shares[1], 0, 0.999)]));
  const onPointer = (event: MouseEvent): void => {
    const [x, y] = pointerIn(event);
    const k = Number(x > size.width / 2);
    if (event.type === 'click' || event.buttons) pick(k, [(y - top) / side, (x - lefts[k]) / side]);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const arrow = takeArrow(event);
    const k = Number(!event.shiftKey);
    if (arrow)
      pick(
        k,
        picked[k].map((share, axis) => share + KEY_STEP * arrow[axis]),
      );
  };
  const centres = picked.map(([down, across], k): [number, number] => [
    lefts[k] + side * across,
    top + side * down,
  ]);
  return (
    <svg
      {...size}
      tabIndex={0}
      role="img"
      aria-label="The two trees as squares. Arrow keys move the column box, and with Shift the row box."
      onClick={onPointer}
      onPointerMove={onPointer}
      onKeyDown={onKeyDown}
    >
      <clipPath id={clip}>
        <rect width={side} height={side} />
      </clipPath>
      {sides.map(({ lines, rings, box, dots, members }, k) => (
        <g
          key={k}
          transform={`translate(${lefts[k]},${top})`}
          fill="none"
          stroke={k ? SIDE_COLOURS.col : SIDE_COLOURS.row}
          data-members={members}
          data-part={k ? 'columns' : 'rows'}
        >
          <text
            x={side / 2}
            y={-9}
            textAnchor="middle"
            className="side-label"
            stroke="none"
            fill={k ? 'var(--col-ink)' : 'var(--row-ink)'}
          >
            {k ? 'columns' : 'rows'} ({variables[k]})
          </text>
          <rect width={side} height={side} className="well" />
          <g clipPath={`url(#${clip})`}>
            <path d={path(lines)} strokeWidth={lines.length > 300 ? 0.35 : 0.8} />
            <path d={path(rings)} strokeWidth={2.5} />
            {dots && (
              <path
                d={dots.map(([down, across]) => `M${side * across},${side * down}h0`).join('')}
                stroke="var(--ink)"
                strokeWidth={1.6}
                strokeLinecap="round"
              />
            )}
            <path
              d={`${path([box])}Z`}
              fill={k ? SIDE_COLOURS.col : SIDE_COLOURS.row}
              fillOpacity={0.7}
              stroke="var(--ink)"
              strokeWidth={1.5}
            />
          </g>
          <text x={side / 2} y={side + 17} textAnchor="middle" className="tick" stroke="none">
            {count(members)} points in the box
          </text>
        </g>
      ))}
      <path d={polyline(centres)} stroke="var(--ink)" strokeDasharray="3 3" pointerEvents="none" />
    </svg>
  );
}
