// Where segments should crowd: towards ends and corners, where the density is infinite, and in tight bends.
import { sumBy } from '../numbers';
import type { Curve, Obstacle } from './curves';
import type { Strand } from './joints';
import { distanceOf, pieceOf, simplified, turnAt } from './polyline';

/** A part of a strand between two corners or ends. No segment reaches past it. */
export interface Span {
  readonly strand: Strand;
  /** Its claim on the segments. A straight stretch of one wavelength weighs 1. */
  readonly weight: number;
  /** The distance along the curve at which a share of that weight is reached. */
  readonly placeOf: (share: number) => number;
}

/** Detail below this share of a wavelength, or of a smaller curve's size, makes no corner. */
const DETAIL = 5e-4;
/** In radians. */
const LEAST_CORNER = 0.5;
/** Grading reaches this many wavelengths from a corner. */
const REACH = 0.5;
const END_WEIGHT = 0.5;
const WEIGHT_A_RADIAN = 0.1;
/** So that even the shortest span is cut finer when the segments are doubled. */
const LEAST_WEIGHT = 2 / 15;
const GRADED_STEPS = 64;

/** The density grows as distance^(−strength/2) towards a corner that turns by this much. A free end turns by π. */
function strengthOf(turn: number): number {
  return (2 * turn) / (Math.PI + turn);
}

/** The vertices that give a strand its shape, as distances along the curve, and the turn at each. */
interface Shape {
  readonly places: number[];
  readonly turns: number[];
}

function shapeOf(curve: Curve, strand: Strand, detail: number): Shape {
  const { from, to, meeting } = strand;
  const [first, last] = [from, to].map((place) => pieceOf(curve.reached, place) + 1);
  const inner = [...curve.reached.subarray(first, last)].filter(
    (at) => at > from + detail && at < to - detail,
  );
  const all = [from, ...inner, to];
  const places = simplified(all.map(curve.at), detail).map((k) => all[k]);
  const points = places.map(curve.at);
  const turns = points.map((point, k) => {
    if (k > 0 && k < points.length - 1) return turnAt(points[k - 1], point, points[k + 1]);
    const count = meeting[k === 0 ? 0 : 1];
    if (count === 0) return turnAt(points[points.length - 2], point, points[1]);
    return (strand.side || 1) * (count === 1 ? Math.PI : Math.PI / 2);
  });
  return { places, turns };
}

/** `scale` is the distance over which the density would be smooth, but for the corners and bends. */
function spanOf(
  strand: Strand,
  { places, turns }: Shape,
  wavelength: number,
  scale: number,
  grading: number,
): Span {
  const from = places[0];
  const to = places[places.length - 1];
  // A smaller feature does less harm, and the error falls as the cube of the segments that it gets.
  const importance = (size: number): number => grading * Math.cbrt(Math.min(1, size / scale));
  const bending = turns.map((turn) => (Math.abs(turn) < LEAST_CORNER ? Math.abs(turn) : 0));
  const smoothWeights = [0];
  for (let k = 1; k < places.length; k++) {
    const length = places[k] - places[k - 1];
    const bend = (WEIGHT_A_RADIAN * importance(20 * length) * (bending[k - 1] + bending[k])) / 2;
    smoothWeights.push(smoothWeights[k - 1] + length / wavelength + bend);
  }

  const reach = Math.min(scale, to - from);
  // In a solid's hollow corner the density vanishes.
  const strengths = [turns[0], turns[turns.length - 1]].map((turn) =>
    Math.abs(turn) < LEAST_CORNER || turn * strand.side < 0 ? 0 : strengthOf(Math.abs(turn)),
  );
  // The k-th segment lies at about k³ from the corner, and they blend into the others at `reach`.
  const crowding = (strength: number, distance: number): number => {
    const share = Math.min(1, Math.max(0, distance / reach));
    return (END_WEIGHT * strength * importance(reach) * (3 * Math.cbrt(share) - share)) / 2;
  };
  const offsets = Array.from({ length: GRADED_STEPS }, (_, k) => reach * ((k + 1) / GRADED_STEPS) ** 3);
  const stops = Float64Array.from([
    ...places,
    ...offsets.flatMap((offset) => [from + offset, to - offset]).filter((at) => at > from && at < to),
  ]).sort();
  const weights = stops.map(
    (at) =>
      interpolated(places, smoothWeights, at) +
      crowding(strengths[0], at - from) +
      (crowding(strengths[1], reach) - crowding(strengths[1], to - at)),
  );
  const weight = weights[weights.length - 1];
  return {
    strand,
    weight: Math.max(LEAST_WEIGHT, weight),
    placeOf: (share) => interpolated(weights, stops, share * weight),
  };
}

function interpolated(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  const k = pieceOf(xs, x);
  return ys[k] + ((x - xs[k]) / (xs[k + 1] - xs[k]) || 0) * (ys[k + 1] - ys[k]);
}

/** `grading`, up to 1, scales the weight of corners and bends. */
export function gradedSpans({ curves, strands }: Obstacle, wavelength: number, grading: number): Span[] {
  const sizes = curves.map(({ vertices }) =>
    vertices.reduce((most, vertex) => Math.max(most, distanceOf(vertex, vertices[0])), 0),
  );
  return strands.flatMap((strand) => {
    const size = Math.min(wavelength, sizes[strand.curve]);
    const { places, turns } = shapeOf(curves[strand.curve], strand, DETAIL * size);
    const corners = [...turns.keys()].filter(
      (k) => k === 0 || k === turns.length - 1 || Math.abs(turns[k]) >= LEAST_CORNER,
    );
    return corners.slice(1).map((last, k) => {
      const [inSpan, turnsInSpan] = [places, turns].map((all) => all.slice(corners[k], last + 1));
      return spanOf(strand, { places: inSpan, turns: turnsInSpan }, wavelength, REACH * size, grading);
    });
  });
}

/** One for each strand, on which the segments are equal. */
export function evenSpans({ strands }: Obstacle): Span[] {
  return strands.map((strand) => ({
    strand,
    weight: strand.to - strand.from,
    placeOf: (share) => strand.from + share * (strand.to - strand.from),
  }));
}

export function weightOf(spans: readonly Span[]): number {
  return sumBy(spans, ({ weight }) => weight);
}
