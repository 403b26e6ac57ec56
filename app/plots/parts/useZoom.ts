import { useEffect, useEffectEvent, useRef, type SVGProps } from 'react';
import { clamp, type Size } from './geometry';
import { takeArrow } from './keys';
import type { Transform } from './zoom-gestures';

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

/** Dragging, pinching and the wheel. So that the page still scrolls, the wheel waits for a click or for Ctrl, and touch for a second finger. */
export function useZoom({
  width,
  height,
  zoom: [scale, x, y],
  unit,
  maxScale,
  onZoom,
}: ZoomOptions): SVGProps<SVGSVGElement> {
  const ref = useRef<SVGSVGElement>(null);
  const present = useEffectEvent(() => ({
    k: scale,
    x: width / 2 - scale * unit[0] * x,
    y: height / 2 - scale * unit[1] * y,
  }));
  const report = useEffectEvent(({ k, ...origin }: Transform) =>
    onZoom([k, (width / 2 - origin.x) / (k * unit[0]), (height / 2 - origin.y) / (k * unit[1])]),
  );
  useEffect(() => {
    const plot = ref.current as SVGSVGElement;
    const listening = import('./zoom-gestures').then(({ listenForZoom }) =>
      listenForZoom(plot, maxScale, present, report),
    );
    // Without the script, the keys and the buttons still zoom.
    listening.catch(() => undefined);
    return () =>
      void listening.then(
        (stop) => stop(),
        () => undefined,
      );
  }, [maxScale]);
  return {
    ref,
    tabIndex: 0,
    className: 'zoomable scrolls-down',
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
