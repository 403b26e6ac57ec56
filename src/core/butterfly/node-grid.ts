// Tensor grids of Chebyshev nodes in boxes of any dimension, and interpolation from them one axis at a time.
import { realScratch, shareReals } from '../linalg/arithmetic';
import { type Matrix, zeros } from '../linalg/matrix';
import { alongAxis, type RealMatrix } from '../linalg/tensor';
import { scoped } from '../simd/scratch';
import { byAxis } from '../trees/points';
import { boxCentres } from '../trees/tree';
import { lagrangeMatrix, unitNodes } from './chebyshev';

export interface Grid {
  readonly dimension: number;
  /** Nodes along each axis. */
  readonly order: number;
}

/** The nodes of each box, one box after another, with `dimension` numbers a node. */
export function nodesOf({ dimension, order }: Grid, centres: Float64Array, width: number): Float64Array {
  const unit = unitNodes(order);
  const size = order ** dimension;
  const nodes = new Float64Array(size * centres.length);
  for (let axis = 0, stride = 1; axis < dimension; axis++, stride *= order) {
    for (let node = 0; node < size; node++) {
      const offset = width * unit[Math.floor(node / stride) % order];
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
  byAxis(points, dimension).forEach((along, axis) => {
    const lagrange = lagrangeMatrix(
      { centre: centre[axis], width },
      order,
      along,
      new Float64Array(rows * order),
    );
    const filled = rows * order ** axis;
    // Backwards, as the first slab is both read and written.
    for (let node = order - 1; node >= 0; node--)
      for (let first = 0; first < filled; first += rows)
        for (let i = 0; i < rows; i++)
          values[node * filled + first + i] = values[first + i] * lagrange[node * rows + i];
  });
  return { values, rows, cols: order ** dimension };
}

/** Along one axis, from a box's nodes to those of its lower and of its upper half. */
export function halvingMatrices(order: number): RealMatrix[] {
  return childMatrices({ dimension: 1, order }).map((matrix) => ({
    values: shareReals(matrix),
    rows: order,
    cols: order,
  }));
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

const childMatricesByGrid = new Map<number, Float64Array[]>();

/** The Lagrange matrices from a box's grid to those of its children. They are the same for every box. */
export function childMatrices(grid: Grid): Float64Array[] {
  const { dimension, order } = grid;
  let matrices = childMatricesByGrid.get(4 * order + dimension);
  if (!matrices) {
    const childNodes = (child: number): Float64Array =>
      nodesOf(grid, boxCentres({ dimension, low: -0.5, width: 1 }, 1, [child]), 0.5);
    matrices = Array.from({ length: 2 ** dimension }, (_, child) =>
      scoped(
        () => new Float64Array(gridToPoints(grid, new Float64Array(dimension), 1, childNodes(child)).values),
      ),
    );
    childMatricesByGrid.set(4 * order + dimension, matrices);
  }
  return matrices;
}
