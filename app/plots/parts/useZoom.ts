import { select, zoom, ZoomTransform, type D3ZoomEvent } from 'd3';
import { useEffect, useEffectEvent, useMemo, useRef, type SVGProps } from 'react';
import { clamp, type Size } from './geometry';
import { takeArrow } from './keys';

/** A magnification, and the point of the plot's own plane that is in the middle. */
export type Zoom = readonly [scale: number, x: number, y: number];

interface ZoomOptions extends Size {
  readonly zoom: Zoom;
  /** Pixels to a unit of the plane along each axis, at magnification 1. */
  readonly unit: readonly [x: number, y: number];
  readonly maxScale: number;
  readonly onZoom: (zoom: Zoom) => void;
}

const PAN_SHARE = 0.2;

/** Dragging, pinching and the wheel, which waits for a click or for Ctrl so that the page still scrolls. */
export function useZoom({
  width,
  height,
  zoom: [scale, x, y],
  unit,
  maxScale,
  onZoom,
}: ZoomOptions): SVGProps<SVGSVGElement> {
  const ref = useRef<SVGSVGElement>(null);
  const report = useEffectEvent(({ transform, sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
    const [centreX, centreY] = transform.invert([width / 2, height / 2]);
    if (sourceEvent) onZoom([transform.k, centreX / unit[0], centreY / unit[1]]);
  });
  const behaviour = useMemo(() => zoom<SVGSVGElement, unknown>().scaleExtent([1, maxScale]), [maxScale]);
  useEffect(() => {
    const plot = ref.current as SVGSVGElement;
    const mayZoom = (event: MouseEvent): boolean =>
      event.type === 'wheel' ? event.ctrlKey || document.activeElement === plot : !event.button;
    select(plot).call(behaviour.filter(mayZoom).on('zoom', report));
    return () => void select(plot).on('.zoom', null);
  }, [behaviour]);
  useEffect(() => {
    select(ref.current).property(
      '__zoom',
      new ZoomTransform(scale, width / 2 - scale * unit[0] * x, height / 2 - scale * unit[1] * y),
    );
  });
  return {
    ref,
    tabIndex: 0,
    className: 'zoomable',
    onPointerDownCapture: ({ currentTarget }) => currentTarget.focus({ preventScroll: true }),
    onKeyDown: (event) => {
      const [down, right] = takeArrow(event) ?? [0, 0];
      const factor = { '+': 2, '=': 2, '-': 0.5 }[event.key] ?? 1;
      if (down || right || factor !== 1)
        onZoom([
          clamp(factor * scale, 1, maxScale),
          x + (right * PAN_SHARE * width) / (scale * unit[0]),
          y + (down * PAN_SHARE * height) / (scale * unit[1]),
        ]);
    },
  };
}
