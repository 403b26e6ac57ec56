// Tensor grids of Chebyshev nodes in boxes of any dimension, and interpolation from them one axis at a time.
import { realScratch } from '../linalg/arithmetic';
import { type Matrix, zeros } from '../linalg/matrix';
import { alongAxis, type RealMatrix } from '../linalg/tensor';
import { scoped } from '../simd/scratch';
import { chebyshevNodes, childLagrangeMatrix, lagrangeMatrix } from './chebyshev';

export interface Grid {
  readonly dimension: number;
  /** Nodes along each axis. */
  readonly order: number;
}

/** The nodes of each box, one box after another, with `dimension` numbers a node. */
export function nodesOf({ dimension, order }: Grid, centres: Float64Array, width: number): Float64Array {
  const offsets = chebyshevNodes({ centre: 0, width }, order);
  const size = order ** dimension;
  const nodes = new Float64Array(size * centres.length);
  for (let axis = 0, stride = 1; axis < dimension; axis++, stride *= order) {
    for (let node = 0; node < size; node++) {
      const offset = offsets[Math.floor(node / stride) % order];
      for (
        let k = axis, to = node * dimension + axis;
        k < centres.length;
        k += dimension, to += size * dimension
      )
        nodes[to] = centres[k] + offset;
    }
  }
  return nodes;
}

/** From a box's grid to any points in it. */
export function gridToPoints(
  { dimension, order }: Grid,
  centre: Float64Array,
  width: number,
  points: Float64Array,
): RealMatrix {
  const rows = points.length / dimension;
  const values = realScratch(rows * order ** dimension).fill(1, 0, rows);
  for (let axis = 0, filled = rows; axis < dimension; axis++, filled *= order) {
    const along = points.filter((_, k) => k % dimension === axis);
    const lagrange = lagrangeMatrix(
      { centre: centre[axis], width },
      order,
      along,
      new Float64Array(rows * order),
    );
    // Backwards, as the first slab is both read and written.
    for (let node = order - 1; node >= 0; node--)
      for (let k = 0; k < filled; k++)
        values[node * filled + k] = values[k] * lagrange[node * rows + (k % rows)];
  }
  return { values, rows, cols: order ** dimension };
}

/** Along one axis, from a box's nodes to those of its lower and of its upper half. */
export function halvingMatrices(order: number): RealMatrix[] {
  return [0, 1].map((half) => {
    const values = realScratch(order * order);
    values.set(childLagrangeMatrix(order, half));
    return { values, rows: order, cols: order };
  });
}

/** Neighbouring children that lie in the same half along `axis`, as ranges of their places. */
function halvesAlong(
  grid: Grid,
  corners: Int32Array,
  axis: number,
  from: number,
  to: number,
): [half: number, from: number, to: number][] {
  let split = from;
  while (split < to && !((corners[split] >> (grid.dimension - 1 - axis)) & 1)) split++;
  const halves: [number, number, number][] = [
    [0, from, split],
    [1, split, to],
  ];
  return halves.filter(([, first, end]) => first < end);
}

/** Interpolates from a box's grid to each child's. Children on one side of an axis share the work on it. */
export function toChildren(
  grid: Grid,
  halving: RealMatrix[],
  corners: Int32Array,
  values: Matrix,
  take: (child: number, values: Matrix) => void,
): void {
  const descend = (axis: number, from: number, to: number, partial: Matrix): void => {
    if (axis === grid.dimension) return take(from, partial);
    for (const [half, first, end] of halvesAlong(grid, corners, axis, from, to))
      scoped(() => descend(axis + 1, first, end, alongAxis(halving[half], grid.order ** axis, partial)));
  };
  descend(0, 0, corners.length, values);
}

/** The adjoint of toChildren, for the transposes of the halving matrices. It adds to `total`. */
export function fromChildren(
  grid: Grid,
  joining: RealMatrix[],
  corners: Int32Array,
  give: (child: number) => Matrix,
  total: Matrix,
): Matrix {
  const ascend = (axis: number, from: number, to: number, sum: Matrix): Matrix => {
    for (const [half, first, end] of halvesAlong(grid, corners, axis, from, to)) {
      scoped(() => {
        const part =
          axis + 1 === grid.dimension ? give(first) : ascend(axis + 1, first, end, zeros(sum.rows, sum.cols));
        alongAxis(joining[half], grid.order ** axis, part, sum);
      });
    }
    return sum;
  };
  return ascend(0, 0, corners.length, total);
}
