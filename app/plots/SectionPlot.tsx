import { type PointerEvent, type ReactNode, useId, useMemo, useState } from 'react';
import type { Section } from '../../src/core/seismic/panel';
import { Axes, axisOf } from './parts/Axes';
import { clamp, pointerIn, polyline, type Size } from './parts/geometry';
import { takeArrow } from './parts/keys';
import { shadesOfSection } from './parts/section-shades';
import { ShadedImage, ShadesBar } from './parts/ShadedImage';

/** Across the section, and in time. */
export type SectionPlace = readonly [across: number, time: number];

export interface SectionHandle {
  readonly at: SectionPlace;
  readonly label: string;
  readonly onMove: (to: SectionPlace) => void;
  readonly onRemove: () => void;
}

interface SectionPlotProps extends Size {
  readonly section: Section;
  readonly dt: number;
  readonly labels: readonly [across: string, time: string, value: string];
  readonly handles: readonly SectionHandle[];
  /** Places to number, from 1. */
  readonly marks?: readonly SectionPlace[];
  readonly curve?: readonly SectionPlace[];
  /** Words for the place under the pointer. */
  readonly note?: string;
  readonly onHover?: (place: SectionPlace | undefined) => void;
  /** Hears of a click that is on no handle. */
  readonly onPlace?: (place: SectionPlace) => void;
}

const KEY_SHARE = 0.01;
const RING = 11;
const MARK_OFFSET = 17;

/** Seismic lines side by side, with time running down, and handles to drag. */
export function SectionPlot({
  section,
  dt,
  labels,
  handles,
  marks = [],
  curve,
  note,
  onHover,
  onPlace,
  ...size
}: SectionPlotProps): ReactNode {
  const clip = useId();
  const [dragged, setDragged] = useState<number>();
  const picture = useMemo(() => shadesOfSection(section), [section]);
  const area = { x: 54, y: 22, width: size.width - 70, height: size.height - 92 };
  const ends = [section.first, section.first + section.count * section.step] as const;
  const x = axisOf({ label: labels[0], type: 'linear', domain: ends }, [], [area.x, area.x + area.width], 80);
  const y = axisOf(
    { label: labels[1], type: 'linear', domain: [0, section.length * dt] },
    [],
    [area.y, area.y + area.height],
    48,
  );
  const placeAt = ([across, down]: readonly number[]): SectionPlace => [
    x.scale.invert(clamp(across, area.x, area.x + area.width)),
    y.scale.invert(clamp(down, area.y, area.y + area.height)),
  ];
  const move = (event: PointerEvent<SVGSVGElement>): void => {
    const place = placeAt(pointerIn(event));
    if (dragged !== undefined) handles[dragged]?.onMove(place);
    onHover?.(place);
  };
  return (
    <svg
      {...size}
      className={handles.length > 0 ? 'untouchable' : undefined}
      role="group"
      aria-label={`${labels[2]} against ${labels[0]} and ${labels[1]}`}
      onPointerDown={move}
      onPointerMove={move}
      onLostPointerCapture={() => setDragged(undefined)}
      onPointerLeave={({ pointerType }) => pointerType === 'mouse' && onHover?.(undefined)}
    >
      <clipPath id={clip}>
        <rect {...area} />
      </clipPath>
      <Axes x={x} y={y} area={area} />
      <ShadedImage {...area} picture={picture} />
      <rect
        {...area}
        fill="transparent"
        stroke="var(--line)"
        cursor="crosshair"
        onClick={(event) =>
          onPlace?.(
            placeAt(pointerIn({ ...event, currentTarget: event.currentTarget.ownerSVGElement as Element })),
          )
        }
      />
      {curve && (
        <path
          d={polyline(curve.map(([across, time]) => [x.scale(across), y.scale(time)]))}
          clipPath={`url(#${clip})`}
          fill="none"
          stroke="#111"
          strokeWidth={2}
          strokeDasharray="6 4"
          pointerEvents="none"
          data-hyperbola=""
        />
      )}
      <text x={area.x + area.width / 2} y={13} textAnchor="middle" data-note="">
        {note}
      </text>
      {marks.map(([across, time], k) => {
        const left = x.scale(across);
        const top = y.scale(time);
        const side = left > area.x + area.width - 2 * MARK_OFFSET ? -1 : 1;
        return (
          <g key={k} pointerEvents="none" data-mark="">
            {handles.length === 0 && <circle cx={left} cy={top} r={RING - 3} fill="none" stroke="#111" />}
            <text
              x={left + side * MARK_OFFSET}
              y={clamp(top - 5, area.y + 12, area.y + area.height)}
              textAnchor="middle"
              style={{ fill: '#111', stroke: '#fff', strokeWidth: 3, paintOrder: 'stroke', fontWeight: 600 }}
            >
              {k + 1}
            </text>
          </g>
        );
      })}
      {handles.map(({ at, label, onMove, onRemove }, k) => {
        const centre = [x.scale(at[0]), y.scale(at[1])];
        return (
          <circle
            key={k}
            cx={clamp(centre[0], area.x, area.x + area.width)}
            cy={clamp(centre[1], area.y, area.y + area.height)}
            r={RING}
            className="handle"
            style={{ fill: 'transparent', strokeWidth: 1.25 }}
            tabIndex={0}
            role="button"
            aria-label={`${label}. Arrow keys move it, and Delete removes it.`}
            onPointerDown={({ currentTarget, pointerId }) => {
              currentTarget.setPointerCapture(pointerId);
              setDragged(k);
            }}
            onFocus={() => onHover?.(at)}
            onDoubleClick={onRemove}
            onKeyDown={(event) => {
              const arrow = takeArrow(event);
              if (arrow)
                onMove(
                  placeAt([
                    centre[0] + KEY_SHARE * area.width * arrow[1],
                    centre[1] + KEY_SHARE * area.height * arrow[0],
                  ]),
                );
              if (event.key === 'Delete' || event.key === 'Backspace') onRemove();
            }}
          />
        );
      })}
      <ShadesBar
        x={area.x + area.width / 2 - 40}
        y={size.height - 24}
        width={120}
        picture={picture}
        title={labels[2]}
      />
    </svg>
  );
}
