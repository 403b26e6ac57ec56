// The two usual layouts of an airfoil's file, as one closed outline.
import type { Vertex } from './named-curves';
import { distanceOf } from './polyline';

/** As a share of the chord: how far apart the two sides may start or end, and how far x may run backwards. */
const SLACK = 0.03;
const LEAST_POINTS_A_SIDE = 5;

/** Each side runs from the nose to the tail. */
function areSides(upper: readonly Vertex[], lower: readonly Vertex[]): boolean {
  if (Math.min(upper.length, lower.length) < LEAST_POINTS_A_SIDE) return false;
  const [upperTail, lowerTail] = [upper, lower].map((side) => side[side.length - 1]);
  const slack = SLACK * (upperTail[0] - upper[0][0]);
  return (
    distanceOf(upper[0], lower[0]) < slack &&
    Math.abs(upperTail[0] - lowerTail[0]) < slack &&
    [upper, lower].every((side) => side.every(([x], k) => k === 0 || x > side[k - 1][0] - slack))
  );
}

/** Lednicer's has a row that counts the points of the two sides, and then each side from the nose. */
function lednicerSides([counts, ...points]: readonly Vertex[]): Vertex[][] | undefined {
  if (!counts.every(Number.isInteger) || counts[0] + counts[1] !== points.length) return undefined;
  const upper = points.slice(0, counts[0]);
  const lower = points.slice(counts[0]);
  return areSides(upper, lower) ? [upper, lower] : undefined;
}

/** Selig's runs from the tail around the nose and back. Only its chord from 0 to 1 tells it from a slotted cavity. */
function seligSides(points: readonly Vertex[]): Vertex[][] | undefined {
  const nose = points.reduce((least, [x], k) => (x < points[least][0] ? k : least), 0);
  const upper = points.slice(0, nose + 1).reverse();
  const lower = points.slice(nose);
  const isSlender = points.every(([, y]) => Math.abs(y) < 0.3);
  const isThinAtTail = (share: number): boolean => {
    const [top, bottom] = [upper, lower].map((side) => side.find(([x]) => x > share) ?? side[0]);
    return Math.abs(top[1] - bottom[1]) < SLACK + (1 - share) / 2;
  };
  const isOnUnitChord = distanceOf(points[nose], [0, 0]) < SLACK && distanceOf(points[0], [1, 0]) < SLACK;
  return isOnUnitChord && isSlender && areSides(upper, lower) && [0.8, 0.9, 0.97].every(isThinAtTail)
    ? [upper, lower]
    : undefined;
}

/** The outline, closed across a blunt tail, if the rows are an airfoil's. */
export function airfoilOutline(rows: readonly Vertex[]): Vertex[] | undefined {
  const [upper, lower] = lednicerSides(rows) ?? seligSides(rows) ?? [];
  if (!upper) return undefined;
  const tail = upper[upper.length - 1];
  return [
    ...upper.reverse(),
    ...lower.slice(distanceOf(upper[upper.length - 1], lower[0]) === 0 ? 1 : 0),
    ...(distanceOf(tail, lower[lower.length - 1]) === 0 ? [] : [tail]),
  ];
}
