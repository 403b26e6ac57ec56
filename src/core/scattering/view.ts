// The rectangle of the plane in which an obstacle's field is drawn.
import type { Vertex } from '../kernels/named-curves';

interface Outlines {
  readonly curves: readonly { readonly vertices: readonly Vertex[] }[];
}

export interface FieldView {
  readonly left: number;
  readonly bottom: number;
  readonly width: number;
  readonly height: number;
}

/** The named curves lie in it, and so does what is drawn beside them. */
export const USUAL_VIEW: FieldView = { left: -3, bottom: -2, width: 6, height: 4 };
const MARGIN = 1.8;
/** An obstacle that is smaller than this gets a closer view. */
const LEAST_SIZE = 0.05;

/** Pixels across a view: first, and at last. */
export const RESOLUTIONS = [384, 768] as const;
/** With fewer pixels than this to a wavelength, the grid does not hold the waves. */
export const LEAST_PIXELS = 3.5;

const USUAL_WAVES_IN_VIEW = 24;

export function usualWavelength({ width }: FieldView): number {
  return Number((width / USUAL_WAVES_IN_VIEW).toPrecision(2));
}

export function boundsOf({ curves }: Outlines): FieldView {
  const vertices = curves.flatMap((curve) => curve.vertices);
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => [
    vertices.reduce((least, vertex) => Math.min(least, vertex[axis]), Infinity),
    vertices.reduce((most, vertex) => Math.max(most, vertex[axis]), -Infinity),
  ]);
  return { left, bottom, width: right - left, height: top - bottom };
}

function holds(outer: FieldView, { left, bottom, width, height }: FieldView): boolean {
  const isAcross = left >= outer.left && left + width <= outer.left + outer.width;
  return isAcross && bottom >= outer.bottom && bottom + height <= outer.bottom + outer.height;
}

function around({ left, bottom, width, height }: FieldView): FieldView {
  const scale = MARGIN * Math.max(width / USUAL_VIEW.width, height / USUAL_VIEW.height);
  const size = { width: scale * USUAL_VIEW.width, height: scale * USUAL_VIEW.height };
  return { left: left + (width - size.width) / 2, bottom: bottom + (height - size.height) / 2, ...size };
}

/** A file's curves set the view, so that it stays still while more are drawn. */
export function viewOf(obstacle: Outlines, fromFiles?: Outlines): FieldView {
  const bounds = boundsOf(obstacle);
  const usual = fromFiles ? around(boundsOf(fromFiles)) : USUAL_VIEW;
  const isSpeck = !fromFiles && Math.max(bounds.width, bounds.height) < LEAST_SIZE;
  return holds(usual, bounds) && !isSpeck ? usual : around(bounds);
}
