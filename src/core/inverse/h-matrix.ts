// A Hermitian matrix as a sum of layers of blocks between groups of points. Peeling finds a layer for each level of the
// H-matrix and one for its near field, and each sweep of elimination adds one with its Schur complements.

import { norm, scaleColumns, timesAdjoint } from '../linalg/arithmetic';
import { createIndexList, indicesAt, storeIndices, type IndexList } from '../linalg/index-list';
import { colRange, entriesOf, pickRows, zeros, type Matrix } from '../linalg/matrix';
import { createList, itemAt, type MatrixList } from '../linalg/matrix-list';
import { Arena } from '../simd/arena';
import { integersAt, type Pointer } from '../simd/machine';
import { scoped } from '../simd/scratch';
import { indexRange } from '../trees/points';
import type { Group } from './elimination';

/** It is plain data, so it can be a task's argument. Points are places in tree order. */
export interface Layer {
  readonly members: IndexList;
  /** For each point, its group or −1, and its place among that group's members. */
  readonly groupOf: Pointer;
  readonly placeOf: Pointer;
  /** The groups that each has a block with. Block k of group g is item `slots`·g + k. */
  readonly partners: IndexList;
  readonly slots: number;
  readonly blocks: MatrixList;
  /** If given, the blocks are low rank, from this level: that of g with h is (its item)·(h's item for g)*, each with columns of length √σ. */
  readonly farLevel?: number;
}

/** Its blocks are still to be stored. */
export function createLayer(
  arena: Arena,
  size: number,
  groups: readonly ArrayLike<number>[],
  slots: number,
  partnersOf: (group: number) => number[],
): Layer {
  const groupOf = new Int32Array(size).fill(-1);
  const placeOf = new Int32Array(size);
  const members = createIndexList(arena, groups.length);
  const partners = createIndexList(arena, groups.length);
  groups.forEach((points, group) => {
    for (let place = 0; place < points.length; place++) {
      groupOf[points[place]] = group;
      placeOf[points[place]] = place;
    }
    storeIndices(members, group, points);
    storeIndices(partners, group, partnersOf(group));
  });
  return {
    members,
    partners,
    slots,
    groupOf: arena.storeIntegers(groupOf),
    placeOf: arena.storeIntegers(placeOf),
    blocks: createList(arena, slots * groups.length),
  };
}

export function slotOf({ partners, slots }: Layer, group: number, partner: number): number {
  return slots * group + indicesAt(partners, group).indexOf(partner);
}

/** Some rows of a block, and where they and its columns belong. */
interface Patch {
  readonly rows: readonly number[];
  readonly cols: Int32Array;
  readonly values: () => Matrix;
}

function addPatch(target: Matrix, { rows, cols, values }: Patch): void {
  const from = entriesOf(values());
  const to = entriesOf(target);
  for (let j = 0; j < cols.length; j++) {
    for (let i = 0; i < rows.length && cols[j] >= 0; i++) {
      const at = 2 * (rows[i] + cols[j] * target.rows);
      to[at] += from[2 * (i + j * rows.length)];
      to[at + 1] += from[2 * (i + j * rows.length) + 1];
    }
  }
}

/**
 * The rows of `points` in the current matrix, on the active columns: (4.13) and (4.20). A low-rank block from `level`
 * or above gives only its basis, in place of all its columns.
 */
export function assembleGroup(
  layers: readonly Layer[],
  points: Int32Array,
  isActive: Int32Array,
  level: number,
): Group {
  const columnOf = new Int32Array(isActive.length).fill(-1);
  points.forEach((point, k) => (columnOf[point] = k));
  let width = points.length;
  /** An active point gets the next free column when it is first met. */
  const claimColumn = (point: number): number => {
    if (!isActive[point]) return -1;
    if (columnOf[point] < 0) columnOf[point] = width++;
    return columnOf[point];
  };
  const patches: Patch[] = [];
  for (const layer of layers) {
    const groupOf = integersAt(layer.groupOf, isActive.length);
    const placeOf = integersAt(layer.placeOf, isActive.length);
    const rowsByGroup = new Map<number, number[]>();
    points.forEach((point, row) => {
      const group = groupOf[point];
      if (group < 0) return;
      const rows = rowsByGroup.get(group);
      if (rows) rows.push(row);
      else rowsByGroup.set(group, [row]);
    });
    for (const [group, rows] of rowsByGroup) {
      indicesAt(layer.partners, group).forEach((partner, slot) => {
        const block = itemAt(layer.blocks, layer.slots * group + slot);
        if (block.cols === 0) return;
        const picked = (): Matrix =>
          pickRows(
            block,
            rows.map((row) => placeOf[points[row]]),
          );
        if (layer.farLevel !== undefined && layer.farLevel <= level) {
          const roots = Array.from({ length: block.cols }, (_, k) => norm(colRange(block, k, 1)));
          patches.push({
            rows,
            cols: indexRange(width, block.cols),
            values: () => scaleColumns(picked(), roots),
          });
          width += block.cols;
        } else {
          const cols = indicesAt(layer.members, partner).map(claimColumn);
          patches.push({
            rows,
            cols,
            values:
              layer.farLevel === undefined
                ? picked
                : () => timesAdjoint(picked(), itemAt(layer.blocks, slotOf(layer, partner, group))),
          });
        }
      });
    }
  }
  const all = zeros(points.length, width);
  for (const patch of patches) scoped(() => addPatch(all, patch));
  return { diagonal: colRange(all, 0, points.length), coupling: colRange(all, points.length) };
}
