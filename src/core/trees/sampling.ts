import type { PointSet } from './points';

const unitNodesByCount = new Map<number, Float64Array>();

/** Chebyshev extrema on [0, 1], ascending. */
function unitNodes(count: number): Float64Array {
  let nodes = unitNodesByCount.get(count);
  if (!nodes) {
    nodes = Float64Array.from({ length: count }, (_, k) => (1 - Math.cos((Math.PI * k) / (count - 1))) / 2);
    unitNodesByCount.set(count, nodes);
  }
  return nodes;
}

/**
 * `count` distinct points of a box, each as near as it can be to a Chebyshev node. A smooth function that is small
 * on them is small on the whole box. `members` lists the box's points in order along the line.
 */
export function nearChebyshevNodes(
  { coordinates }: PointSet,
  members: Int32Array,
  count: number,
): Int32Array {
  if (count >= members.length) return members;
  const low = coordinates[members[0]];
  const width = coordinates[members[members.length - 1]] - low;
  const nodes = unitNodes(count);
  const chosen = new Int32Array(count);
  for (let k = 0, first = 0; k < count; k++, first++) {
    const node = low + width * nodes[k];
    // Room is left for the nodes still to come.
    for (let last = members.length - count + k; first < last;) {
      const middle = (first + last) >> 1;
      if (coordinates[members[middle]] + coordinates[members[middle + 1]] < 2 * node) first = middle + 1;
      else last = middle;
    }
    chosen[k] = members[first];
  }
  return chosen;
}
