import { range } from 'd3';
import { type PointerEvent, type ReactNode, useId, useState } from 'react';
import type { Vertex } from '../../src/core/kernels/named-curves';
import type { FieldPicture, Scattered } from '../../src/core/scattering/scatterer';
import type { FieldView } from '../../src/core/scattering/view';
import { clamp, pointerIn, polyline, type Size } from './parts/geometry';
import { takeArrow } from './parts/keys';
import { ShadesBar } from './parts/ShadedImage';
import { WaveImage } from './parts/WaveImage';

interface FieldPlotProps {
  readonly view: FieldView;
  readonly field?: FieldPicture;
  readonly outlines: Scattered['outlines'];
  readonly limit: number;
  readonly isAmplitude: boolean;
  readonly isMoving: boolean;
  /** In degrees. A source takes its place. */
  readonly angle: number;
  readonly source?: Vertex;
  readonly onAngle: (angle: number) => void;
  readonly onSource: (source: Vertex) => void;
  /** With it, a drag draws a curve, and a click a small disc. */
  readonly onStroke?: (vertices: Vertex[]) => void;
}

export const BAR_ROOM = 34;
/** In pixels: between the vertices of a stroke, and between its ends if they are to meet. */
const STROKE_STEP = 7;
const SNAP = 16;
const DISC_RADIUS = 9;
const DISC_SIDES = 16;
const KEY_DEGREES = 5;
const KEY_SHARE = 0.01;
const ARROW = 'M-22,-5H2V-13L22,0L2,13V5H-22Z';

function discAround([x, y]: Vertex): Vertex[] {
  return range(DISC_SIDES + 1).map((corner) => {
    const angle = (2 * Math.PI * (corner % DISC_SIDES)) / DISC_SIDES;
    return [x + DISC_RADIUS * Math.cos(angle), y + DISC_RADIUS * Math.sin(angle)];
  });
}

/** The field around some curves. A drag turns the plane wave, moves the source, or draws another curve. */
export function FieldPlot({
  view,
  field,
  outlines,
  angle,
  source,
  onAngle,
  onSource,
  onStroke,
  width,
  height,
  ...look
}: FieldPlotProps & Size): ReactNode {
  const clip = useId();
  const [stroke, setStroke] = useState<Vertex[]>();
  const scale = Math.min(width / view.width, (height - BAR_ROOM) / view.height);
  const area = {
    x: (width - scale * view.width) / 2,
    y: 0,
    width: scale * view.width,
    height: scale * view.height,
  };
  const toScreen = ([x, y]: Vertex): Vertex => [
    area.x + scale * (x - view.left),
    area.height - scale * (y - view.bottom),
  ];
  const digits = clamp(3 - Math.floor(Math.log10(view.width)), 0, 100);
  const inside = ([x, y]: Vertex, margin = 1): Vertex => [
    clamp(x, area.x + margin, area.x + area.width - margin),
    clamp(y, margin, area.height - margin),
  ];
  const toPlane = ([x, y]: Vertex): Vertex => [
    Number((view.left + (x - area.x) / scale).toFixed(digits)),
    Number((view.bottom + (area.height - y) / scale).toFixed(digits)),
  ];
  const centre = [area.x + area.width / 2, area.height / 2];
  const apart = (a: Vertex, b: Vertex): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

  const drag = (event: PointerEvent<SVGSVGElement>): void => {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const at = inside(pointerIn(event));
    if (onStroke)
      setStroke((points = []) =>
        points.length > 0 && apart(at, points[points.length - 1]) < STROKE_STEP ? points : [...points, at],
      );
    else if (source) onSource(toPlane(at));
    else onAngle(Math.round((180 * Math.atan2(at[1] - centre[1], centre[0] - at[0])) / Math.PI));
  };
  const endStroke = (): void => {
    if (!stroke) return;
    const [first] = stroke;
    const closes = stroke.length > 6 && apart(first, stroke[stroke.length - 1]) < SNAP;
    // One point has no length, and scatters nothing.
    const vertices = stroke.length === 1 ? discAround(inside(first, DISC_RADIUS + 1)) : stroke;
    onStroke?.((closes ? stroke.with(-1, first) : vertices).map(toPlane));
    setStroke(undefined);
  };

  const [cosine, sine] = [Math.cos, Math.sin].map((part) => part((angle * Math.PI) / 180));
  const reach = Math.min((area.width / 2 - 32) / Math.abs(cosine), (area.height / 2 - 32) / Math.abs(sine));
  const handle = source ? toScreen(source) : [centre[0] - reach * cosine, centre[1] + reach * sine];
  const ink = look.isAmplitude ? '#fff' : '#111';
  return (
    <svg
      {...{ width, height }}
      className="drawable"
      role="group"
      aria-label="The field around the curves"
      onPointerDown={(event) => {
        if (event.button !== 0 || apart(pointerIn(event), inside(pointerIn(event), 0)) > 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        drag(event);
      }}
      onPointerMove={drag}
      onPointerUp={endStroke}
      onPointerCancel={() => setStroke(undefined)}
    >
      <clipPath id={clip}>
        <rect {...area} />
      </clipPath>
      <rect {...area} fill={look.isAmplitude ? '#440154' : '#f7f7f7'} stroke="var(--line)" />
      {field && <WaveImage {...area} {...look} field={field} />}
      <g
        clipPath={`url(#${clip})`}
        fill="none"
        stroke={ink}
        strokeWidth={3}
        strokeLinecap="round"
        strokeLinejoin="round"
      >
        {outlines.map(({ vertices, isSolid }, k) => (
          <path
            key={k}
            d={polyline(vertices.map(toScreen))}
            fill={isSolid ? '#80858f' : undefined}
            data-curve=""
          />
        ))}
        {stroke && <path d={polyline(stroke)} />}
      </g>
      <g
        transform={`translate(${handle.join()}) rotate(${-angle})`}
        className="handle"
        style={{ fill: '#ffd23f' }}
        tabIndex={0}
        role="button"
        aria-label={
          source
            ? `The source, at ${source.join(', ')}. Arrow keys move it.`
            : `The wave travels at ${angle}°. Arrow keys turn it.`
        }
        onKeyDown={(event) => {
          const [down, right] = takeArrow(event) ?? [];
          if (down === undefined || right === undefined) return;
          const step = KEY_SHARE * area.width;
          if (source) onSource(toPlane(inside([handle[0] + step * right, handle[1] + step * down])));
          else onAngle((angle + KEY_DEGREES * (right - down)) % 360);
        }}
      >
        {source ? <circle r={8} /> : <path d={ARROW} />}
      </g>
      <ShadesBar
        x={width / 2 - 40}
        y={area.height + 9}
        title={look.isAmplitude ? 'amplitude' : 'wave'}
        picture={
          look.isAmplitude
            ? { map: 'magnitude', range: [0, look.limit] }
            : { map: 'signed', range: [-look.limit, look.limit] }
        }
      />
    </svg>
  );
}
