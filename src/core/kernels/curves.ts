// The curves that a setting names, mended and measured.
import { InputError } from '../errors';
import { entriesOf } from '../linalg/matrix';
import { describeFile, fileAt } from './files';
import { CURVE_SEPARATOR, namedCurve, type Trace, type Vertex, verticesIn } from './named-curves';

export interface Curve {
  readonly length: number;
  /** The point at a distance along it. */
  readonly at: (distance: number) => Vertex;
  /** Enough of its points to draw it. */
  readonly outline: readonly Vertex[];
  /** 1 or −1 where it has an inside: whether it runs around that counterclockwise. Otherwise 0. */
  readonly winding: number;
}

export interface Obstacle {
  readonly curves: readonly Curve[];
  readonly length: number;
  /** What was mended. */
  readonly notes: readonly string[];
}

const SMOOTH_PIECES = 8192;
const OUTLINE_PIECES = 512;
const MAX_CURVES = 1000;
/** Ends that are this share of its length apart close a curve. */
const CLOSING = 1e-6;
const MAX_LENGTH = 1e100;

const distanceOf = (a: Vertex, b: Vertex): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
const crossOf = (o: Vertex, a: Vertex, b: Vertex): number =>
  (a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0]);

/** The trace must be smooth on each of its pieces. */
function measured(trace: Trace, pieces: number): Curve {
  const reached = new Float64Array(pieces + 1);
  for (let k = 0; k < pieces; k++) {
    const [start, middle, end] = [0, 0.5, 1].map((share) => trace((k + share) / pieces));
    // Richardson's extrapolation, from one chord and from two.
    reached[k + 1] =
      reached[k] + (4 * (distanceOf(start, middle) + distanceOf(middle, end)) - distanceOf(start, end)) / 3;
  }
  const length = reached[pieces];
  const at = (distance: number): Vertex => {
    let piece = 0;
    for (let step = 2 ** Math.floor(Math.log2(pieces)); step >= 1; step /= 2)
      if (piece + step < pieces && reached[piece + step] <= distance) piece += step;
    return trace((piece + (distance - reached[piece]) / (reached[piece + 1] - reached[piece])) / pieces);
  };
  const outline = Array.from({ length: Math.min(pieces, OUTLINE_PIECES) + 1 }, (_, k) =>
    pieces > OUTLINE_PIECES ? at((k * length) / OUTLINE_PIECES) : trace(k / pieces),
  );
  const area = outline.reduce(
    (sum, vertex, k) => sum + crossOf(outline[0], outline[Math.max(0, k - 1)], vertex),
    0,
  );
  const isClosed =
    distanceOf(trace(0), trace(1)) <= CLOSING * length && Math.abs(area) > CLOSING * length ** 2;
  return { length, at, outline, winding: isClosed ? Math.sign(area) : 0 };
}

function polyline(vertices: readonly Vertex[]): Curve {
  const pieces = vertices.length - 1;
  return measured((t) => {
    const piece = Math.min(pieces - 1, Math.floor(t * pieces));
    const [from, to] = vertices.slice(piece, piece + 2);
    const share = t * pieces - piece;
    return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
  }, pieces);
}

/** A third column numbers the curves. */
function polylinesInFile(reference: string): Vertex[][] {
  const { name, rows, cols } = describeFile(reference);
  const isTurned = rows === 2 && cols > 3;
  const [count, fields] = isTurned ? [cols, rows] : [rows, cols];
  const parts = entriesOf(fileAt(reference));
  const isComplex = parts.some((part, k) => k % 2 && part !== 0);
  if (isComplex ? fields !== 1 : fields !== 2 && fields !== 3)
    throw new InputError(
      `${name} is ${rows} × ${cols}. A curve needs two real columns, x and y, and may have a third that numbers several curves.`,
    );
  const valueAt = (row: number, field: number): number =>
    isComplex ? parts[2 * row + field] : parts[2 * (isTurned ? field + 2 * row : row + count * field)];
  const polylines: Vertex[][] = [];
  for (let row = 0; row < count; row++) {
    const label = fields === 3 ? valueAt(row, 2) : 0;
    if (!Number.isInteger(label))
      throw new InputError(
        `The third column of ${name} numbers the curves, but row ${row + 1} has ${label}. Curves lie in the plane.`,
      );
    if (row === 0 || (fields === 3 && label !== valueAt(row - 1, 2))) polylines.push([]);
    polylines[polylines.length - 1].push([valueAt(row, 0), valueAt(row, 1)]);
  }
  return polylines;
}

