// How the two squares of a planar kernel are cut into boxes, and one pair of those.

import { fullTreesOf } from '../../butterfly/full-trees';
import { polarScales } from '../../butterfly/polar-plan';
import { kernelFor } from '../../kernels/catalogue';
import type { KernelSpec } from '../../kernels/kernel';
import { branchesOf, coronaCount } from '../../kernels/parts';
import { fromPolar, toPolar } from '../../kernels/polar';
import { RandomStream } from '../../linalg/stream';
import { rowSpace } from '../../linalg/svd';
import { scoped } from '../../simd/scratch';
import { coordinatesOf, indexRange, type PointSet } from '../../trees/points';
import { cellOf, leafOf } from '../../trees/tree';
import { spreadSample } from '../pooling';
import { sampledSides } from './rectangles';

export const PARTITIONS = ['squares', 'polar', 'coronas'] as const;

/** Points of a root box, as shares of its height and width. */
export type Polyline = readonly (readonly [down: number, across: number])[];

export interface PartitionRequest {
  readonly spec: KernelSpec;
  readonly kind: (typeof PARTITIONS)[number];
  readonly rowLevel: number;
  /** For square boxes. Polar ones have a depth of their own. */
  readonly colLevel: number;
  readonly picked: Polyline;
  readonly tol: number;
}

export interface PartitionedSquare {
  readonly lines: readonly Polyline[];
  /** The edges of the coronas. */
  readonly rings: readonly Polyline[];
  readonly box: Polyline;
  /** Absent for a grid. */
  readonly dots?: Polyline;
  readonly members: number;
}

export interface PlanePartition {
  readonly sides: readonly [row: PartitionedSquare, col: PartitionedSquare];
  /** Of the picked pair's block, over the largest. */
  readonly singularValues: readonly number[];
}

const MAX_BOXES = 4096;
const MAX_DOTS = 1500;
const MAX_SIDE = 256;
const ARC_STEPS = 96;

function squareAt(down: number, across: number, side: number): Polyline {
  return [
    [down, across],
    [down + side, across],
    [down + side, across + side],
    [down, across + side],
    [down, across],
  ];
}

const sharesOf = ({ low, width }: PointSet, point: ArrayLike<number>): Polyline[number] => [
  (point[0] - low) / width,
  (point[1] - low) / width,
];
const pointAt = ({ low, width }: PointSet, shares: readonly number[]): Float64Array =>
  Float64Array.from(shares, (share) => low + width * share);

/** The points in the same box as `point`. */
function membersAround(points: PointSet, level: number, point: Float64Array): Int32Array {
  const box = leafOf({ ...points, coordinates: point }, 0, level);
  return indexRange(0, points.count).filter((index) => leafOf(points, index, level) === box);
}

type Cut = Omit<PartitionedSquare, 'members'> & { members: Int32Array };

/** Only the boxes that hold points are drawn. */
function inSquares(points: PointSet, level: number, picked: readonly number[]): Cut {
  const side = 2 ** -level;
  const all = indexRange(0, points.count);
  const boxes = [...new Set(all.map((index) => leafOf(points, index, level)))];
  const [down, across] = picked.map((share) => Math.floor(share / side) * side);
  const dots = points.sides
    ? undefined
    : Array.from(spreadSample(all, MAX_DOTS, new RandomStream(0, 'dots')), (index) =>
        sharesOf(points, coordinatesOf(points, [index])),
      );
  const lines =
    boxes.length > MAX_BOXES
      ? []
      : boxes.map((box) => squareAt(side * cellOf(2, level, box, 0), side * cellOf(2, level, box, 1), side));
  return {
    lines,
    rings: [],
    dots,
    box: squareAt(down, across, side),
    members: membersAround(points, level, pointAt(points, picked)),
  };
}

