import { range } from 'd3';
import { useId, useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import type { Rows } from '../../src/core/formats/csv';
import type { Shades } from '../../src/core/pictures/shades';
import { pointerIn, type Size } from './parts/geometry';
import { takeArrow } from './parts/keys';
import { shadesRows, useShadeReadout } from './parts/shade-values';
import { ShadedImage, ShadesBar } from './parts/ShadedImage';

export interface ImagePanel {
  readonly title: string;
  readonly picture?: Shades;
  /** Under the title. */
  readonly note?: string;
  readonly stale?: boolean;
  /** An SVG path to draw over it, in hundredths of its side. */
  readonly marks?: string;
  /** `source`: it can be painted on, and shows the curve. `data`: pointing at it picks the curve. */
  readonly role?: 'source' | 'data';
}

/** Shares of a panel's height and width. */
export type Spot2d = readonly [down: number, across: number];

interface ImagePanelsProps extends Size {
  readonly panels: readonly ImagePanel[];
  /** The half axes of the ellipse that the data at a point draw on, in the plane that is shown. */
  readonly curveAt?: (point: Spot2d) => readonly number[];
  readonly onStroke?: (stroke: readonly Spot2d[]) => void;
  /** As a share of the side, with its colour. */
  readonly brush?: { readonly width: number; readonly colour: string };
}

const GAP = 16;
const HEAD = 36;
const FOOT = 34;
const KEY_STEP = 1 / 32;

/** How many stand in a row, so that each is as wide as its title. */
function panelsAcross(panels: number, width: number): number {
  if (width < 620 && panels > 3) return 2;
  return width < 780 && panels > 4 ? 3 : panels;
}

export function panelsHeight(panels: number, width: number, largest = 340): number {
  const across = panelsAcross(panels, width);
  return Math.ceil(panels / across) * (Math.min(largest, (width + GAP) / across - GAP) + HEAD + FOOT);
}

/** Square pictures side by side, of an image and what is made from it. */
export function ImagePanels({ panels, curveAt, onStroke, brush, ...size }: ImagePanelsProps): ReactNode {
  const clip = useId();
  const across = panelsAcross(panels.length, size.width);
  const side = Math.floor(
    Math.min(
      (size.width + GAP) / across - GAP,
      size.height / Math.ceil(panels.length / across) - HEAD - FOOT,
    ),
  );
  const left = (size.width - across * (side + GAP) + GAP) / 2;
  const rects = panels.map((_, k) => ({
    x: left + (k % across) * (side + GAP),
    y: HEAD + Math.floor(k / across) * (side + HEAD + FOOT),
    width: side,
    height: side,
  }));
  const [point, setPoint] = useState<Spot2d>([0.4, 0.6]);
  const [stroke, setStroke] = useState<readonly Spot2d[]>();
  const [readout, reading] = useShadeReadout(
    size,
    panels.flatMap(({ picture }, k) => (picture && !stroke ? [{ rect: rects[k], picture }] : [])),
  );
  const sharesIn = (role: ImagePanel['role'], event: PointerEvent): Spot2d => {
    const [x, y] = pointerIn(event);
    const rect = rects.find((_, k) => panels[k].role === role);
    return rect ? [(y - rect.y) / side, (x - rect.x) / side] : [-1, -1];
  };
  const isInside = (shares: Spot2d): boolean => shares.every((share) => share >= 0 && share < 1);
  const onPointerMove = (event: PointerEvent<SVGSVGElement>): void => {
    reading.onPointerMove?.(event);
    if (isInside(sharesIn('data', event))) setPoint(sharesIn('data', event));
    if (stroke || (event.type === 'pointerdown' && brush && isInside(sharesIn('source', event)))) {
      event.currentTarget.setPointerCapture(event.pointerId);
      setStroke([...(stroke ?? []), sharesIn('source', event)]);
    }
  };
  const endStroke = (): void => {
    if (stroke) onStroke?.(stroke);
    setStroke(undefined);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const arrow = takeArrow(event);
    if (arrow) setPoint([(point[0] + KEY_STEP * arrow[0] + 1) % 1, (point[1] + KEY_STEP * arrow[1] + 1) % 1]);
    if (event.key === 'Enter' && brush) onStroke?.([point]);
  };
  const axes = curveAt?.(point);
  return (
    <svg
      {...size}
      {...reading}
      {...{ onPointerMove, onKeyDown }}
      onPointerDown={onPointerMove}
      onLostPointerCapture={endStroke}
      className={brush && 'untouchable'}
      tabIndex={0}
      role="img"
      aria-label={`${panels.map(({ title }) => title).join(', ')}.${curveAt ? ' Arrow keys move the marked point, and Enter paints there.' : ''}`}
    >
      <clipPath id={clip}>
        <rect width={side} height={side} />
      </clipPath>
      {panels.map(({ title, picture, note, stale, role, marks }, k) => (
        <g key={k} transform={`translate(${rects[k].x},${rects[k].y})`} data-panel={title} data-stale={stale}>
          <text x={side / 2} y={-22} textAnchor="middle" fontWeight={600}>
            {title}
          </text>
          <text x={side / 2} y={-7} textAnchor="middle" className="tick">
            {note}
          </text>
          <rect width={side} height={side} className="well" />
          {picture && (
            <g opacity={stale ? 0.35 : 1}>
              <ShadedImage x={0} y={0} width={side} height={side} picture={picture} />
            </g>
          )}
          {picture && <ShadesBar x={0.2 * side} y={side + 7} width={0.6 * side} picture={picture} title="" />}
          <g clipPath={`url(#${clip})`} fill="none" pointerEvents="none">
            {marks && (
              <path
                d={marks}
                transform={`scale(${side / 100})`}
                stroke="#fff"
                strokeOpacity={0.75}
                strokeWidth={50 / side}
                data-part="marks"
              />
            )}
            {role && axes && (
              <circle cx={side * point[1]} cy={side * point[0]} r={3.5} fill="var(--col)" stroke="#111" />
            )}
            {role === 'source' &&
              axes &&
              range(9).map((copy) => (
                <ellipse
                  key={copy}
                  cx={side * (point[1] + (copy % 3) - 1)}
                  cy={side * (point[0] + Math.floor(copy / 3) - 1)}
                  rx={side * axes[1]}
                  ry={side * axes[0]}
                  stroke="var(--col)"
                  strokeWidth={2}
                  data-axes={copy === 4 ? axes.join() : undefined}
                />
              ))}
            {role === 'source' && stroke && brush && (
              <path
                d={`M${stroke.map(([down, right]) => [side * right, side * down].join()).join('L')}h0`}
                stroke={brush.colour}
                strokeWidth={brush.width * side}
                strokeLinecap="round"
                strokeLinejoin="round"
              />
            )}
          </g>
        </g>
      ))}
      {readout}
    </svg>
  );
}

export function panelRows(panels: readonly ImagePanel[]): Rows {
  return [
    ['panel', 'row', 'column', 'value'],
    ...panels.flatMap(({ title, picture }) =>
      picture
        ? shadesRows(picture)
            .slice(1)
            .map((row) => [title, ...row])
        : [],
    ),
  ];
}
