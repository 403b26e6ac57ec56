// Plane geometry on lists of vertices.
import type { Vertex } from './named-curves';

export const distanceOf = (a: Vertex, b: Vertex): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** Twice the area of the triangle, which is positive if it runs counterclockwise. */
export const crossOf = (o: Vertex, a: Vertex, b: Vertex): number =>
  (a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0]);

export const between = (from: Vertex, to: Vertex, share: number): Vertex => [
  from[0] + share * (to[0] - from[0]),
  from[1] + share * (to[1] - from[1]),
];

/** The share of the way along an edge at which it is nearest to a point. */
export function nearestShare(from: Vertex, to: Vertex, point: Vertex): number {
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  const share = ((point[0] - from[0]) * dx + (point[1] - from[1]) * dy) / (dx * dx + dy * dy);
  return Math.min(1, Math.max(0, share || 0));
}

export const gapTo = (from: Vertex, to: Vertex, point: Vertex): number =>
  distanceOf(point, between(from, to, nearestShare(from, to, point)));

/** The angle by which a path turns left at a vertex. */
export function turnAt(before: Vertex, at: Vertex, after: Vertex): number {
  const dot = (at[0] - before[0]) * (after[0] - at[0]) + (at[1] - before[1]) * (after[1] - at[1]);
  return Math.atan2(crossOf(before, at, after), dot);
}

/** The piece of an increasing table that holds a value, or the piece at the nearer end. */
export function pieceOf(table: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = table.length - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (table[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** Among equally far vertices the middle one is taken, or a staircase would take quadratic time. */
const MIDDLE_BIAS = 0.1;

/** The places of the vertices that keep a polyline within a tolerance, by Douglas and Peucker's splitting. */
export function simplified(vertices: readonly Vertex[], tolerance: number): number[] {
  const kept = [0];
  const ends = [vertices.length - 1];
  while (ends.length > 0) {
    const first = kept[kept.length - 1];
    const last = ends[ends.length - 1];
    let farthest = first;
    let most = 0;
    for (let k = first + 1; k < last; k++) {
      const gap = gapTo(vertices[first], vertices[last], vertices[k]);
      const score = gap * (1 + (MIDDLE_BIAS * Math.min(k - first, last - k)) / (last - first));
      if (gap > tolerance && score > most) [farthest, most] = [k, score];
    }
    if (farthest > first) ends.push(farthest);
    else kept.push(ends.pop() as number);
  }
  return kept;
}
