// Where polylines touch, cross or retrace each other, and which of their edges have an inside.
import { InputError } from '../errors';
import type { Vertex } from './named-curves';
import { between, crossOf, distanceOf, gapTo, nearestShare } from './polyline';

export interface Polyline {
  readonly vertices: readonly Vertex[];
  /** The distance along it at each vertex. */
  readonly reached: Float64Array;
  readonly length: number;
}

/** A stretch of one polyline, which meets others at its ends alone. */
export interface Strand {
  readonly curve: number;
  /** Distances along that curve. */
  readonly from: number;
  readonly to: number;
  /** 1 with a solid on its left and the open plane on its right, −1 the other way around, and otherwise 0. */
  readonly side: number;
  /** Of that solid. */
  readonly perimeter: number;
  /** It is part of a loop, though perhaps of one within a solid. */
  readonly isClosed: boolean;
  /** How many strands end at its start and at its end: 1 at a free end, and 0 where it runs on into itself. */
  readonly meeting: readonly [start: number, end: number];
}

export interface Joined {
  /** In the order of the curves, without what retraces an earlier one. */
  readonly strands: Strand[];
  /** The first place where a curve crosses itself, for those that do. */
  readonly selfCrossings: Map<number, Vertex>;
}

/** Points of two curves meet if they are this share of the shorter one's length apart. */
export const MEETING = 1e-6;
const MAX_CROSSINGS = 20000;

/** Each end is a node: a vertex or a crossing, by its number. */
interface Edge {
  readonly curve: number;
  readonly ends: readonly [number, number];
  readonly from: number;
  readonly to: number;
}

/** Points in the plane, of which those that meet are one. */
class Nodes {
  readonly points: Vertex[] = [];
  readonly #parents: number[] = [];

  add(point: Vertex): number {
    this.points.push(point);
    return this.#parents.push(this.#parents.length) - 1;
  }

  rootOf(node: number): number {
    const parents = this.#parents;
    let root = node;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]];
    return root;
  }

  join(node: number, other: number): void {
    this.#parents[this.rootOf(other)] = this.rootOf(node);
  }
}

/** Visits the pairs of boxes that overlap, through a binary tree of boxes. Each is its left, bottom, right and top. */
function forOverlaps(leaves: Float64Array, visit: (first: number, second: number) => void): void {
  const firstLeaf = 2 ** Math.ceil(Math.log2(leaves.length / 4));
  const boxes = new Float64Array(8 * firstLeaf).map((_, k) => (k & 2 ? -Infinity : Infinity));
  boxes.set(leaves, 4 * firstLeaf);
  for (let k = 4 * firstLeaf - 1; k >= 4; k--) {
    const child = 2 * k - (k & 3);
    boxes[k] = (k & 2 ? Math.max : Math.min)(boxes[child], boxes[child + 4]);
  }
  const reaches = (a: number, b: number): boolean =>
    boxes[4 * a] <= boxes[4 * b + 2] && boxes[4 * a + 1] <= boxes[4 * b + 3];
  const descend = (a: number, b: number): void => {
    if (!reaches(a, b) || !reaches(b, a)) return;
    if (a >= firstLeaf) return a === b ? undefined : visit(a - firstLeaf, b - firstLeaf);
    descend(2 * a, 2 * b);
    descend(2 * a, 2 * b + 1);
    if (a !== b) descend(2 * a + 1, 2 * b);
    descend(2 * a + 1, 2 * b + 1);
  };
  descend(1, 1);
}

type Cut = readonly [share: number, node: number];

