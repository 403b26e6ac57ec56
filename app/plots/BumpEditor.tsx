import type { PointerEvent, ReactNode } from 'react';
import type { Shades } from '../../src/core/pictures/shades';
import { Axes, axisOf } from './parts/Axes';
import { ShadedImage, ShadesBar } from './parts/ShadedImage';
import { clamp, pointerIn, type Size } from './parts/geometry';
import { takeArrow } from './parts/keys';

/** x, which is periodic, and ξ/N. */
type Centre = readonly [x: number, frequency: number];

interface BumpEditorProps extends Size {
  readonly picture?: Shades;
  readonly centres: readonly Centre[];
  readonly onMove: (bump: number, centre: Centre) => void;
}

const KEY_STEP = 0.02;

/** The amplitude of K, with a handle on each of its Gaussians. */
export function BumpEditor({ picture, centres, onMove, ...size }: BumpEditorProps): ReactNode {
  const side = Math.min(size.width - 70, size.height - 84);
  const area = { x: (size.width - side) / 2 + 20, y: 12, width: side, height: side };
  const x = axisOf(
    { label: 'frequency ξ/N', type: 'linear', domain: [-0.5, 0.5] },
    [],
    [area.x, area.x + side],
    56,
  );
  const y = axisOf({ label: 'position x', type: 'linear', domain: [0, 1] }, [], [area.y, area.y + side], 56);
  const move = (bump: number, place: number, frequency: number): void =>
    onMove(bump, [Number(clamp(place, 0, 0.99).toFixed(2)), Number(clamp(frequency, -0.5, 0.5).toFixed(2))]);
  const drag = (bump: number, event: PointerEvent<SVGElement>): void => {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const [across, down] = pointerIn({
      ...event,
      currentTarget: event.currentTarget.ownerSVGElement as Element,
    });
    move(bump, y.scale.invert(down), x.scale.invert(across));
  };
  return (
    <svg {...size} className="untouchable" role="group" aria-label="The amplitude of K">
      <Axes x={x} y={y} area={area} />
      {picture && <ShadedImage {...area} picture={picture} />}
      {picture && (
        <ShadesBar
          x={area.x + side / 2 - 40}
          y={size.height - 24}
          width={120}
          picture={picture}
          title="amplitude"
        />
      )}
      {centres.map(([place, frequency], bump) => (
        <circle
          key={bump}
          cx={x.scale(clamp(frequency, -0.5, 0.5))}
          cy={y.scale((place + 1) % 1)}
          r={10}
          className="handle drawable"
          tabIndex={0}
          role="button"
          aria-label={`Bump ${bump + 1}, at x = ${place} and ξ/N = ${frequency}. Arrow keys move it.`}
          onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
          onPointerMove={(event) => drag(bump, event)}
          onKeyDown={(event) => {
            const arrow = takeArrow(event);
            if (arrow) move(bump, ((place + 1) % 1) + KEY_STEP * arrow[0], frequency + KEY_STEP * arrow[1]);
          }}
        />
      ))}
    </svg>
  );
}
