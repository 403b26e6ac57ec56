// D3's zooming, with all that it brings, is fetched only when a plot that zooms is first drawn.
import { type D3ZoomEvent, select, zoom, ZoomTransform } from 'd3';

/** A magnification, and where the plane's origin lies in the plot, in pixels. */
export interface Transform {
  readonly k: number;
  readonly x: number;
  readonly y: number;
}

/** `present` gives the transform that a gesture starts from. It returns the way to stop listening. */
export function listenForZoom(
  plot: SVGSVGElement,
  maxScale: number,
  present: () => Transform,
  onGesture: (transform: Transform) => void,
): () => void {
  const mayZoom = (event: MouseEvent | TouchEvent): boolean => {
    const { k, x, y } = present();
    select(plot).property('__zoom', new ZoomTransform(k, x, y));
    // An expanded figure has no page to scroll, unless it is embedded in one.
    if ('touches' in event)
      return event.touches.length > 1 || plot.closest('.expanded:not(.embedded)') !== null;
    return event.type === 'wheel' ? event.ctrlKey || document.activeElement === plot : !event.button;
  };
  const behaviour = zoom<SVGSVGElement, unknown>()
    .scaleExtent([1, maxScale])
    .filter(mayZoom)
    .on('zoom', ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => onGesture(transform));
  select(plot).call(behaviour);
  return () => void select(plot).on('.zoom', null);
}
