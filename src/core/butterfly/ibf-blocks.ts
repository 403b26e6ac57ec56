// The blocks of the preliminary interpolative butterfly factorization, IBF section 3. Each has a closed form,
// so it is made where it is needed. The column half's blocks are the row half's for the phase −Φ(ξ, x).
import { kernelFor } from '../kernels/catalogue';
import { evaluate, oscillationOf } from '../kernels/evaluate';
import type { Kernel, KernelSpec } from '../kernels/kernel';
import { modulate, realScratch } from '../linalg/arithmetic';
import { adjoint, blank, colRange, type Matrix, rowRange } from '../linalg/matrix';
import { doublesAt, integersAt, type Pointer } from '../simd/machine';
import type { PointSet } from '../trees/points';
import { type Interval, intervalOf } from '../trees/tree';
import type { Side } from './butterfly';
import { chebyshevNodes, childLagrangeMatrix, lagrangeMatrix } from './chebyshev';

export interface Interpolant {
  readonly spec: KernelSpec;
  /** Chebyshev nodes in a box. */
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

/** exp(2πi Φ) as the half sees it, with a row for each near point. */
function carriers(kernel: Kernel, side: Side, near: Float64Array, far: Float64Array): Matrix {
  const wave = { phase: oscillationOf(kernel).phase };
  return side === 'row' ? evaluate(wave, near, far) : adjoint(evaluate(wave, far, near));
}

function centresOf(points: PointSet, level: number, first: number, count: number): Float64Array {
  return new Float64Array(count).map((_, k) => intervalOf(points, level, first + k).centre);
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
  { spec, order }: Interpolant,
  side: Side,
  box: Interval,
  points: Float64Array,
  farCentres: Float64Array,
): Matrix {
  const kernel = kernelFor(spec);
  return modulatedInterpolation(
    carriers(kernel, side, points, farCentres),
    lagrangeMatrix(box, order, points, realScratch(points.length * order)),
    carriers(kernel, side, chebyshevNodes(box, order), farCentres),
  );
}

/** A block of U, (34), or of V, (24). */
export function leafBlock(station: Station, leaves: SharedLeaves, leaf: number): Matrix {
  const { spec, side, nearLevel, farLevel } = station;
  const [near, far] = pointSets(kernelFor(spec), side);
  const [start, end] = integersAt(leaves.starts + 4 * leaf, 2);
  const points = doublesAt(leaves.points + 8 * start, end - start);
  return interpolationBlock(
    station,
    side,
    intervalOf(near, nearLevel, leaf),
    points,
    centresOf(far, farLevel, 0, 2 ** farLevel),
  );
}

/** The two blocks of a group of G, (22), or of H, (26), that read the pairs at `station`. */
export function transferBlocks({ spec, order, side, nearLevel, farLevel }: Station, group: number): Matrix[] {
  const kernel = kernelFor(spec);
  const [near, far] = pointSets(kernel, side);
  const parent = (2 * group) >> farLevel;
  const nodes = new Float64Array(3 * order);
  nodes.set(chebyshevNodes(intervalOf(near, nearLevel + 1, 2 * parent), order));
  nodes.set(chebyshevNodes(intervalOf(near, nearLevel + 1, 2 * parent + 1), order), order);
  nodes.set(chebyshevNodes(intervalOf(near, nearLevel, parent), order), 2 * order);
  const waves = carriers(kernel, side, nodes, centresOf(far, farLevel, (2 * group) % 2 ** farLevel, 2));
  const lagrange = realScratch(order * order);
  return [0, 1].map((child) => {
    lagrange.set(childLagrangeMatrix(order, child));
    return modulatedInterpolation(
      rowRange(waves, child * order, order),
      lagrange,
      rowRange(waves, 2 * order),
    );
  });
}

/** The kernel, amplitude included, between the nodes of two boxes: (30). */
export function kernelAtNodes({ spec, order }: Interpolant, rowBox: Interval, colBox: Interval): Matrix {
  return evaluate(
    oscillationOf(kernelFor(spec)),
    chebyshevNodes(rowBox, order),
    chebyshevNodes(colBox, order),
  );
}

/** A block of M. `station` is the row half's, at the middle. */
export function middleBlock(station: Station, pair: number): Matrix {
  const { rows, cols } = kernelFor(station.spec);
  const { nearLevel, farLevel } = station;
  return kernelAtNodes(
    station,
    intervalOf(rows, nearLevel, pair >> farLevel),
    intervalOf(cols, farLevel, pair % 2 ** farLevel),
  );
}