function crossingOf({ outline: first, length }: Curve, { outline: second }: Curve): Vertex | undefined {
  for (let i = 1; i < first.length; i++)
    for (let j = first === second ? i + 2 : 1; j < second.length; j++) {
      if (first === second && i === 1 && distanceOf(first[0], first[j]) <= CLOSING * length) continue;
      const before = crossOf(second[j - 1], second[j], first[i - 1]);
      const after = crossOf(second[j - 1], second[j], first[i]);
      if (before > 0 === after > 0) continue;
      if (
        crossOf(first[i - 1], first[i], second[j - 1]) > 0 ===
        crossOf(first[i - 1], first[i], second[j]) > 0
      )
        continue;
      const along = (axis: number): number =>
        (before * first[i][axis] - after * first[i - 1][axis]) / (before - after);
      return [along(0), along(1)];
    }
  return undefined;
}

/** Where curves cross, they have no clear inside. */
function withCrossingsMended(curves: readonly Curve[], notes: string[]): Curve[] {
  return curves.map((curve, k) => {
    for (const other of curve.winding ? curves : [curve]) {
      const place = crossingOf(curve, other)?.map((at) => Number(at.toPrecision(3)));
      if (!place) continue;
      notes.push(
        `${curves.length > 1 ? `Curve ${k + 1}` : 'The curve'} crosses ${other === curve ? 'itself' : 'another'} at (${place.join(', ')}). It is taken as a thin screen that is joined there.`,
      );
      return { ...curve, winding: 0 };
    }
    return curve;
  });
}

/** It drops repeated vertices and lone points, and says so. It throws `InputError` where nothing is left. */
export function obstacleOf(setting: string): Obstacle {
  let repeated = 0;
  let points = 0;
  const mended = (given: readonly Vertex[]): Curve[] => {
    const vertices = given.filter((vertex, k) => k === 0 || distanceOf(vertex, given[k - 1]) > 0);
    if (vertices.length > 1) repeated += given.length - vertices.length;
    else points++;
    return vertices.length > 1 ? [polyline(vertices)] : [];
  };
  const curves = [...new Set(setting.split(CURVE_SEPARATOR))].flatMap((one) => {
    const written = verticesIn(one);
    return (
      namedCurve(one)?.map((trace) => measured(trace, SMOOTH_PIECES)) ??
      (written ? [written] : polylinesInFile(one)).flatMap(mended)
    );
  });
  const length = curves.reduce((total, curve) => total + curve.length, 0);
  if (curves.length === 0)
    throw new InputError('The curve is one point, and has no length. It needs two vertices that differ.');
  if (curves.length > MAX_CURVES)
    throw new InputError(`There are ${curves.length} curves, and ${MAX_CURVES} is the most.`);
  if (!(length < MAX_LENGTH && length > 1 / MAX_LENGTH))
    throw new InputError(
      `The curve is ${length.toExponential(0)} long, which cannot be computed with. Give it in other units.`,
    );
  const notes = [
    repeated > 0 && `Repeated vertices were dropped: ${repeated}.`,
    points > 0 && `Curves that are one point were dropped: ${points}.`,
  ].filter((note) => note !== false);
  return { curves: withCrossingsMended(curves, notes), length, notes };
}

/** Whether a point lies inside a closed curve. */
export function encloses({ outline, winding }: Curve, [x, y]: Vertex): boolean {
  const crossings = outline.filter((to, k) => {
    const from = outline[Math.max(0, k - 1)];
    return from[1] > y !== to[1] > y && x < from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]);
  });
  return winding !== 0 && crossings.length % 2 === 1;
}
