import { allocateIn, type Arena } from '../simd/arena';
import { integersAt } from '../simd/machine';
import { createList, itemAt, type MatrixList, setRecord, sizesOf } from './matrix-list';

/** Lists of indices that tasks on several threads fill in, with the table of a MatrixList. */
export interface IndexList {
  readonly records: MatrixList;
}

export function createIndexList(arena: Arena, length: number): IndexList {
  return { records: createList(arena, length) };
}

export function storeIndices({ records }: IndexList, item: number, indices: ArrayLike<number>): void {
  const pointer = allocateIn(records.arena, 4 * indices.length);
  integersAt(pointer, indices.length).set(indices);
  setRecord(records, item, pointer, indices.length, 1);
}

export function indicesAt({ records }: IndexList, item: number): Int32Array {
  const { pointer, rows } = itemAt(records, item);
  return integersAt(pointer, rows);
}

export function lengthsOf({ records }: IndexList): Int32Array {
  return sizesOf(records, 'rows');
}
