// The blocks of the preliminary interpolative butterfly factorization, IBF section 3. Each has a closed form,
// so it is made where it is needed. The column half's blocks are the row half's for the phase −Φ(ξ, x).
//
// Error: where Φ is analytic and two boxes are complementary, O(log²(1/ε)) nodes an axis give every entry of
// their block to ε, whatever N is: CDY Theorem 3.3, which is stated for the plane. Its constant is unknown, so
// ibf-order.ts finds the order by measuring.
import { kernelFor } from '../kernels/catalogue';
import { evaluate, oscillationOf, wavesSeenFrom } from '../kernels/evaluate';
import type { Kernel, KernelSpec } from '../kernels/kernel';
import { modulate, shareReals } from '../linalg/arithmetic';
import { blank, colRange, type Matrix, rowRange } from '../linalg/matrix';
import { doublesAt, integersAt, type Pointer } from '../simd/machine';
import { indexRange, type PointSet } from '../trees/points';
import { boxCentres } from '../trees/tree';
import type { Side } from './butterfly';
import { childMatrices, type Grid, gridToPoints, nodesOf } from './node-grid';

export interface Interpolant {
  readonly spec: KernelSpec;
  /** Chebyshev nodes along each axis of a box. */
  readonly order: number;
}

/** Two complementary levels, seen from one half. */
export interface Station extends Interpolant {
  readonly side: Side;
  readonly nearLevel: number;
  readonly farLevel: number;
}

/** The near tree's points in tree order, and where its leaves start, in the shared memory. */
export interface SharedLeaves {
  readonly points: Pointer;
  readonly starts: Pointer;
}

function pointSets(kernel: Kernel, side: Side): [near: PointSet, far: PointSet] {
  return side === 'row' ? [kernel.rows, kernel.cols] : [kernel.cols, kernel.rows];
}

export function gridOf({ spec, order }: Interpolant): Grid {
  return { order, dimension: kernelFor(spec).rows.dimension };
}

/** A box, by its centre's coordinates. */
export interface Box {
  readonly centre: Float64Array;
  readonly width: number;
}

export function boxOf(points: PointSet, level: number, box: number): Box {
  return { centre: boxCentres(points, level, [box]), width: points.width / 2 ** level };
}

/** Takes the carrier of each far box off the nodes, interpolates, and puts it back on the targets: (14). */
function modulatedInterpolation(atTargets: Matrix, lagrange: Float64Array, atNodes: Matrix): Matrix {
  const order = atNodes.rows;
  const block = blank(atTargets.rows, order * atNodes.cols);
  for (let far = 0; far < atNodes.cols; far++) {
    modulate(
      colRange(atTargets, far, 1),
      lagrange,
      colRange(atNodes, far, 1),
      colRange(block, far * order, order),
    );
  }
  return block;
}

/** From a box's nodes to any points in it, for each far box's centre side by side. */
export function interpolationBlock(
  interpolant: Interpolant,
  side: Side,
  { centre, width }: Box,
  points: Float64Array,
  farCentres: Float64Array,
): Matrix {
  const kernel = kernelFor(interpolant.spec);
  const grid = gridOf(interpolant);
  return modulatedInterpolation(
    wavesSeenFrom(kernel, side, points, farCentres),
    gridToPoints(grid, centre, width, points).values,
    wavesSeenFrom(kernel, side, nodesOf(grid, centre, width), farCentres),
  );
}

/** A block of U, (34), or of V, (24). */
export function leafBlock(station: Station, leaves: SharedLeaves, leaf: number): Matrix {
  const { spec, side, nearLevel, farLevel } = station;
  const [near, far] = pointSets(kernelFor(spec), side);
  const [start, end] = integersAt(leaves.starts + 4 * leaf, 2);
  const points = doublesAt(leaves.points + 8 * near.dimension * start, near.dimension * (end - start));
  return interpolationBlock(
    station,
    side,
    boxOf(near, nearLevel, leaf),
    points,
    boxCentres(far, farLevel, indexRange(0, 2 ** (near.dimension * farLevel))),
  );
}

let latest: { station: Station; parent: number; nodes: Float64Array } | undefined;

/** The nodes of a near box's children, and then its own. Groups come box by box, so the last are kept. */
function familyNodes(station: Station, parent: number): Float64Array {
  if (latest?.station === station && latest.parent === parent) return latest.nodes;
  const grid = gridOf(station);
  const [near] = pointSets(kernelFor(station.spec), station.side);
  const arity = 2 ** grid.dimension;
  const { centre, width } = boxOf(near, station.nearLevel, parent);
  const children = boxCentres(near, station.nearLevel + 1, indexRange(arity * parent, arity));
  const nodes = Float64Array.from([...nodesOf(grid, children, width / 2), ...nodesOf(grid, centre, width)]);
  latest = { station, parent, nodes };
  return nodes;
}

/** The blocks of a group of G, (22), or of H, (26), that read the pairs at `station`. */
export function transferBlocks(station: Station, group: number): Matrix[] {
  const { spec, side, farLevel } = station;
  const kernel = kernelFor(spec);
  const grid = gridOf(station);
  const [, far] = pointSets(kernel, side);
  const arity = 2 ** grid.dimension;
  const size = grid.order ** grid.dimension;
  const nodes = familyNodes(station, Math.floor(group / arity ** (farLevel - 1)));
  const waves = wavesSeenFrom(
    kernel,
    side,
    nodes,
    boxCentres(far, farLevel, indexRange((arity * group) % arity ** farLevel, arity)),
  );
  const atParent = rowRange(waves, arity * size);
  return childMatrices(grid).map((matrix, child) =>
    modulatedInterpolation(rowRange(waves, child * size, size), shareReals(matrix), atParent),
  );
}

/** The kernel, amplitude included, between the nodes of two boxes: (30). */
export function kernelAtNodes(interpolant: Interpolant, rowBox: Box, colBox: Box): Matrix {
  const [rowNodes, colNodes] = [rowBox, colBox].map(({ centre, width }) =>
    nodesOf(gridOf(interpolant), centre, width),
  );
  return evaluate(oscillationOf(kernelFor(interpolant.spec)), rowNodes, colNodes);
}

/** A block of M. `station` is the row half's, at the middle. */
export function middleBlock(station: Station, pair: number): Matrix {
  const { rows, cols } = kernelFor(station.spec);
  const colBoxes = 2 ** (cols.dimension * station.farLevel);
  return kernelAtNodes(
    station,
    boxOf(rows, station.nearLevel, Math.floor(pair / colBoxes)),
    boxOf(cols, station.farLevel, pair % colBoxes),
  );
}
