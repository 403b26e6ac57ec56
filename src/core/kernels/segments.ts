// Curves cut into short straight segments.
import { InputError } from '../errors';
import { bisectionOrder } from '../trees/bisection';
import { indexRange } from '../trees/points';
import type { Curve, Obstacle } from './curves';
import { evenSpans, gradedSpans, type Span, weightOf } from './grading';
import type { Strand } from './joints';
import type { Vertex } from './named-curves';
import { between, crossOf, distanceOf } from './polyline';

export interface Segments {
  readonly count: number;
  /** Two numbers a segment. */
  readonly midpoints: Float64Array;
  /** Unit vectors along them. */
  readonly tangents: Float64Array;
  readonly lengths: Float64Array;
  /** 1 with a solid on the left, −1 with one on the right, and 0 on a screen. */
  readonly sides: Int8Array;
  /** The same, but 0 too where the solid is too small to resonate. */
  readonly resonantSides: Int8Array;
  /** Where each curve's segments start, with their count as a last element. */
  readonly starts: readonly number[];
}

/** In wavelengths. The circle is the first to resonate, at 2.4. */
const LEAST_RESONANT_PERIMETER = 2;
/** With fewer segments than this to a unit of weight, there are none to spare for corners. */
const LEAST_TO_GRADE = 1.9;
/** Of a segment, as a share of its distance from the origin. */
const LEAST_LENGTH = 16 * Number.EPSILON;
/** Gauss's three nodes on [0, 1], with their weights. */
export const GAUSS_RULE = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 8 / 18],
  [0.5 + Math.sqrt(0.15), 5 / 18],
] as const;

/** How far a point is along segment j from its midpoint, and to its left, in lengths of that segment. */
export function inFrameOf(
  { midpoints, tangents, lengths }: Segments,
  j: number,
  x: number,
  y: number,
): [along: number, across: number] {
  const dx = (x - midpoints[2 * j]) / lengths[j];
  const dy = (y - midpoints[2 * j + 1]) / lengths[j];
  return [dx * tangents[2 * j] + dy * tangents[2 * j + 1], dy * tangents[2 * j] - dx * tangents[2 * j + 1]];
}

function canResonate({ side, perimeter }: Strand, wavelength: number): boolean {
  return side !== 0 && perimeter > LEAST_RESONANT_PERIMETER * wavelength;
}

/** The distances along the curve at which each strand is cut, its ends included. A span gets its share by weight. */
function cutsOf(spans: readonly Span[], count: number): Map<Strand, number[]> {
  const cuts = new Map<Strand, number[]>();
  const total = weightOf(spans);
  let reached = 0;
  let first = 0;
  spans.forEach(({ strand, weight, placeOf }, k) => {
    reached += weight;
    const last = count - (spans.length - 1 - k);
    const end = Math.min(last, Math.max(first + 1, Math.round((count * reached) / total)));
    const places = cuts.get(strand) ?? [strand.from];
    for (let j = first + 1; j <= end; j++) places.push(placeOf((j - first) / (end - first)));
    cuts.set(strand, places);
    first = end;
  });
  return cuts;
}

/** The ends of the segments. Chords would all lie inside a bend, so there the ends move out until the area is kept. */
function knotsOf({ at }: Curve, cuts: readonly number[], isLoop: boolean): Vertex[] {
  const points = cuts.map(at);
  const last = points.length - 1;
  const bulges = points.slice(1).map((to, k) => {
    let area = 0;
    for (const [share, weight] of GAUSS_RULE)
      area += weight * crossOf(points[k], to, at(cuts[k] + share * (cuts[k + 1] - cuts[k])));
    return area / distanceOf(points[k], to);
  });
  return points.map((point, k) => {
    if (!isLoop && (k === 0 || k === last)) return point;
    const before = (k + last - 1) % last;
    const after = k % last;
    if (!(bulges[before] * bulges[after] > 0)) return point;
    const from = points[before];
    const to = points[after + 1];
    const bulge = Math.sign(bulges[before]) * Math.min(Math.abs(bulges[before]), Math.abs(bulges[after]));
    const shift = bulge / distanceOf(from, to);
    return [point[0] - shift * (to[1] - from[1]), point[1] + shift * (to[0] - from[0])];
  });
}

/** With `grading`, they crowd towards ends and corners. Without it, they are equal along each strand. */
export function segmentsOf(obstacle: Obstacle, count: number, wavelength: number, grading: number): Segments {
  const { curves, strands } = obstacle;
  if (count < strands.length)
    throw new InputError(
      `The curves have ${strands.length} pieces, which need more than ${count} unknowns. Raise n.`,
    );
  const graded = grading > 0 ? gradedSpans(obstacle, wavelength, grading) : undefined;
  const spans =
    graded && count >= Math.max(graded.length, LEAST_TO_GRADE * weightOf(graded))
      ? graded
      : evenSpans(obstacle);
  const [midpoints, tangents] = [0, 1].map(() => new Float64Array(2 * count));
  const lengths = new Float64Array(count);
  const [sides, resonantSides] = [0, 1].map(() => new Int8Array(count));
  const starts: number[] = [];
  let j = 0;
  for (const [strand, cuts] of cutsOf(spans, count)) {
    const last = cuts.length - 1;
    const isLoop = strand.meeting[0] === 0;
    const knots = knotsOf(curves[strand.curve], cuts, isLoop && last > 2);
    while (starts.length <= strand.curve) starts.push(j);
    sides.fill(strand.side, j, j + last);
    if (canResonate(strand, wavelength)) resonantSides.fill(strand.side, j, j + last);
    for (let k = 0; k < last; k++, j++) {
      // A loop with a single segment has no chord, so that one reaches halfway around.
      const isWhole = last === 1 && distanceOf(knots[0], knots[1]) < 1e-3 * (strand.to - strand.from);
      const from = knots[k];
      const to = isWhole ? curves[strand.curve].at((cuts[0] + cuts[1]) / 2) : knots[k + 1];
      lengths[j] = distanceOf(from, to);
      if (!(lengths[j] > LEAST_LENGTH * Math.hypot(...from)))
        throw new InputError(
          `Near (${from.map((at) => Number(at.toPrecision(3))).join(', ')}) the segments are lost in the rounding of their coordinates. Move the curves nearer to the origin.`,
        );
      midpoints.set(between(from, to, 0.5), 2 * j);
      tangents.set([(to[0] - from[0]) / lengths[j], (to[1] - from[1]) / lengths[j]], 2 * j);
    }
  }
  while (starts.length <= curves.length) starts.push(count);
  return { count, midpoints, tangents, lengths, sides, resonantSides, starts };
}

/** The segments curve by curve, with neighbouring curves together. Blocks between scattered curves would have full rank. */
export function orderByPlace({ midpoints, starts }: Segments): Int32Array {
  const members = starts
    .slice(1)
    .map((end, k) => indexRange(starts[k], end - starts[k]))
    .filter(({ length }) => length > 0);
  const centres = members.flatMap((ofCurve) =>
    [0, 1].map((axis) => ofCurve.reduce((total, j) => total + midpoints[2 * j + axis], 0) / ofCurve.length),
  );
  const order = bisectionOrder({
    dimension: 2,
    count: members.length,
    coordinates: Float64Array.from(centres),
  });
  return Int32Array.from([...order].flatMap((curve) => [...members[curve]]));
}
