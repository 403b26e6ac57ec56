import { allocateIn, type Arena, type ArenaHandle } from '../simd/arena';
import { machine, type Pointer } from '../simd/machine';
import { copyInto, ENTRY_BYTES, type Matrix, matrixAt } from './matrix';

/** Matrices of any sizes that tasks on several threads fill in. It is plain data, so it can be a task's argument. */
export interface MatrixList {
  readonly length: number;
  readonly table: Pointer;
  readonly arena: ArenaHandle;
}

const RECORD_WORDS = 3;

/** Every matrix starts as 0×0. */
export function createList(arena: Arena, length: number): MatrixList {
  const table = arena.allocate(4 * RECORD_WORDS * length);
  machine().words.fill(0, table >>> 2, (table >>> 2) + RECORD_WORDS * length);
  return { length, table, arena: arena.handle };
}

export function setRecord(
  list: MatrixList,
  index: number,
  pointer: Pointer,
  rows: number,
  cols: number,
): void {
  const { words } = machine();
  const record = (list.table >>> 2) + RECORD_WORDS * index;
  words[record] = pointer;
  words[record + 1] = rows;
  words[record + 2] = cols;
}

/** Makes room in the list for a matrix, which the caller then fills. */
export function reserveItem(list: MatrixList, index: number, rows: number, cols: number): Matrix {
  const pointer = allocateIn(list.arena, rows * cols * ENTRY_BYTES);
  setRecord(list, index, pointer, rows, cols);
  return { pointer, rows, cols, stride: rows };
}

export function storeItem(list: MatrixList, index: number, a: Matrix): Matrix {
  return copyInto(reserveItem(list, index, a.rows, a.cols), a);
}

export function itemAt(list: MatrixList, index: number): Matrix {
  const { words } = machine();
  const record = (list.table >>> 2) + RECORD_WORDS * index;
  return matrixAt(words[record], words[record + 1], words[record + 2]);
}

/** One dimension of every matrix in the list. */
export function sizesOf(list: MatrixList, dimension: 'rows' | 'cols'): Int32Array {
  const { words } = machine();
  const first = (list.table >>> 2) + (dimension === 'rows' ? 1 : 2);
  const sizes = new Int32Array(list.length);
  for (let index = 0; index < list.length; index++) sizes[index] = words[first + RECORD_WORDS * index];
  return sizes;
}