function inCoronas(points: PointSet, level: number, picked: readonly number[]): Cut {
  const count = coronaCount(points.count, 2);
  const ringOf = (shares: readonly number[]): number => {
    let ring = 0;
    while (
      ring < count &&
      shares.every((share) => share - 0.5 >= -(2 ** -(ring + 2)) && share - 0.5 < 2 ** -(ring + 2))
    )
      ring++;
    return ring;
  };
  const ringOfPoint = (index: number): number => ringOf(sharesOf(points, coordinatesOf(points, [index])));
  const rings = Array.from({ length: count }, (_, ring) =>
    squareAt(0.5 - 2 ** -(ring + 2), 0.5 - 2 ** -(ring + 2), 2 ** -(ring + 1)),
  );
  const cut = inSquares(points, level, picked);
  const lines = cut.lines.filter(
    ([corner, , opposite]) => ringOf([(corner[0] + opposite[0]) / 2, (corner[1] + opposite[1]) / 2]) < count,
  );
  const isCentre = ringOf(picked) === count;
  return {
    ...cut,
    rings,
    lines,
    box: isCentre ? rings[count - 1] : cut.box,
    members: (isCentre ? indexRange(0, points.count) : cut.members).filter(
      (index) => ringOfPoint(index) === ringOf(picked),
    ),
  };
}

function inPolarBoxes(spec: KernelSpec, rowLevel: number, picked: readonly number[]): Cut {
  const { cols } = kernelFor(spec);
  const [branch] = branchesOf(spec, kernelFor(spec));
  const scales = polarScales(branch);
  const polar = kernelFor({ ...branch, part: { ...branch.part, polar: scales } }).cols;
  const width = Math.min(polar.width, 2 ** rowLevel);
  const path = (from: readonly number[], to: readonly number[], steps: number): Polyline =>
    Array.from({ length: steps + 1 }, (_, k) =>
      sharesOf(
        cols,
        fromPolar(
          Float64Array.from(from, (start, axis) => start + (k / steps) * (to[axis] - start)),
          scales,
        ),
      ),
    );
  const reach = scales[0] * cols.width * Math.SQRT1_2;
  const multiples = (limit: number): number[] =>
    Array.from({ length: Math.ceil(limit / width) }, (_, k) => k * width);
  const point = toPolar(pointAt(cols, picked), scales);
  const [radius, angle] = point.map((at) => width * Math.floor(at / width));
  const end = Math.min(scales[1], angle + width);
  return {
    rings: [],
    lines: [
      ...multiples(reach).map((at) => path([at, 0], [at, scales[1]], ARC_STEPS)),
      ...multiples(scales[1]).map((at) => path([0, at], [reach, at], 1)),
    ],
    box: [
      ...path([radius, angle], [radius, end], 16),
      ...path([radius + width, end], [radius + width, angle], 16),
    ],
    members: membersAround(polar, Math.log2(polar.width / width), point),
  };
}

export function partitionSquares({
  spec,
  kind,
  rowLevel,
  colLevel,
  picked,
  tol,
}: PartitionRequest): PlanePartition {
  const kernel = kernelFor(spec);
  const row = inSquares(kernel.rows, rowLevel, picked[0]);
  const col =
    kind === 'polar'
      ? inPolarBoxes(spec, rowLevel, picked[1])
      : (kind === 'coronas' ? inCoronas : inSquares)(kernel.cols, colLevel, picked[1]);
  const values =
    row.members.length * col.members.length === 0
      ? []
      : scoped(
          () =>
            rowSpace(kernel.entries(...sampledSides(kernel, row.members, col.members, MAX_SIDE)), {
              relative: Math.max(tol / 100, 1e-13),
            }).values,
        );
  return {
    sides: [
      { ...row, members: row.members.length },
      { ...col, members: col.members.length },
    ],
    singularValues: values.map((value) => value / values[0]),
  };
}

/** Where the points that Ġ acts on lie, in tree order: two shares of the root box for each. A wide K has Ġ on its rows. */
export function columnShares({ spec }: { spec: KernelSpec }): Float32Array {
  const { rows, cols } = kernelFor(spec);
  const points = rows.count < cols.count ? rows : cols;
  const { order } = fullTreesOf(spec)[points === cols ? 1 : 0];
  return Float32Array.from(coordinatesOf(points, order), (at) => (at - points.low) / points.width);
}
