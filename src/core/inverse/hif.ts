// The inverse of a positive definite H-matrix by the hierarchical interpolative factorization: Inverse section
// 4.2. On each level the cells are skeletonized, which leaves points along their edges, and then the edges are.
//
// `factorPlane` factors Ġ ≈ (peeled + shift·I)⁻¹, and returns its sweeps from the leaves up. `peeled` comes
// from `peelPlane`, and `points` are in tree order. It returns nothing if a block is not positive definite, and
// the sweeps done by then stay in `arena`.
//
// Error: each group drops couplings below `negligible`. These errors add up over the sweeps, and the condition
// number amplifies them in Ġ. They can also cost the matrix its definiteness.

import { norm, scale, timesAdjoint } from '../linalg/arithmetic';
import { applyFactor, packFactor, type Factor } from '../linalg/factor';
import { createIndexList, indicesAt, lengthsOf, storeIndices, type IndexList } from '../linalg/index-list';
import { deinterleave, interleave } from '../linalg/interleave';
import { blockDiagonal } from '../linalg/layout';
import {
  addToDiagonal,
  blank,
  colRange,
  copyInto,
  pickRows,
  shareIndices,
  sideBySide,
  type Matrix,
} from '../linalg/matrix';
import { createList, sizesOf, storeItem, type MatrixList } from '../linalg/matrix-list';
import { type LinearOperator, passwiseOperator } from '../linalg/operator';
import { orthonormalFactor, pivotedQrInPlace } from '../linalg/qr';
import { Arena, withArena } from '../simd/arena';
import { integersAt, type Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { indexRange, type PointSet } from '../trees/points';
import { boxAt, cellDepth } from './cells';
import { eliminate, eliminateScaledInPlace, joinedLists, type EliminationStep } from './elimination';
import { assembleGroup, createLayer, type Layer } from './h-matrix';

export interface HifOptions {
  /** Absolute. */
  readonly negligible: number;
  /** Added to the diagonal first. */
  readonly shift: number;
  /** If given, couplings are judged after each diagonal block is scaled to the identity, and this is negligible then. */
  readonly negligibleScaled?: number;
}

/** R of (4.19) or (4.25): block diagonal on the points that it touches, and the identity on the others. */
export interface Sweep {
  readonly points: Int32Array;
  readonly factor: Factor;
}

/** A group that would lose a smaller share of its points is left as it is. */
const WORTH_ELIMINATING = 0.05;

/** Most of a group's neighbours are too far to matter. Those that together weigh less than `negligible` are dropped. */
function significantColumns(coupling: Matrix, negligible: number): Matrix {
  const squares = Array.from({ length: coupling.cols }, (_, j) => norm(colRange(coupling, j, 1)) ** 2);
  let dropped = 0;
  const kept = [...squares.keys()]
    .sort((a, b) => squares[a] - squares[b])
    .filter((j) => (dropped += squares[j]) > negligible ** 2);
  const result = blank(coupling.rows, kept.length);
  kept.forEach((j, k) => copyInto(colRange(result, k, 1), colRange(coupling, j, 1)));
  return result;
}

interface SweepArgs extends HifOptions {
  layers: readonly Layer[];
  level: number;
  size: number;
  isActive: Pointer;
  /** Each group's points, which are reordered so that its skeleton comes first. */
  groups: IndexList;
  /** For each group that eliminates: its block of R, and what its skeleton's block gains. */
  factors: MatrixList;
  updates: MatrixList;
  failed: Pointer;
}

const skeletonizeGroups = defineLoop('hif.group', (args: SweepArgs, group) => {
  const points = indicesAt(args.groups, group);
  const { diagonal, coupling } = assembleGroup(
    args.layers,
    points,
    integersAt(args.isActive, args.size),
    args.level,
  );
  addToDiagonal(diagonal, args.shift);
  const { negligible, negligibleScaled } = args;
  const result = negligibleScaled
    ? eliminateScaledInPlace({ diagonal, coupling }, (scaled) =>
        orthonormalFactor(
          pivotedQrInPlace(significantColumns(scaled, negligibleScaled), {
            relative: 0,
            absolute: negligibleScaled,
          }),
        ),
      )
    : eliminate(
        { diagonal, coupling: significantColumns(coupling, negligible) },
        { relative: 0, absolute: negligible },
      );
  if (!result) integersAt(args.failed, 1)[0] = 1;
  if (!result || result.eliminated.cols <= WORTH_ELIMINATING * points.length) return;
  storeItem(args.factors, group, pickRows(sideBySide([result.kept, result.eliminated]), result.pivots));
  storeItem(args.updates, group, scale(timesAdjoint(result.taken, result.taken), -1));
  points.set(result.pivots.map((pivot) => points[pivot]));
});

/** Which cell of a level each point lies in, or which of the cells' edges is nearest to it. */
function groupKeys(
  { coordinates, count, low, width }: PointSet,
  level: number,
  kind: EliminationStep['kind'],
): (point: number) => number {
  const side = 2 ** level;
  return (point) => {
    const [down, across] = [0, 1].map((axis) => ((coordinates[2 * point + axis] - low) / width) * side);
    const i = Math.floor(down);
    const j = Math.floor(across);
    if (kind === 'cells') return boxAt(level, [i, j]);
    // A point of a grid stands for the square that it is a corner of.
    const [offDown, offAcross] = [down - i, across - j].map(
      (offset) => offset + (0.5 * side) / Math.sqrt(count) - 0.5,
    );
    const isFlat = Math.abs(offDown) > Math.abs(offAcross);
    return (
      2 * boxAt(level, isFlat ? [i + Number(offDown > 0), j] : [i, j + Number(offAcross > 0)]) +
      Number(isFlat)
    );
  };
}

export function factorPlane(
  arena: Arena,
  peeled: readonly Layer[],
  points: PointSet,
  options: HifOptions,
  onStep: (step: EliminationStep) => void,
): Sweep[] | undefined {
  const size = points.count;
  const depth = cellDepth(points.count);
  const plan = [...indexRange(0, depth + 1)]
    .reverse()
    .flatMap((level) =>
      (level > 0 ? (['cells', 'edges'] as const) : (['cells'] as const)).map((kind) => ({ level, kind })),
    );
  return withArena((working) => {
    const layers = [...peeled];
    const sweeps: Sweep[] = [];
    const activePointer = working.storeIntegers(new Int32Array(size).fill(1));
    const failed = working.storeIntegers([0]);
    const isActive = integersAt(activePointer, size);
    for (const [index, { level, kind }] of plan.entries()) {
      const keyOf = groupKeys(points, level, kind);
      const members = Array.from({ length: 4 ** level * (kind === 'edges' ? 2 : 1) }, (): number[] => []);
      isActive.forEach((flag, point) => flag && members[keyOf(point)].push(point));
      const groups = createIndexList(working, members.length);
      const temporary = new Arena(working);
      members.forEach((list, group) => storeIndices(groups, group, list));
      const factors = createList(temporary, members.length);
      const updates = createList(working, members.length);
      skeletonizeGroups(
        { ...options, layers, level, size, isActive: activePointer, groups, factors, updates, failed },
        members.length,
        1e7,
      );
      if (integersAt(failed, 1)[0]) return undefined;
      const touched = sizesOf(factors, 'rows');
      const skeletons = sizesOf(updates, 'rows');
      const pointsOf = (counts: Int32Array): Int32Array[] =>
        members.map((_, group) => indicesAt(groups, group).slice(0, counts[group]));
      pointsOf(touched).forEach((some, group) =>
        some.subarray(skeletons[group]).forEach((point) => (isActive[point] = 0)),
      );
      layers.push({
        ...createLayer(working, size, pointsOf(skeletons), 1, (group) => [group]),
        blocks: updates,
      });
      sweeps.push({
        points: Int32Array.from(pointsOf(touched).flatMap((some) => [...some])),
        factor: packFactor(arena, blockDiagonal(touched, touched), factors),
      });
      temporary.release();
      const sizes = lengthsOf(groups);
      onStep({
        index,
        fraction: (index + 1) / plan.length,
        level,
        kind,
        points: joinedLists(groups),
        sizes,
        kept: sizes.map((all, group) => (touched[group] ? skeletons[group] : all)),
      });
    }
    return sweeps;
  });
}

/** (4.26) */
export function sweepsOperator(size: number, sweeps: readonly Sweep[]): LinearOperator {
  const sweep = ({ points, factor }: Sweep, isAdjoint: boolean, y: Matrix): void =>
    scoped(() => {
      const order = shareIndices(points);
      const touched = { ...y, rows: points.length };
      deinterleave(
        touched,
        applyFactor(factor, isAdjoint, interleave(touched, order), blank(y.cols, points.length)),
        order,
      );
    });
  return passwiseOperator(size, size, (_, x, y) => {
    copyInto(y, x);
    for (const one of sweeps) sweep(one, true, y);
    for (const one of sweeps.toReversed()) sweep(one, false, y);
  });
}
