import { blank, colRange, copyInto, entriesOf, type Matrix, rowRange } from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import type { Kernel } from './kernel';

/** Indices of K along one side, each in one of some boxes. */
export interface Boxed {
  readonly indices: readonly number[];
  /** For each index, its box's place in `centres`. */
  readonly boxOf: readonly number[];
  /** An index from the middle of each box. */
  readonly centres: readonly number[];
}

export function middleOf(members: ArrayLike<number>): number {
  return members[members.length >> 1];
}

/**
 * K with the phases of its block's middle row and middle column divided out, which leaves exp(2πi R) of IBF (9)–(10)
 * times the amplitude. It scales rows and columns by unit numbers, so it changes no singular value of a block.
 */
export function withoutOscillation({ entries }: Kernel, rows: Boxed, cols: Boxed): Matrix {
  const height = rows.indices.length;
  const width = cols.indices.length;
  const result = blank(height, width);
  return scoped(() => {
    const all = entries([...rows.indices, ...rows.centres], [...cols.indices, ...cols.centres]);
    const out = entriesOf(copyInto(result, rowRange(colRange(all, 0, width), 0, height)));
    const units = entriesOf(all);
    for (let j = 0; j < all.cols; j++) {
      for (let k = 2 * (j * all.rows + (j < width ? height : 0)); k < 2 * (j + 1) * all.rows; k += 2) {
        const size = Math.sqrt(units[k] ** 2 + units[k + 1] ** 2);
        units[k] = size ? units[k] / size : 1;
        units[k + 1] = size ? units[k + 1] / size : 0;
      }
    }
    const turn = (k: number, row: number, col: number, sign: number): void => {
      const at = 2 * (row + col * all.rows);
      const re = out[k] * units[at] - sign * out[k + 1] * units[at + 1];
      out[k + 1] = out[k + 1] * units[at] + sign * out[k] * units[at + 1];
      out[k] = re;
    };
    for (let j = 0, k = 0; j < width; j++) {
      const centreCol = width + cols.boxOf[j];
      for (let i = 0; i < height; i++, k += 2) {
        turn(k, i, centreCol, -1);
        turn(k, height + rows.boxOf[i], j, -1);
        turn(k, height + rows.boxOf[i], centreCol, 1);
      }
    }
    return result;
  });
}
