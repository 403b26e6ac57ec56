export { clamp } from '../../../src/core/numbers';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Rect extends Size {
  readonly x: number;
  readonly y: number;
}

/** Where a pointer is, in the units of the SVG element that heard it. */
export function pointerIn(event: {
  clientX: number;
  clientY: number;
  currentTarget: Element;
}): [x: number, y: number] {
  // A nested SVG’s box is that of its content, so its transform says where its origin is.
  const {
    a: scale,
    e: left,
    f: top,
  } = (event.currentTarget as SVGSVGElement).getScreenCTM() ?? new DOMMatrix();
  return [(event.clientX - left) / scale, (event.clientY - top) / scale];
}

/** Near enough to lay out labels without measuring them. */
export function textWidth(text: string, fontSize = 12): number {
  return 0.56 * fontSize * text.replace(/\p{M}/gu, '').length;
}

/** The rectangle grown about its middle until it can be seen. */
export function atLeast({ x, y, width, height }: Rect, side: number): Rect {
  const wider = Math.max(0, side - width);
  const taller = Math.max(0, side - height);
  return { x: x - wider / 2, y: y - taller / 2, width: width + wider, height: height + taller };
}

/** Ascending places for labels, pushed apart until they are `pitch` apart and none is past `limit`. */
export function dodged(places: readonly number[], pitch: number, limit: number): number[] {
  const moved = [...places];
  for (let k = 1; k < moved.length; k++) moved[k] = Math.max(moved[k], moved[k - 1] + pitch);
  for (let k = moved.length - 1; k >= 0; k--)
    moved[k] = Math.min(moved[k], k + 1 < moved.length ? moved[k + 1] - pitch : limit);
  return moved;
}

/** The path through some points. D3's own would bring all its curves into the first page. */
export function polyline(points: readonly (readonly number[])[]): string {
  const path = points.map(([x, y], k) => `${k ? 'L' : 'M'}${x.toFixed(2)},${y.toFixed(2)}`).join('');
  return points.length === 1 ? `${path}Z` : path;
}
