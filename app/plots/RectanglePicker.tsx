import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import type { Window } from '../../src/core/linalg/window';
import { clamp, pointerIn, textWidth, type Size } from './parts/geometry';
import { takeArrow } from './parts/keys';
import { frameOf, pointCount, rectOf, type Trees } from './parts/matrix-frame';
import { MatrixView, Outline, type MatrixViewProps } from './parts/MatrixView';

/** The top, left, height and width of a part of K, as shares of its sides. */
export type Rectangle = readonly number[];

interface RectanglePickerProps extends Size, Omit<MatrixViewProps, 'frame' | 'marked'> {
  readonly trees: Trees;
  readonly rectangle: Rectangle;
  readonly label: string;
  readonly onChange: (rectangle: Rectangle) => void;
}

const KEY_STEP = 1 / 32;

export function windowOfRectangle(
  { rowTree, colTree }: Trees,
  [top, left, height, width]: Rectangle,
): Window {
  const span = (points: number, start: number, length: number): number[] => {
    const first = Math.min(points - 1, Math.round(start * points));
    return [first, clamp(Math.round(length * points), 1, points - first)];
  };
  const [row, rows] = span(pointCount(rowTree), top, height);
  const [col, cols] = span(pointCount(colTree), left, width);
  return { row, col, rows, cols };
}

/** K, on which a rectangle is dragged out, or moved if the drag starts inside it. */
export function RectanglePicker({
  width,
  height,
  trees,
  rectangle,
  label,
  onChange,
  ...view
}: RectanglePickerProps): ReactNode {
  const frame = frameOf({ width, height }, trees);
  const { square } = frame;
  const drag = useRef<{ from: number[]; moved?: Rectangle }>(undefined);
  const sharesAt = (event: PointerEvent): number[] => {
    const [x, y] = pointerIn(event);
    return [(y - square.y) / square.height, (x - square.x) / square.width].map((share) => clamp(share, 0, 1));
  };
  const change = (corner: number[], sides: readonly number[]): void =>
    onChange(
      [...corner.map((start, axis) => clamp(start, 0, 1 - sides[axis])), ...sides].map((share) =>
        Number(share.toFixed(4)),
      ),
    );
  const onPointerDown = (event: PointerEvent): void => {
    const from = sharesAt(event);
    const isInside = from.every(
      (share, axis) => share > rectangle[axis] && share < rectangle[axis] + rectangle[axis + 2],
    );
    drag.current = { from, moved: isInside && rectangle[2] * rectangle[3] < 0.5 ? rectangle : undefined };
    event.currentTarget.setPointerCapture(event.pointerId);
  };
  const onPointerMove = (event: PointerEvent): void => {
    if (!drag.current) return;
    const { from, moved } = drag.current;
    const to = sharesAt(event);
    if (moved)
      change(
        to.map((share, axis) => moved[axis] + share - from[axis]),
        moved.slice(2),
      );
    else
      change(
        to.map((share, axis) => Math.min(share, from[axis])),
        to.map((share, axis) => Math.abs(share - from[axis])),
      );
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const arrow = takeArrow(event);
    const stepped = (first: number, isStepped: boolean): number[] =>
      [0, 1].map((axis) =>
        clamp(rectangle[first + axis] + (isStepped ? KEY_STEP * (arrow?.[axis] ?? 0) : 0), 0, 1),
      );
    if (arrow) change(stepped(0, !event.shiftKey), stepped(2, event.shiftKey));
  };
  const rect = rectOf(frame, windowOfRectangle(trees, rectangle));
  const labelX = clamp(rect.x + rect.width / 2, textWidth(label) / 2 + 4, width - textWidth(label) / 2 - 4);
  return (
    <svg
      {...{ width, height, onPointerDown, onPointerMove, onKeyDown }}
      onLostPointerCapture={() => (drag.current = undefined)}
      className="drawable"
      tabIndex={0}
      role="img"
      aria-label={`A rectangle on K: ${label}. Arrow keys move it, and with Shift resize it.`}
    >
      <MatrixView {...view} frame={frame} marked={[]} />
      <Outline rect={rect} />
      <g
        className="readout"
        transform={`translate(${labelX},${rect.y - square.y > 26 ? rect.y - 25 : Math.min(rect.y + rect.height + 5, square.y + square.height - 24)})`}
      >
        <rect x={-textWidth(label) / 2 - 4} width={textWidth(label) + 8} height={20} rx={4} />
        <text y={14} textAnchor="middle" fontWeight={600} data-rectangle="">
          {label}
        </text>
      </g>
    </svg>
  );
}