/** The edges, cut wherever another touches or crosses them. */
function cutEdges(curves: readonly Polyline[], nodes: Nodes, selfCrossings: Map<number, Vertex>): Edge[] {
  const { points } = nodes;
  const edges = curves.flatMap(({ vertices, reached }, curve) => {
    const corners = vertices.map((vertex) => nodes.add(vertex));
    return corners
      .slice(1)
      .map((end, k): Edge => ({ curve, ends: [corners[k], end], from: reached[k], to: reached[k + 1] }));
  });
  const slackOf = ({ curve }: Edge): number => MEETING * curves[curve].length;
  const cuts = new Map<Edge, Cut[]>();
  const cut = (edge: Edge, ...where: Cut): void => {
    if (!cuts.get(edge)?.push(where)) cuts.set(edge, [where]);
  };
  const touch = (edge: Edge, node: number, slack: number): boolean => {
    const from = points[edge.ends[0]];
    const to = points[edge.ends[1]];
    if (edge.ends.includes(node)) return true;
    if (gapTo(from, to, points[node]) > slack) return false;
    const end = edge.ends.find((one) => distanceOf(points[one], points[node]) <= slack);
    if (end === undefined) cut(edge, nearestShare(from, to, points[node]), node);
    else nodes.join(end, node);
    return true;
  };
  /** Where the line through another edge cuts this one. */
  const shareAt = ({ ends }: Edge, { ends: [from, to] }: Edge): number => {
    const before = crossOf(points[from], points[to], points[ends[0]]);
    return before / (before - crossOf(points[from], points[to], points[ends[1]]));
  };

  const boxes = new Float64Array(4 * edges.length).map((_, k) => {
    const edge = edges[k >> 2];
    const from = points[edge.ends[0]][k & 1];
    const to = points[edge.ends[1]][k & 1];
    return k & 2 ? Math.max(from, to) + slackOf(edge) : Math.min(from, to) - slackOf(edge);
  });
  let crossings = 0;
  forOverlaps(boxes, (i, j) => {
    const first = edges[i];
    const second = edges[j];
    const slack = Math.min(slackOf(first), slackOf(second));
    let touches = false;
    for (const node of second.ends) touches = touch(first, node, slack) || touches;
    for (const node of first.ends) touches = touch(second, node, slack) || touches;
    if (touches) return;
    const shares = [shareAt(first, second), shareAt(second, first)];
    if (!shares.every((share) => share > 0 && share < 1)) return;
    if (++crossings > MAX_CROSSINGS)
      throw new InputError(
        `The curves cross more than ${MAX_CROSSINGS} times. List each curve's vertices in their order along it.`,
      );
    const node = nodes.add(between(points[first.ends[0]], points[first.ends[1]], shares[0]));
    cut(first, shares[0], node);
    cut(second, shares[1], node);
    if (first.curve === second.curve && !selfCrossings.has(first.curve))
      selfCrossings.set(first.curve, points[node]);
  });

  return edges.flatMap((edge) => {
    const { curve, ends, from, to } = edge;
    const inner = cuts.get(edge)?.sort((a, b) => a[0] - b[0]);
    if (!inner) return edge;
    const stops: Cut[] = [[0, ends[0]], ...inner, [1, ends[1]]];
    return stops.slice(1).map(([share, node], k): Edge => {
      const [lastShare, last] = stops[k];
      if (distanceOf(points[last], points[node]) < slackOf(edge) / 2) nodes.join(last, node);
      return {
        curve,
        ends: [last, node],
        from: from + lastShare * (to - from),
        to: from + share * (to - from),
      };
    });
  });
}

/** The first edge between each two nodes. */
function distinctEdges(edges: readonly Edge[], nodes: Nodes): Edge[] {
  const seen = new Set<number>();
  return edges.flatMap((edge) => {
    const ends = [nodes.rootOf(edge.ends[0]), nodes.rootOf(edge.ends[1])] as const;
    const key = Math.min(...ends) * nodes.points.length + Math.max(...ends);
    if (ends[0] === ends[1] || seen.has(key)) return [];
    seen.add(key);
    return { ...edge, ends };
  });
}

/** What a walk goes around if it always turns as far left as it can. Around the outside of a solid, its area is negative. */
interface Face {
  area: number;
  perimeter: number;
}

/** Way 2k runs along edge k and way 2k + 1 runs back. It gives the face on the left of each, and the ways out of each node. */
function traceFaces(edges: readonly Edge[], points: readonly Vertex[]): { faces: Face[]; exits: number[][] } {
  const startOf = (way: number): number => edges[way >> 1].ends[way & 1];
  const headingOf = (way: number): number => {
    const from = points[startOf(way)];
    const to = points[startOf(way ^ 1)];
    return Math.atan2(to[1] - from[1], to[0] - from[0]);
  };
  const exits = points.map((): number[] => []);
  for (let way = 0; way < 2 * edges.length; way++) exits[startOf(way)].push(way);
  const next = new Int32Array(2 * edges.length);
  for (const ways of exits) {
    if (ways.length > 2) ways.sort((a, b) => headingOf(a) - headingOf(b));
    ways.forEach((way, k) => (next[way ^ 1] = ways.at(k - 1) as number));
  }
  const faces = new Array<Face>(next.length);
  for (let first = 0; first < next.length; first++) {
    const face = { area: 0, perimeter: 0 };
    for (let way = first; !faces[way]; way = next[way]) {
      faces[way] = face;
      face.area += crossOf(points[startOf(first)], points[startOf(way)], points[startOf(way ^ 1)]) / 2;
      face.perimeter += edges[way >> 1].to - edges[way >> 1].from;
    }
  }
  return { faces, exits };
}

/** It throws `InputError` where the curves cross too often. */
export function joinCurves(curves: readonly Polyline[]): Joined {
  const nodes = new Nodes();
  const selfCrossings = new Map<number, Vertex>();
  const edges = distinctEdges(cutEdges(curves, nodes, selfCrossings), nodes);
  const { faces, exits } = traceFaces(edges, nodes.points);
  const strands: Strand[] = [];
  let first = 0;
  edges.forEach(({ curve, ends: [, end], to }, k) => {
    const following = edges.at(k + 1);
    const runsOn =
      following?.curve === curve &&
      following.ends[0] === end &&
      following.from - to < 4 * MEETING * curves[curve].length;
    if (runsOn && exits[end].length === 2) return;
    const left = faces[2 * k];
    const right = faces[2 * k + 1];
    const side = Number(right.area < 0) - Number(left.area < 0);
    const [start] = edges[first].ends;
    strands.push({
      curve,
      from: edges[first].from,
      to,
      side,
      perimeter: (side > 0 ? right : left).perimeter,
      isClosed: left !== right,
      meeting: start === end && exits[end].length === 2 ? [0, 0] : [exits[start].length, exits[end].length],
    });
    first = k + 1;
  });
  return { strands, selfCrossings };
}
