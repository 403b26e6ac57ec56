import type { Interval } from '../trees/tree';

const unitNodesByOrder = new Map<number, Float64Array>();

/** The Chebyshev extrema on [−½, ½]. */
export function unitNodes(order: number): Float64Array {
  let nodes = unitNodesByOrder.get(order);
  if (!nodes) {
    nodes = Float64Array.from({ length: order }, (_, t) => 0.5 * Math.cos((t * Math.PI) / (order - 1)));
    unitNodesByOrder.set(order, nodes);
  }
  return nodes;
}

export function chebyshevNodes({ centre, width }: Interval, order: number): Float64Array {
  const unit = unitNodes(order);
  const nodes = new Float64Array(order);
  for (let t = 0; t < order; t++) nodes[t] = centre + width * unit[t];
  return nodes;
}

/** The Lagrange polynomials of an interval's nodes at `points`, one column each, by the barycentric formula. */
export function lagrangeMatrix(
  { centre, width }: Interval,
  order: number,
  points: Float64Array,
  out: Float64Array,
): Float64Array {
  const nodes = unitNodes(order);
  for (let i = 0; i < points.length; i++) {
    const z = (points[i] - centre) / width;
    let sum = 0;
    for (let t = 0; t < order; t++) {
      const weight = (t % 2 ? -1 : 1) * (t === 0 || t === order - 1 ? 0.5 : 1);
      // On a node, one huge term makes that node's polynomial 1 and the rest vanish.
      sum += out[i + t * points.length] = weight / (z - nodes[t] || 1e-100);
    }
    for (let t = 0; t < order; t++) out[i + t * points.length] /= sum;
  }
  return out;
}
