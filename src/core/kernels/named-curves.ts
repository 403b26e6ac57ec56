// The curves that have names, and how a setting names curves.
import { isReference } from './files';

export type Vertex = readonly [x: number, y: number];

/** A curve, as t runs from 0 to 1. */
export type Trace = (t: number) => Vertex;

function arc(from: number, to: number): Trace {
  return (t) => {
    const angle = 2 * Math.PI * (from + t * (to - from));
    return [Math.cos(angle), Math.sin(angle)];
  };
}

function upright(from: number, to: number): Trace {
  return (t) => [0, from + t * (to - from)];
}

export const NAMED_CURVES: Readonly<Record<string, readonly Trace[]>> = {
  semicircle: [arc(0, 0.5)],
  spiral: [(t) => [(1 + t) * Math.cos(2 * Math.PI * t), (1 + t) * Math.sin(2 * Math.PI * t)]],
  cavity: [arc(-0.42, 0.42)],
  dish: [(t) => [1 - (2.8 * t - 1.4) ** 2 / 4, 2.8 * t - 1.4]],
  slits: [upright(-2, -0.45), upright(-0.25, 0.25), upright(0.45, 2)],
  circle: [arc(0, 1)],
};

export const USUAL_CURVE = 'semicircle';

/** Between the curves of a setting, and between the vertices of one that is written out as x,y_x,y. */
export const CURVE_SEPARATOR = '~';
export const VERTEX_SEPARATOR = '_';

export function namedCurve(name: string): readonly Trace[] | undefined {
  const known = name === 'arc' ? USUAL_CURVE : name;
  return Object.hasOwn(NAMED_CURVES, known) ? NAMED_CURVES[known] : undefined;
}

export function verticesIn(text: string): Vertex[] | undefined {
  const pairs = text
    .split(VERTEX_SEPARATOR)
    .map((pair) => pair.split(',').map((number) => Number(number || NaN)));
  const isVertex = (pair: number[]): pair is [number, number] =>
    pair.length === 2 && pair.every(Number.isFinite);
  return pairs.every(isVertex) ? pairs : undefined;
}

/** Each is a name, a file, or vertices. */
export function isCurveList(text: string): boolean {
  return text.split(CURVE_SEPARATOR).every((one) => (namedCurve(one) ?? verticesIn(one)) || isReference(one));
}
