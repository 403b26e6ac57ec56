// The curves that a setting names, mended and measured.
import { InputError } from '../errors';
import { entriesOf } from '../linalg/matrix';
import { sumBy } from '../numbers';
import { airfoilOutline } from './airfoil';
import { describeFile, fileAt } from './files';
import { joinCurves, MEETING, type Polyline, type Strand } from './joints';
import { CURVE_SEPARATOR, namedCurve, type Trace, type Vertex, verticesIn } from './named-curves';
import { between, distanceOf, pieceOf } from './polyline';

/** Its vertices are the user's, or many points of a smooth curve. */
export interface Curve extends Polyline {
  /** The point at a distance along it. */
  readonly at: (distance: number) => Vertex;
}

export interface Obstacle {
  readonly curves: readonly Curve[];
  readonly strands: readonly Strand[];
  /** Of the strands together. */
  readonly length: number;
  /** What was mended. */
  readonly notes: readonly string[];
}

/** Enough that two smooth curves which coincide are seen to meet. */
const SMOOTH_PIECES = 2048;
const MAX_CURVES = 1000;
const MAX_LENGTH = 1e100;
/** Curves that are tangent share a shorter piece than this, which is not worth a word. */
const NOTABLE_SHARE = 2e-3;

/** `within` gives the point at a share of the way along a piece. */
function measured(
  vertices: readonly Vertex[],
  lengthOf: (piece: number) => number,
  within: (piece: number, share: number) => Vertex,
): Curve {
  const reached = new Float64Array(vertices.length);
  for (let k = 1; k < reached.length; k++) reached[k] = reached[k - 1] + lengthOf(k - 1);
  const at = (distance: number): Vertex => {
    const piece = pieceOf(reached, distance);
    return within(piece, (distance - reached[piece]) / (reached[piece + 1] - reached[piece]));
  };
  return { vertices, reached, length: reached[reached.length - 1], at };
}

function smooth(trace: Trace): Curve {
  const within = (piece: number, share: number): Vertex => trace((piece + share) / SMOOTH_PIECES);
  const vertices = Array.from({ length: SMOOTH_PIECES + 1 }, (_, k) => within(k, 0));
  const lengthOf = (piece: number): number => {
    const start = vertices[piece];
    const middle = within(piece, 0.5);
    const end = vertices[piece + 1];
    // Richardson's extrapolation, from one chord and from two.
    return (4 * (distanceOf(start, middle) + distanceOf(middle, end)) - distanceOf(start, end)) / 3;
  };
  return measured(vertices, lengthOf, within);
}

function polyline(vertices: readonly Vertex[]): Curve {
  return measured(
    vertices,
    (piece) => distanceOf(vertices[piece], vertices[piece + 1]),
    (piece, share) => between(vertices[piece], vertices[piece + 1], share),
  );
}

/** Without the vertices that all but meet the one before. The last vertex stays, as it may close the curve. */
function thinned(given: readonly Vertex[]): Vertex[] {
  const least = 2 * MEETING * polyline(given).length;
  const vertices = [given[0]];
  for (const vertex of given)
    if (distanceOf(vertex, vertices[vertices.length - 1]) > least) vertices.push(vertex);
  if (vertices.length > 1) vertices[vertices.length - 1] = given[given.length - 1];
  return vertices;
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
  return polylines.map((vertices) => (fields === 2 && airfoilOutline(vertices)) || vertices);
}

function requireLength(length: number): void {
  if (!(length < MAX_LENGTH && length > 1 / MAX_LENGTH))
    throw new InputError(
      `The curve is ${length.toExponential(0)} long, which cannot be computed with. Give it in other units.`,
    );
}

function readObstacle(setting: string): Obstacle {
  let repeated = 0;
  let points = 0;
  const mended = (given: readonly Vertex[]): Curve[] => {
    const repeats = given.filter((vertex, k) => k > 0 && distanceOf(vertex, given[k - 1]) === 0).length;
    const vertices = thinned(given);
    if (repeats < given.length - 1) requireLength(polyline(given).length);
    if (vertices.length > 1) repeated += repeats;
    else points++;
    return vertices.length > 1 ? [polyline(vertices)] : [];
  };
  const curves = [...new Set(setting.split(CURVE_SEPARATOR))].flatMap((one) => {
    const written = verticesIn(one);
    return namedCurve(one)?.map(smooth) ?? (written ? [written] : polylinesInFile(one)).flatMap(mended);
  });
  if (curves.length === 0)
    throw new InputError('The curve is one point, and has no length. It needs two vertices that differ.');
  if (curves.length > MAX_CURVES)
    throw new InputError(`There are ${curves.length} curves, and ${MAX_CURVES} is the most.`);
  const { strands, selfCrossings } = joinCurves(curves);
  const length = strands.reduce((total, { from, to }) => total + (to - from), 0);
  const retraced = sumBy(curves, (curve) => curve.length) - length;
  const [crossed, place] = [...selfCrossings].at(0) ?? [];
  const notes = [
    repeated > 0 && `Repeated vertices were dropped: ${repeated}.`,
    points > 0 && `Curves that are one point were dropped: ${points}.`,
    retraced > NOTABLE_SHARE * length &&
      `A length of ${Number(retraced.toPrecision(3))} is traced more than once, and counts once.`,
    crossed !== undefined &&
      `${curves.length > 1 ? `Curve ${crossed + 1}` : 'The curve'} crosses itself at (${place?.map((at) => Number(at.toPrecision(3))).join(', ')}), and is taken as joined there.`,
  ].filter((note) => note !== false);
  return { curves, strands, length, notes };
}

let latest: { setting: string; obstacle: Obstacle } | undefined;

/**
 * It drops repeated vertices, lone points and retraced pieces, and says so. It throws `InputError` where nothing is
 * left. The last one is kept, as each wavelength and each number of segments asks for it again.
 */
export function obstacleOf(setting: string): Obstacle {
  if (latest?.setting !== setting) latest = { setting, obstacle: readObstacle(setting) };
  return latest.obstacle;
}
